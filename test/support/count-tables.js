// Truths and tables for the estimator's tests and benchmarks. Every function takes its source of randomness.

/** Rows from an object of counts: `tableOf({ '01': 5 })`. */
export const tableOf = (counts) => Object.entries(counts).map(([pattern, count]) => ({ pattern, count }));

/** Passes each fragment through `hide`, which uncalls some of its sites, and counts them again. */
export function withUncalled(table, hide) {
  const counts = new Map();
  for (const { pattern, count } of table) {
    for (let fragment = 0; fragment < count; fragment++) {
      const hidden = hide(pattern);
      if (/[01]/.test(hidden)) counts.set(hidden, (counts.get(hidden) ?? 0) + 1);
    }
  }
  return Array.from(counts, ([pattern, count]) => ({ pattern, count }));
}

/** Uncalls each site with probability `rate`. */
export const holes = (random, rate) => (pattern) =>
  Array.from(pattern, (call) => (random() < rate ? '-' : call)).join('');

/** Keeps one stretch of up to `length` sites, so placed that all sites are covered equally. */
export const stretch = (random, length) => (pattern) => {
  const first = Math.floor(random() * (pattern.length + length - 1)) - length + 1;
  return Array.from(pattern, (call, site) => (site >= first && site < first + length ? call : '-')).join('');
};

/** A diffuse truth: all 2^n patterns, with site s methylated independently at `levels[s]`. */
export function independentSites(levels) {
  return levels.reduce(
    (truth, level) =>
      truth.flatMap(({ pattern, frequency }) => [
        { pattern: `${pattern}0`, frequency: frequency * (1 - level) },
        { pattern: `${pattern}1`, frequency: frequency * level },
      ]),
    [{ pattern: '', frequency: 1 }],
  );
}

/** Pools, over simulations, how the supported patterns and their intervals compare with the truth. */
export function scoreSupport(simulations) {
  const sums = { supported: 0, false: 0, common: 0, found: 0, covered: 0 };
  for (const { truth, estimate } of simulations) {
    const frequencies = new Map(truth.map(({ pattern, frequency }) => [pattern, frequency]));
    const isCommon = (frequency) => frequency * estimate.fragments >= 20;
    sums.common += truth.filter(({ frequency }) => isCommon(frequency)).length;
    for (const { pattern, denoisedLow, denoisedHigh } of estimate.patterns.filter((row) => row.supported)) {
      const frequency = frequencies.get(pattern) ?? 0;
      sums.supported++;
      if (frequency === 0) sums.false++;
      if (isCommon(frequency)) sums.found++;
      if (frequency > 0 && denoisedLow <= frequency && frequency <= denoisedHigh) sums.covered++;
    }
  }
  return {
    falseShare: sums.false / sums.supported,
    foundShare: sums.found / sums.common,
    // The interval of a false pattern counts as a miss.
    coverage: sums.covered / sums.supported,
  };
}
