// The test of one number that each sample has.
import { dot, mean, sum } from '../../base/summaries.js';
import { Z_95 } from '../../base/wilson.js';
import { ROUNDING, isReplicated, residualsOf, varianceOf, type Contrast, type Variance } from './contrast.js';
import { tCritical, tTails } from './distributions.js';

/** Rates differ between sites by factors, so what a correction misses has the long tails of a t distribution. */
const SHARED_FREEDOM = 4;

export interface Measurement {
  value: number;
  /** The variance between the molecules of the sample, whose mean `value` is. */
  spread: number;
  /** How far one standard error of each correction would move `value`. All samples share those, so they do not average out. */
  slacks: number[];
}

/** What a difference in conversion that is not measured could do to an estimate. */
export interface Doubt {
  /** What it takes to correct for the least and the most such difference. They lie on either side of 0. */
  shifts: number[];
  /** From its being uneven between sites. */
  variance: number;
}

export interface Difference extends Variance {
  /** The plain means of the baseline and of the group. */
  means: number[];
  estimate: number;
  /** The variance that it would have with one molecule a sample. It puts regions on one scale. */
  unit: number;
  /** The variance from drawing molecules alone, and that from the corrections. */
  sampling: number;
  systematic: number;
  doubt?: Doubt;
}

export interface Test {
  low: number;
  high: number;
  p: number;
}

export function differenceOf(
  contrast: Contrast,
  measurements: readonly Measurement[],
  molecules: readonly number[],
): Difference {
  const { ends, weights } = contrast;
  const values = measurements.map(({ value }) => value);
  const squares = residualsOf(contrast, values).map((residual) => residual ** 2);
  const estimate = dot(weights, values);
  // That of both groups' molecules together, which is above 0 even if each group has only one kind.
  const spread = mean(measurements.map((each) => each.spread)) + estimate ** 2 / 4;
  // Where all molecules are alike, a few of another kind may still have been missed.
  const unseen = Z_95 * weights.reduce((most, weight, at) => Math.max(most, Math.abs(weight) / molecules[at]), 0);
  const slackOf = (kind: number): number => sum(measurements.map(({ slacks }, at) => weights[at] * slacks[kind]));
  return {
    means: ends.map((end) => dot(end, values)),
    estimate: Math.abs(estimate) < ROUNDING ? 0 : estimate,
    ...(isReplicated(contrast) ? varianceOf(contrast, squares) : { variance: NaN, freedom: NaN }),
    unit: spread * dot(weights, weights),
    sampling: Math.max(spread * sum(weights.map((weight, at) => weight ** 2 / molecules[at])), unseen ** 2),
    systematic: sum(measurements[0].slacks.map((_, kind) => slackOf(kind) ** 2)),
  };
}

/** Samples may agree by chance, but their truths cannot be known better than their molecules allow. */
const noiseOf = ({ variance, sampling }: Difference): number => Math.max(variance || 0, sampling);
export const sharedVariance = ({ systematic, doubt }: Difference): number => systematic + (doubt?.variance ?? 0);
export const totalVariance = (difference: Difference): number => noiseOf(difference) + sharedVariance(difference);

/** Satterthwaite's degrees of freedom for the sum of two variances, but no more than those of the first. */
export const jointFreedom = (noise: number, freedom: number, shared: number, own = SHARED_FREEDOM): number =>
  shared > 0 ? Math.min(freedom, (noise + shared) ** 2 / (noise ** 2 / freedom + shared ** 2 / own)) : freedom;

/** The two-sided t-test and its 95% interval, for whichever shift of the doubt brings the estimate nearest to 0. */
export function testOf(difference: Difference): Test {
  const { estimate, doubt: { shifts = [0] } = {} } = difference;
  const freedom = jointFreedom(noiseOf(difference), difference.freedom, sharedVariance(difference));
  if (Number.isNaN(freedom)) return { low: NaN, high: NaN, p: NaN };
  const error = Math.sqrt(totalVariance(difference));
  const [least, most] = [estimate + Math.min(...shifts), estimate + Math.max(...shifts)];
  const [nearest, reach] = [Math.max(least, -most, 0), tCritical(freedom) * error];
  return { low: least - reach, high: most + reach, p: nearest === 0 ? 1 : tTails(nearest / error, freedom) };
}

/** With conversion taken as equal. */
export const asMeasured = (difference: Difference): Difference => ({ ...difference, doubt: undefined });
