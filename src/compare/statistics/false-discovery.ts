import { sum } from '../../base/summaries.js';

/** A finding has at most this q. */
export const SIGNIFICANT = 0.05;

/** The q-values of Benjamini and Hochberg (1995). A p-value of NaN is no test, and stays NaN. */
export function qValues(pValues: readonly number[]): number[] {
  const tested = [...pValues.keys()].filter((at) => !Number.isNaN(pValues[at])).sort((a, b) => pValues[a] - pValues[b]);
  const adjusted = pValues.map(() => NaN);
  for (let rank = tested.length, least = 1; rank > 0; rank--) {
    least = Math.min(least, (pValues[tested[rank - 1]] * tested.length) / rank);
    adjusted[tested[rank - 1]] = least;
  }
  return adjusted;
}

/** The p-value for any of some tests: Simes's, with the weights of Benjamini and Hochberg (1997). NaN if one of them is. */
export function simes(tests: readonly { p: number; weight: number }[]): number {
  const total = sum(tests.map(({ weight }) => weight));
  let [passed, least] = [0, 1];
  for (const { p, weight } of tests.toSorted((a, b) => a.p - b.p)) {
    passed += weight;
    if (passed !== 0) least = Math.min(least, (p * total) / passed);
  }
  return least;
}
