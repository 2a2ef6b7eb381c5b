// The test of one number that each sample has.
import { dot, mean, sum } from '../../base/summaries.js';
import { isReplicated, residualsOf, varianceOf, type Contrast, type Variance } from './contrast.js';
import { tCritical, tTails } from './distributions.js';

export interface Measurement {
  value: number;
  /** The variance between the molecules of the sample, whose mean `value` is. */
  spread: number;
  /** How far one standard error of the error rates would move `value`. All samples share that error, so it does not average out. */
  slack: number;
}

export interface Difference extends Variance {
  /** The plain means of the baseline and of the group. */
  means: number[];
  estimate: number;
  /** The variance that it would have with one molecule a sample. It puts regions on one scale. */
  unit: number;
  /** The variance from drawing molecules alone, and that from the error rates. */
  sampling: number;
  systematic: number;
}

export interface Test {
  low: number;
  high: number;
  p: number;
}

/** Numbers that agree to this are equal but for rounding. */
export const ROUNDING = 1e-9;

export function differenceOf(
  contrast: Contrast,
  measurements: readonly Measurement[],
  molecules: readonly number[],
): Difference {
  const { basis, inGroup, weights } = contrast;
  const values = measurements.map(({ value }) => value);
  const squares = residualsOf(basis, values).map((residual) => residual ** 2);
  const estimate = dot(weights, values);
  // That of both groups' molecules together, which is above 0 even if each group has only one kind.
  const spread = mean(measurements.map((each) => each.spread)) + estimate ** 2 / 4;
  return {
    means: [false, true].map((side) => mean(values.filter((_, at) => inGroup[at] === side && weights[at] !== 0))),
    estimate: Math.abs(estimate) < ROUNDING ? 0 : estimate,
    ...(isReplicated(contrast) ? varianceOf(contrast, squares) : { variance: NaN, freedom: NaN }),
    unit: spread * dot(weights, weights),
    sampling: spread * sum(weights.map((weight, at) => weight ** 2 / molecules[at])),
    systematic: sum(measurements.map(({ slack }, at) => weights[at] * slack)) ** 2,
  };
}

/** Samples may agree by chance, but their truths cannot be known better than their molecules allow. */
export const totalVariance = ({ variance, sampling, systematic }: Difference): number =>
  Math.max(variance, sampling) + systematic;

/** The two-sided t-test and its 95% interval. */
export function testOf(difference: Difference): Test {
  const { estimate, freedom } = difference;
  if (Number.isNaN(freedom)) return { low: NaN, high: NaN, p: NaN };
  const error = Math.sqrt(totalVariance(difference));
  const reach = tCritical(freedom) * error;
  return { low: estimate - reach, high: estimate + reach, p: estimate === 0 ? 1 : tTails(estimate / error, freedom) };
}
