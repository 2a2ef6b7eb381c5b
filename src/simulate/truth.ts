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
  let total = 0;
  const cumulative = truth.map(({ frequency }) => (total += frequency));
  return () => {
    const target = random() * total;
    let low = 0;
    let high = truth.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] > target) high = middle;
      else low = middle + 1;
    }
    return truth[low].pattern;
  };
}
