import { quantilesOf } from '../base/quantiles.js';
import { sum } from '../base/summaries.js';

export interface TruePattern {
  /** `0` and `1` only, with no leading `m`. */
  pattern: string;
  frequency: number;
}

const ZIPF_EXPONENT = 1.3;
const MOST_FLIPS = 3;

/**
 * A family of min(count, 2^sites) patterns with Zipf frequencies: the unmethylated pattern, the methylated one,
 * and descendants that each differ from an earlier member at one to three sites.
 */
export function relatedPatterns(random: () => number, sites: number, count: number): TruePattern[] {
  const below = (limit: number): number => Math.floor(random() * limit);
  const family = ['0'.repeat(sites), '1'.repeat(sites)].slice(0, count);
  const known = new Set(family);
  while (family.length < Math.min(count, 2 ** sites)) {
    const parent = family[below(family.length)];
    const flips = 1 + below(Math.min(MOST_FLIPS, sites));
    const flipped = new Set<number>();
    while (flipped.size < flips) flipped.add(below(sites));
    const child = Array.from(parent, (state, site) => (flipped.has(site) ? 1 - Number(state) : state)).join('');
    if (!known.has(child)) family.push(child);
    known.add(child);
  }
  const weights = family.map((_, rank) => (rank + 1) ** -ZIPF_EXPONENT);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return family.map((pattern, rank) => ({ pattern, frequency: weights[rank] / total }));
}

/** Draws patterns in proportion to their frequencies, which need not sum to 1. */
export function patternSampler(truth: readonly TruePattern[], random: () => number): () => string {
  const indexAt = quantilesOf(truth.map(({ frequency }) => frequency));
  return () => truth[indexAt(random())].pattern;
}

/** The cell types of a made-up tissue, by the share of their sites that are methylated, from the first site on. */
const CELL_TYPES = [
  { methylated: 0, frequency: 0.55 },
  { methylated: 1, frequency: 0.35 },
  { methylated: 0.5, frequency: 0.1 },
];

/** All 2^sites patterns of a mix of cell types. Each site departs from its type at its own rate, `departing` on average. */
export function tissuePatterns(random: () => number, sites: number, departing: number): TruePattern[] {
  const types = CELL_TYPES.map(({ methylated, frequency }) => ({
    frequency,
    levels: Array.from({ length: sites }, (_, site) =>
      Math.abs(Number(site < methylated * sites) - departing * (0.5 + random())),
    ),
  }));
  return Array.from({ length: 2 ** sites }, (_, index) => {
    const pattern = index.toString(2).padStart(sites, '0');
    const parts = types.map(({ frequency, levels }) =>
      levels.reduce((product, level, site) => product * (pattern[site] === '1' ? level : 1 - level), frequency),
    );
    return { pattern, frequency: sum(parts) };
  }).filter(({ frequency }) => frequency > 0);
}
