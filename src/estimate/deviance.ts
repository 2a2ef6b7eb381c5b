/**
 * By how much the log-likelihood ratio of a Poisson `count` against its `mean` falls, if that mean is itself uncertain
 * with the squared coefficient of variation `dispersion`, which makes the count negative binomial.
 */
export function dispersionPenalty(count: number, mean: number, dispersion: number): number {
  if (!(dispersion > 1e-12)) return 0;
  const shape = 1 / dispersion;
  return (count + shape) * Math.log1p((count - mean) / (mean + shape)) - (count - mean);
}

/** The negative binomial log-likelihood ratio of a count above its mean; 0 for one that is not. */
export const excessRatio = (count: number, mean: number, dispersion: number): number =>
  count > mean ? count * Math.log(count / mean) - (count - mean) - dispersionPenalty(count, mean, dispersion) : 0;
