// The one interval of every measure in a profile.
import { withinUnit } from '../../base/summaries.js';
import { Z_95, wilsonInterval } from '../../base/wilson.js';
import type { CountedRows } from '../observations.js';
import type { Bounded } from '../types.js';

/** A number from 0 to 1, as some fragments give it. */
export interface Moment {
  /** Errors are corrected without bias, so it may lie a little outside that range. */
  value: number;
  /** What the interval is built around, where `value` is known to be biased. */
  centre?: number;
  /** If every fragment were its own molecule. */
  variance: number;
  /** The fragments behind it. */
  depth: number;
  /** The most sites in one of its products of indicators. Undefined for one. */
  length?: number;
}

/** A measure of a table. `indicators` are from `unbiasedIndicators`, and `designEffect` is fragments over molecules. */
export type Measure = (table: CountedRows, indicators: Float64Array, designEffect: number) => Moment[];

/** Of a number that each fragment has, from the sums of it and its square. */
export const momentOf = (total: number, squares: number, depth: number, length?: number): Moment => ({
  value: total / depth,
  centre: undefined,
  variance: Math.max(0, squares / depth - (total / depth) ** 2) / depth,
  depth,
  length,
});

/**
 * Wilson's 95% interval, for a mean known with `variance` from `molecules`. The variance is binomial, or a part of that,
 * plus what correcting errors adds, which does not vanish at 0 and 1.
 */
export function scoreInterval(mean: number, variance: number, molecules: number): [low: number, high: number] {
  const share = withinUnit(mean);
  const binomial = (share * (1 - share)) / molecules;
  const slope = (Z_95 ** 2 * (variance < binomial ? variance / binomial : 1)) / molecules;
  const added = Z_95 ** 2 * Math.max(0, variance - binomial);
  const reach = Math.sqrt(slope * share * (1 - share) + slope ** 2 / 4 + (1 + slope) * added);
  const low = withinUnit((share + slope / 2 - reach) / (1 + slope));
  const high = withinUnit((share + slope / 2 + reach) / (1 + slope));
  // A mean over sites varies less than a share does, so errors may be all of its variance, and then 0 or 1 is within reach.
  const plain = variance < 0.999 * binomial ? Z_95 * Math.sqrt(variance) : 0;
  // However alike the molecules that were drawn, a few in a hundred may be of a kind that was not.
  const unseen = wilsonInterval(0, molecules)[1];
  return [
    Math.max(0, Math.min(low, share - plain, share * (1 - unseen))),
    Math.min(1, Math.max(high, share + plain, share + unseen * (1 - share))),
  ];
}

/** `bounds`, widened to hold another estimate of the same number. */
export const holding = (value: number, { low, high }: Bounded): Bounded => ({
  value,
  low: Math.min(low, value),
  high: Math.max(high, value),
});

export const UNKNOWN: Bounded = { value: NaN, low: NaN, high: NaN };
