// The rotation test (Langsrud 2005). With no difference, the contrast is a direction among the residuals like any
// other, whatever the covariance. Its p-value is continuous, where 3 against 3 have only ten permutations.
import { dot, sum, withinUnit } from '../../base/summaries.js';
import { solveFalling } from './distributions.js';
import { eigenvaluesOf } from './eigenvalues.js';

/** Of the trapezoid rule, in the inverse hyperbolic sine of the imaginary part. */
const [STEP, REACH] = [0.1, 25];

/**
 * P(Σ weight × χ²₁ > 0) = 1/π ∫ Re M(s) / s over s = c + iy, y > 0, where M is the moment-generating function. Through
 * the saddle point c, the integrand hardly oscillates, and a tiny result keeps its digits.
 */
function positiveChance(given: readonly number[]): number {
  const largest = Math.max(...given);
  if (!(largest > 0)) return 0;
  const weights = given.map((weight) => weight / largest);
  const placeOf = (odds: number): number => odds / (2 + 2 * odds);
  const slope = (c: number): number => sum(weights.map((weight) => weight / (1 - 2 * c * weight))) - 1 / c;
  const c = placeOf(solveFalling((odds) => -slope(placeOf(odds)), 0));
  const width = Math.min(c, 0.5 - c);
  let total = 0;
  for (let u = STEP / 2; u < REACH; u += STEP) {
    const y = width * Math.sinh(u);
    let [logSize, angle] = [-Math.log(c * c + y * y) / 2, -Math.atan2(y, c)];
    for (const weight of weights) {
      const [real, imaginary] = [1 - 2 * c * weight, 2 * y * weight];
      logSize -= Math.log(real * real + imaginary * imaginary) / 4;
      angle += Math.atan2(imaginary, real) / 2;
    }
    total += Math.exp(logSize) * Math.cos(angle) * width * Math.cosh(u) * STEP;
  }
  return withinUnit(total / Math.PI);
}

/**
 * The chance that a random direction among the contrast and the `freedom` residual ones has a larger sum of squares
 * than the contrast. Each feature has an `effect`, on the scale of one sample, and a residual for each sample.
 */
export function rotationChance(effects: readonly number[], residuals: readonly number[][], freedom: number): number {
  const features = residuals.map((rest, at) => [effects[at], ...rest]);
  // Rows and columns give the same eigenvalues, so the fewer are used.
  const vectors =
    features.length <= features[0].length
      ? features
      : features[0].map((_, at) => features.map((feature) => feature[at]));
  const eigenvalues = eigenvaluesOf(vectors);
  const observed = dot(effects, effects);
  return positiveChance(Array.from({ length: Math.round(freedom) + 1 }, (_, at) => (eigenvalues[at] ?? 0) - observed));
}
