import { called, kept } from './calls.js';
import type { Calls } from './calls.js';

/** −log of a Chernoff bound on the Poisson tail: about 1 in 10,000. */
const IMPLAUSIBLE = 9;
const LEAST_COUNT = 3;

/** Whether a Poisson count with this mean would all but never be so high. */
export const isImplausible = (count: number, mean: number): boolean =>
  count > mean && count * Math.log(count / mean) - (count - mean) > IMPLAUSIBLE;

/**
 * The positions less those that keep the convertible base far more often than the rest: variants, and real non-CpG
 * methylation. `allowed` gives the count at a position that needs no explaining. A position is far above the rest
 * if even `ratio` times their rate could not plausibly give its count, in molecules of `designEffect` fragments each.
 */
export function withoutOutliers<T extends Calls>(
  positions: readonly T[],
  allowed: (calls: T) => number,
  ratio = 3,
  designEffect = 1,
): readonly T[] {
  if (!positions.some((calls) => kept(calls) >= LEAST_COUNT && kept(calls) > allowed(calls))) return positions;
  // The lower half sets the first baseline, which many outliers cannot raise. Later rounds undo its downward bias.
  const byRate = positions.toSorted((a, b) => kept(a) * called(b) - kept(b) * called(a));
  let usual: readonly T[] = byRate.slice(0, Math.ceil(positions.length / 2));
  for (let round = 0; round < 3; round++) {
    let [count, calls] = [0.5, 1];
    for (const position of usual) {
      count += kept(position);
      calls += called(position);
    }
    const tolerated = (ratio * count) / calls;
    usual = positions.filter(
      (position) =>
        kept(position) < LEAST_COUNT ||
        !isImplausible(
          kept(position) / designEffect,
          (tolerated * called(position) + allowed(position)) / designEffect,
        ),
    );
  }
  return usual;
}
