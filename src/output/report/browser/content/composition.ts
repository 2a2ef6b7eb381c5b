import { hasPatternEstimate } from './results.js';
import type { RegionResult } from './results.js';

/** The patterns of one region across samples. */
export interface Composition {
  region: string;
  /** The commonest, by their mean over the samples. A `.` is a site that is summed over. */
  patterns: string[];
  /** Sites that some sample lacks, and that are summed over in all. */
  summedSites: number;
  /** For each sample, the frequency of each of `patterns`, or else why there is none. */
  samples: Map<string, number[] | string>;
  /** The most that rows left out of the page add to any sample's other patterns. */
  largestTail: number;
  /** Samples whose estimate did not reach the optimum. */
  unconverged: string[];
}

/** The sites that some sample lacks; none if that would leave nothing to compare. */
function unsharedSites(results: readonly RegionResult[]): Set<number> {
  const examples = results.flatMap(({ patterns }) => patterns.at(0)?.pattern ?? []);
  const unshared = new Set(examples.flatMap((pattern) => Array.from(pattern.matchAll(/\./g), ({ index }) => index)));
  return examples.every(({ length }) => length === examples[0].length && length > unshared.size) ? unshared : new Set();
}

/** Samples are compared on the sites that all of them have: `01.` and `011` may well be the same molecule. */
export function compositionOf(results: readonly RegionResult[], most: number): Composition {
  const estimated = results.filter(({ row }) => hasPatternEstimate(row));
  const unshared = unsharedSites(estimated);
  const onSharedSites = (pattern: string): string =>
    unshared.size === 0 ? pattern : Array.from(pattern, (state, site) => (unshared.has(site) ? '.' : state)).join('');

  const totals = new Map<string, number>();
  const bySample = new Map<string, Map<string, number>>();
  for (const { row, patterns } of estimated) {
    const own = new Map<string, number>();
    bySample.set(row.sample, own);
    for (const { pattern, estimated: frequency } of patterns.filter((each) => each.estimated > 0)) {
      const shared = onSharedSites(pattern);
      for (const sums of [own, totals]) sums.set(shared, (sums.get(shared) ?? 0) + frequency);
    }
  }
  const patterns = [...totals]
    .sort((a, b) => b[1] - a[1])
    .slice(0, most)
    .map(([pattern]) => pattern);
  const samples = results.map(({ row }): [string, number[] | string] => {
    const own = bySample.get(row.sample);
    const reason = row.supported_patterns === 0 ? 'sites not linked' : row.status;
    return [row.sample, own ? patterns.map((pattern) => own.get(pattern) ?? 0) : reason];
  });
  return {
    region: results[0].row.region,
    patterns,
    summedSites: unshared.size,
    samples: new Map(samples),
    unconverged: estimated.filter(({ row }) => row.converged === false).map(({ row }) => row.sample),
    largestTail: estimated.reduce((largest, { tail }) => Math.max(largest, tail?.estimated ?? 0), 0),
  };
}
