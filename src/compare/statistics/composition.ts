// One test for many small frequencies at once: the ANOVA-type statistic (Brunner, Dette and Munk 1997).
import { dot, mean, sum } from '../../base/summaries.js';
import { isReplicated, residualsOf, varianceOf, type Contrast } from './contrast.js';
import { differenceOf, type Measurement } from './difference.js';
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

/**
 * `shares` has each kind of molecule's frequency in every sample. `change` is half the sum of the absolute differences.
 * The statistic is the squared χ² distance between the groups' means over its expectation. Unlike roots or logarithms
 * of frequencies, those means do not depend on the number of molecules.
 */
export function compositionTest(
  contrast: Contrast,
  shares: readonly (readonly Measurement[])[],
  molecules: readonly number[],
): { change: number; p: number } {
  const differences = shares.map((kind) => differenceOf(contrast, kind, molecules));
  const change = sum(differences.map(({ estimate }) => Math.abs(estimate))) / 2;
  if (!isReplicated(contrast)) return { change, p: NaN };
  if (change === 0) return { change, p: 1 };

  const values = shares.map((kind) => kind.map(({ value }) => value));
  const scales = values.map((kind) => 1 / (mean(kind) + RARE));
  const total = (parts: number[]): number => dot(parts, scales);
  const residuals = values.map((kind, at) =>
    residualsOf(contrast.basis, kind).map((rest) => rest * Math.sqrt(scales[at])),
  );
  const squares = molecules.map((_, sample) => sum(residuals.map((kind) => kind[sample] ** 2)));
  const { variance, freedom } = varianceOf(contrast, squares);
  const expected =
    Math.max(variance, total(differences.map(({ sampling }) => sampling))) +
    total(differences.map(({ systematic }) => systematic));
  const statistic = total(differences.map(({ estimate }) => estimate ** 2)) / expected;
  const residualFreedom = contrast.sides[0].freedom + contrast.sides[1].freedom;
  const dimensions = dimensionsOf(residuals, residualFreedom);
  // The effects are scaled so that their sum of squares stands to the residual one as the statistic says.
  const effects = differences.map(
    ({ estimate }, at) => estimate * Math.sqrt((scales[at] * sum(squares)) / residualFreedom / expected),
  );
  // The F approximation allows for unequal variances, but is too bold where samples vary mostly in one direction. The
  // rotation test is exact for any directions, but only with equal variances.
  const p = Math.max(
    fTail(statistic, dimensions, dimensions * freedom),
    rotationChance(effects, residuals, residualFreedom),
  );
  return { change, p };
}
