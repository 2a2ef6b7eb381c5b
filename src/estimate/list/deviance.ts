/**
 * The log-likelihood ratio of a count against a mean below it; 0 if the count is not above. The count is Poisson or,
 * where the mean is itself uncertain with the squared coefficient of variation `dispersion`, negative binomial.
 */
export function excessRatio(count: number, mean: number, dispersion: number): number {
  if (!(count > mean)) return 0;
  const shape = 1 / dispersion;
  const allowed = shape < 1e12 ? (count + shape) * Math.log1p((count - mean) / (mean + shape)) : count - mean;
  return count * Math.log(count / mean) - allowed;
}
