// Exact expectations, with no sampling noise. It shares no code with the product.
import { expect } from 'vitest';

/** The 97.5th percentiles of the normal distribution, and of Student's with 4 degrees of freedom. */
export const Z = 1.959964;
export const T_4 = 2.776445;

/** The standard error behind a 95% interval of `critical` standard errors either way. */
export const standardErrorOf = (low, high, critical = Z) => (high - low) / (2 * critical);

/** `actual` is within `share` of `expected`. */
export function expectWithin(actual, expected, share) {
  expect(actual).toBeGreaterThan((1 - share) * expected);
  expect(actual).toBeLessThan((1 + share) * expected);
}

export const patternsOf = (sites) =>
  Array.from({ length: 2 ** sites }, (_, bits) => bits.toString(2).padStart(sites, '0'));

/** The mean counts of `truth`, `{ pattern: frequency }`, if each 0 reads as 1 at the rate `up`, and each 1 as 0 at `down`. */
export function expectedCounts(truth, { fragments, up = 0, down = 0 }) {
  const chances = { '00': 1 - up, '01': up, 10: down, 11: 1 - down };
  const shareOf = (read) =>
    Object.entries(truth).reduce(
      (sum, [pattern, frequency]) =>
        sum + [...read].reduce((product, call, site) => product * chances[pattern[site] + call], frequency),
      0,
    );
  return patternsOf(Object.keys(truth)[0].length)
    .map((pattern) => ({ pattern, count: Math.round(fragments * shareOf(pattern)) }))
    .filter(({ count }) => count > 0);
}

/** The same molecules, each sequenced `copies` times. */
export const copied = (table, copies) => table.map(({ pattern, count }) => ({ pattern, count: count * copies }));
