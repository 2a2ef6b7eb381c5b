// One test for many small frequencies at once: the ANOVA-type statistic (Brunner, Dette and Munk 1997).
import { dot, mean, sum, withinUnit } from '../../base/summaries.js';
import { isReplicated, residualFreedom, residualsOf, varianceOf, type Contrast } from './contrast.js';
import { asMeasured, jointFreedom, sharedVariance, type Difference } from './difference.js';
import { fTail } from './distributions.js';
import { rotationChance } from './rotation.js';

/** Added to a mean frequency before it scales its differences, so that the rarest, mostly noise, do not lead. */
const RARE = 0.01;

/** The number of independent directions in which samples vary (Huynh and Feldt 1976, as corrected by Lecoutre 1991). */
function dimensionsOf(residuals: readonly number[][], freedom: number): number {
  let [trace, squares] = [0, 0];
  residuals.forEach((first, at) => {
    const own = dot(first, first);
    trace += own;
    squares += own ** 2;
    for (let other = 0; other < at; other++) squares += 2 * dot(first, residuals[other]) ** 2;
  });
  const plain = trace ** 2 / squares;
  // One degree of freedom shows one direction, whatever the truth.
  if (!(freedom > 1 + 1e-6 && plain > 0)) return 1;
  const unbiased = ((freedom + 1) * plain - 2) / Math.max(freedom - plain, 0);
  return Math.max(1, Math.min(unbiased, residuals.length - 1));
}

export interface Composition {
  /** Half the sum of the absolute differences, in the mean set of frequencies. */
  distance: number;
  /** Whatever the conversion batch, and with conversion taken as equal. */
  p: number;
  measuredP: number;
}

/** The estimates, under that correction for conversion which brings them nearest to 0 together. */
function nearestEstimates(differences: readonly Difference[], scales: readonly number[]): number[] {
  const starts = differences.map(({ estimate, doubt }) => estimate + (doubt?.shifts[0] ?? 0));
  const steps = differences.map(({ doubt }) => (doubt ? doubt.shifts[1] - doubt.shifts[0] : 0));
  const scaled = steps.map((step, at) => step * scales[at]);
  const share = withinUnit(-dot(scaled, starts) / dot(scaled, steps) || 0);
  return starts.map((start, at) => start + share * steps[at]);
}

/**
 * `values` has each kind of molecule's frequency in every sample, for so many `sets` that sum to 1. The statistic is the
 * squared χ² distance between the groups' means over its expectation. Unlike roots or logarithms of frequencies, those
 * means do not depend on the number of molecules.
 */
export function compositionTest(
  contrast: Contrast,
  values: readonly (readonly number[])[],
  differences: readonly Difference[],
  sets: number,
): Composition {
  const distance = sum(differences.map(({ estimate }) => Math.abs(estimate))) / 2 / sets;
  if (!isReplicated(contrast)) return { distance, p: NaN, measuredP: NaN };
  const scales = values.map((kind) => 1 / (Math.max(0, mean(kind)) + RARE));
  const total = (parts: number[]): number => dot(parts, scales);
  const residuals = values.map((kind, at) => residualsOf(contrast, kind).map((rest) => rest * Math.sqrt(scales[at])));
  const squares = contrast.units.map((_, unit) => sum(residuals.map((kind) => kind[unit] ** 2)));
  const { variance, freedom } = varianceOf(contrast, squares);
  const left = residualFreedom(contrast);
  const dimensions = dimensionsOf(residuals, left);

  const chanceOf = (own: readonly Difference[]): number => {
    const estimates = nearestEstimates(own, scales);
    const noise = Math.max(variance, total(own.map(({ sampling }) => sampling)));
    const shared = total(own.map(sharedVariance));
    const expected = noise + shared;
    // One site's chemistry can be most of what the corrections miss, so that counts as a single direction.
    const directions = jointFreedom(noise, dimensions, shared, 1);
    const statistic = total(estimates.map((estimate) => estimate ** 2)) / expected;
    if (statistic === 0) return 1;
    // The effects are scaled so that their sum of squares stands to the residual one as the statistic says.
    const effects = estimates.map(
      (estimate, at) => estimate * Math.sqrt((scales[at] * sum(squares)) / left / expected),
    );
    // The F approximation allows for unequal variances, but is too bold where samples vary mostly in one direction. The
    // rotation test is exact for any directions, but only with equal variances.
    return Math.max(
      fTail(statistic, directions, jointFreedom(noise, dimensions * freedom, shared)),
      rotationChance(effects, residuals, left),
    );
  };
  const measuredP = chanceOf(differences.map(asMeasured));
  return { distance, measuredP, p: differences[0].doubt ? Math.max(measuredP, chanceOf(differences)) : measuredP };
}
