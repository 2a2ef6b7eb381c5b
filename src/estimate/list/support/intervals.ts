import { wilsonInterval } from '../../../base/wilson.js';
import { lookAlikesOf } from '../library/look-alikes.js';
import type { Mixture } from '../library/mixture.js';
import { variancesOf } from './information.js';

/** Wilson's 95% interval, at the number of error-free molecules that would give `variance`, and at most `molecules`. */
export function frequencyInterval(frequency: number, variance: number, molecules: number): [number, number] {
  const binomial = frequency * (1 - frequency);
  return wilsonInterval(frequency, binomial > 0 && variance > 0 ? Math.min(binomial / variance, molecules) : molecules);
}

/**
 * For each component. The variance is that of sampling molecules, and that of the look-alikes which uneven rates
 * move between two patterns.
 */
export function intervalsOf(mixture: Mixture): [low: number, high: number][] {
  const { components, library, observations } = mixture;
  const { joint } = variancesOf(mixture);
  // Fixing Σθ removes θ² / N from the variance.
  const variances = components.map(
    ({ frequency }, index) =>
      library.designEffect * Math.max(0, joint[index] - frequency ** 2 / observations.fragments),
  );
  components.forEach(({ pattern }, index) => {
    const { variance, varianceBySource } = lookAlikesOf(pattern, components.toSpliced(index, 1), library);
    variances[index] += variance;
    varianceBySource.forEach((part, source) => (variances[source < index ? source : source + 1] += part));
  });
  return components.map(({ frequency }, index) =>
    frequencyInterval(frequency, variances[index], observations.fragments / library.designEffect),
  );
}
