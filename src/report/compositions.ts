// Each region's patterns across a cohort, in two passes: one to choose the patterns, and one to sum their shares.
import { PATTERNS } from '../output/tables.js';
import { COMPOSITION_PATTERNS, SHARE_UNITS } from './content.js';
import type { Composition } from './content.js';
import { damaged, namesOf, scanGroups } from '../output/read-groups.js';

/** Patterns that stay in the running for one region. Only which ones get a colour depends on it, never a share. */
const CONTENDERS = 64;
/** A row of patterns.tsv behind its key. On millions of rows this is several times faster than splitting them. */
const CAPTURES: Record<string, string> = { pattern: 'm([01.]+)', estimated: '([^\t]+)', supported: '([A-Z]+)' };
const ROW = new RegExp(
  `${PATTERNS.names
    .slice(PATTERNS.key.length)
    .map((name) => CAPTURES[name] ?? '[^\t\n]+')
    .join('\t')}\n`,
  'y',
);

type Frequency = [pattern: string, frequency: number];

interface Contest {
  totals: Map<string, number>;
  /** Sites that some sample lacks. */
  unshared: Set<number>;
  lengths: Set<number>;
}

const commonest = (frequencies: Iterable<Frequency>, count: number): Frequency[] =>
  [...frequencies].sort((a, b) => b[1] - a[1]).slice(0, count);

/** Visits each estimate that has a supported pattern. Without one, whole patterns are not known. */
function scanEstimates(
  path: string,
  samples: ReadonlyMap<string, number>,
  regions: ReadonlySet<string>,
  visit: (sample: number, region: string, estimate: Frequency[]) => void,
): Promise<void> {
  return scanGroups(path, PATTERNS, (group) => {
    const { sample, region } = namesOf(group.key);
    const column = samples.get(sample);
    if (column === undefined || !regions.has(region)) return;
    const estimate: Frequency[] = [];
    let isSupported = false;
    const text = group.bytes.toString();
    for (let at = 0; at < text.length; at = ROW.lastIndex) {
      ROW.lastIndex = at + group.key.length;
      const match = ROW.exec(text);
      if (!match) throw damaged(path);
      const frequency = Number(match[2]);
      if (frequency > 0) estimate.push([match[1], frequency]);
      isSupported ||= match[3] === 'TRUE';
    }
    if (isSupported && estimate.length > 0) visit(column, region, estimate);
  });
}

function enter(contest: Contest, estimate: Frequency[]): void {
  const [[example]] = estimate;
  contest.lengths.add(example.length);
  for (const { index } of example.matchAll(/\./g)) contest.unshared.add(index);
  for (const [pattern, frequency] of commonest(estimate, 2 * COMPOSITION_PATTERNS)) {
    const total = contest.totals.get(pattern);
    // A copy, since a string that was cut from the rows keeps all of them in memory.
    contest.totals.set(total === undefined ? Buffer.from(pattern).toString() : pattern, (total ?? 0) + frequency);
  }
  if (contest.totals.size > 2 * CONTENDERS) contest.totals = new Map(commonest(contest.totals, CONTENDERS));
}

/** Samples are compared on the sites that all of them have, if any: `01.` and `011` may well be the same molecule. */
function decide({ totals, unshared, lengths }: Contest, samples: number) {
  const summedSites = lengths.size === 1 && !lengths.has(unshared.size) ? unshared.size : 0;
  const onSharedSites = (pattern: string): string =>
    summedSites === 0 ? pattern : Array.from(pattern, (state, site) => (unshared.has(site) ? '.' : state)).join('');
  const shared = new Map<string, number>();
  for (const [pattern, total] of totals) {
    const key = onSharedSites(pattern);
    shared.set(key, (shared.get(key) ?? 0) + total);
  }
  const patterns = commonest(shared, COMPOSITION_PATTERNS).map(([pattern]) => pattern);
  const composition: Composition = { patterns, summedSites, shares: Array<null>(samples).fill(null) };
  return { composition, onSharedSites };
}

/** For each of `regions` that has an estimate in one of `sampleNames`. `path` is that of patterns.tsv. */
export async function gatherCompositions(
  path: string,
  sampleNames: readonly string[],
  regions: ReadonlySet<string>,
): Promise<[region: string, composition: Composition][]> {
  const samples = new Map(sampleNames.map((name, column) => [name, column]));
  const contests = new Map<string, Contest>();
  await scanEstimates(path, samples, regions, (_, region, estimate) => {
    const contest = contests.get(region) ?? { totals: new Map(), unshared: new Set(), lengths: new Set() };
    contests.set(region, contest);
    enter(contest, estimate);
  });

  const decisions = new Map(Array.from(contests, ([region, contest]) => [region, decide(contest, samples.size)]));
  contests.clear();
  await scanEstimates(path, samples, regions, (sample, region, estimate) => {
    const decision = decisions.get(region);
    if (!decision) return;
    const { patterns, shares } = decision.composition;
    const sums = Array<number>(patterns.length + 1).fill(0);
    for (const [pattern, frequency] of estimate) {
      const kind = patterns.indexOf(decision.onSharedSites(pattern));
      sums[kind < 0 ? patterns.length : kind] += frequency;
    }
    shares[sample] = sums.map((sum) => Math.round(sum * SHARE_UNITS));
  });
  return Array.from(decisions, ([region, { composition }]) => [region, composition]);
}
