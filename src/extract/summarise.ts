// Turns a target's tallies into the counts of its region, or of each of its windows.
import { countFragments, sortedPatterns } from '../pattern-counts.js';
import { SiteBit, spell } from './fragments/packed-pattern.js';
import { visitEntries } from './fragments/pattern-table.js';
import { TallySlot } from './fragments/tally.js';
import type { SummedTally } from './fragments/tally.js';
import { Plane, inPlane, isControl } from './panel.js';
import type { Target } from './panel.js';
import { MAX_RATE } from './rates/conversion.js';
import { gatherEvidence } from './rates/evidence.js';
import type { RateEvidence, SiteEvidence } from './rates/evidence.js';
import type { RegionRates } from './rates/rates.js';
import { meanErrorRate } from './rates/sequencing-error.js';
import { Miss } from './reads/compact-read.js';
import { addSiteCalls, coverageStatus, sixDigits } from './region-counts.js';
import type { RegionCounts, Status } from './region-counts.js';
import { Strand } from './settings.js';
import type { ExtractSettings } from './settings.js';
import { variantSites } from './variant-sites.js';

/** Fragments of one slot that show `calls` from the target's site number `first` on. */
interface Stretch {
  slot: number;
  first: number;
  calls: string;
  count: number;
}

/** A region whose sites' η is still NaN, and that has no ε yet. */
export interface UnratedRegion {
  counts: Omit<RegionCounts, 'sample' | 'epsilon' | 'molecules' | 'epsilonSpread'>;
  sites: SiteEvidence[];
}

export interface TargetSummary {
  evidence: RateEvidence;
  regions: UnratedRegion[];
  /** Positions of the CpGs at which several fragments show a variant. */
  variants: number[];
}

function statusOf(counts: UnratedRegion['counts'], covered: number, settings: ExtractSettings): Status {
  if (counts.sites.length < (settings.window ?? 1)) return 'no_cpg';
  const fragments = countFragments(counts.patterns);
  if (fragments === 0 && covered + counts.unconvertedFragments > 0) return 'low_coverage';
  return coverageStatus(fragments, settings.minFragments);
}

/** The counts over the target's sites [from, to). */
function countSites(
  planes: Int32Array,
  target: Target,
  [from, to]: [number, number],
  stretches: readonly Stretch[],
  lowQuality: readonly number[],
  settings: ExtractSettings,
): UnratedRegion['counts'] {
  const positions = target.sites.slice(from, to);
  const sites = positions.map((position, index) => ({
    position,
    inPattern: true,
    methylated: 0,
    unmethylated: 0,
    eta: NaN,
    lowQuality: lowQuality[from + index],
  }));
  const passed: Stretch[] = [];
  let covered = 0;
  let unconvertedFragments = 0;
  for (const { slot, first, calls, count } of stretches) {
    const inside = calls.slice(Math.max(0, from - first), to - first);
    if (!/[01]/.test(inside)) continue;
    if (slot >= TallySlot.Unconverted) {
      unconvertedFragments += count;
      continue;
    }
    covered += count;
    addSiteCalls(sites, Math.max(0, first - from), inside, count);
    passed.push({ slot, first: Math.max(0, first - from), calls: inside, count });
  }
  for (const site of sites) {
    const excluded = !inPlane(planes, target, Plane.Site + Strand.Top, site.position);
    site.inPattern = !excluded && !((site.methylated + site.unmethylated) / covered < settings.minSiteCoverage);
  }

  const allInPattern = sites.every(({ inPattern }) => inPattern);
  const patterns = new Map<string, number>();
  const byStrand = [0, 0];
  for (const { slot, first, calls, count } of passed) {
    let pattern = calls.padStart(first + calls.length, '-').padEnd(sites.length, '-');
    if (!allInPattern) pattern = [...pattern].filter((_, index) => sites[index].inPattern).join('');
    if (!allInPattern && !/[01]/.test(pattern)) continue;
    patterns.set(pattern, (patterns.get(pattern) ?? 0) + count);
    byStrand[slot] += count;
  }
  const isWindow = to - from === settings.window;
  const counts: UnratedRegion['counts'] = {
    name: isWindow ? `${target.name}_w${from + 1}` : target.name,
    chrom: target.chrom,
    start: isWindow ? positions[0] : target.start,
    end: isWindow ? positions[positions.length - 1] + 2 : target.end,
    status: 'ok',
    sites,
    patterns: sortedPatterns(patterns),
    topFragments: byStrand[0],
    bottomFragments: byStrand[1],
    unconvertedFragments,
    insertStart: isWindow ? positions[0] : target.insertStart,
    insertEnd: isWindow ? positions[positions.length - 1] + 2 : target.insertEnd,
  };
  counts.status = statusOf(counts, covered, settings);
  return counts;
}

/** `ownStart` is as for `gatherEvidence`. */
export function summariseTarget(
  planes: Int32Array,
  target: Target,
  tallies: readonly SummedTally[],
  ownStart: number,
  settings: ExtractSettings,
): TargetSummary {
  const { evidence, sites } = gatherEvidence(planes, target, tallies, ownStart);
  const variants = new Set<number>();
  const stretches: Stretch[] = [];
  for (const tally of tallies) {
    const changed =
      tally.slot < TallySlot.Unconverted ? variantSites(target, tally, evidence) : new Map<number, number>();
    for (const [site, fragments] of changed) if (fragments > 1) variants.add(target.sites[site]);
    const isTrusted = (site: number, symbol: number): boolean =>
      !(symbol & SiteBit.PartnerChanged && changed.has(site));
    for (const entries of tally.patterns) {
      visitEntries(entries, (words, count) => {
        stretches.push({ slot: tally.slot, first: words[0], calls: spell(words, isTrusted), count });
      });
    }
  }

  const converted = tallies.filter(({ slot }) => slot < TallySlot.Unconverted);
  const lowQuality = target.sites.map((_, site) =>
    converted.reduce((sum, { misses }) => sum + misses[site * Miss.Count + Miss.LowQuality], 0),
  );
  const regions: UnratedRegion[] = [];
  const width = Math.min(settings.window ?? Infinity, sites.length);
  if (width < sites.length) stretches.sort((a, b) => a.first - b.first);
  let overlapping: Stretch[] = [];
  for (let from = 0, next = 0; from + width <= sites.length && !isControl(target); from++) {
    overlapping = overlapping.filter(({ first, calls }) => first + calls.length > from);
    while (next < stretches.length && stretches[next].first < from + width) overlapping.push(stretches[next++]);
    const counts = countSites(planes, target, [from, from + width], overlapping, lowQuality, settings);
    regions.push({ counts, sites: sites.slice(from, from + width) });
  }
  return { evidence, regions, variants: [...variants].sort((a, b) => a - b) };
}

/** Completes a region with its rates. A region that was not converted gets none. */
export function withRates(
  { counts, sites }: UnratedRegion,
  sample: string,
  { epsilon, errors, converted, designEffect, source: moleculeSource, spread, loss }: RegionRates,
  settings: ExtractSettings,
): RegionCounts {
  const hasReads = counts.status === 'ok' || counts.status === 'low_coverage';
  if (hasReads && !converted) counts.status = 'not_converted';
  const rounded = (rate: number): number => (converted ? sixDigits(rate) : NaN);
  counts.sites.forEach((site, index) => {
    site.eta = rounded(
      settings.eta ?? Math.min(MAX_RATE, sites[index].errorFactor * meanErrorRate(sites[index], errors)),
    );
  });
  const { value, low, high, source } = epsilon;
  const fragments = countFragments(counts.patterns);
  const isCounted = converted && fragments > 0 && moleculeSource !== 'unknown';
  return {
    ...counts,
    sample,
    epsilon: { value: rounded(value), low: rounded(low), high: rounded(high), source },
    molecules: isCounted
      ? { value: Math.max(1, Math.round(fragments / designEffect)), source: moleculeSource }
      : { value: NaN, source: 'unknown' },
    epsilonSpread: rounded(spread),
    ...(!Number.isNaN(loss) && { loss: { value: sixDigits(loss), source: 'control' } }),
  };
}
