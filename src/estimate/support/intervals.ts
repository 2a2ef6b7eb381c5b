/** The 97.5th percentile of the standard normal distribution. */
const Z = 1.959963984540054;

/**
 * Wilson's 95% score interval for a frequency, at the number of error-free complete fragments that would give the
 * same variance. `joint` is the variance with Σθ left free; fixing the sum removes θ² / N from it.
 */
export function frequencyInterval(frequency: number, joint: number, fragments: number): [number, number] {
  const variance = joint - frequency ** 2 / fragments;
  const binomial = frequency * (1 - frequency);
  const size = binomial > 0 && variance > 0 ? Math.min(binomial / variance, fragments) : fragments;
  if (size === 0) return [0, 1];
  const centre = frequency + Z ** 2 / (2 * size);
  const reach = Z * Math.sqrt(binomial / size + (Z / (2 * size)) ** 2);
  const scale = 1 + Z ** 2 / size;
  return [Math.min((centre - reach) / scale, frequency), Math.max((centre + reach) / scale, frequency)];
}
