import { wilsonInterval } from '../../wilson.js';

/**
 * Wilson's 95% score interval for a frequency, at the number of error-free complete fragments that would give the
 * same variance. `joint` is the variance with Σθ left free; fixing the sum removes θ² / N from it.
 */
export function frequencyInterval(frequency: number, joint: number, fragments: number): [number, number] {
  const variance = joint - frequency ** 2 / fragments;
  const binomial = frequency * (1 - frequency);
  const size = binomial > 0 && variance > 0 ? Math.min(binomial / variance, fragments) : fragments;
  return wilsonInterval(frequency, size);
}
