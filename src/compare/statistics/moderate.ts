// Empirical Bayes for variances (Smyth 2004, section 6.2): three samples say little of one, but a panel says more.
import digamma from '@stdlib/math-base-special-digamma';
import trigamma from '@stdlib/math-base-special-trigamma';
import { mean, sampleVariance, sum } from '../../base/summaries.js';
import { ROUNDING, type Variance } from './contrast.js';
import type { Difference } from './difference.js';
import { fTail, solveFalling } from './distributions.js';

/** Fewer variances cannot show how much variances differ. */
const FEWEST = 10;
/** Units are of like size within this many factors of √2. */
const REACH = 2;
/** A variance this far into the prior's upper tail is taken to be really larger, and is not drawn down. */
const OUTLYING = 0.025;

/** The scaled inverse χ² that the true variances follow, by the moments of the logarithms of those observed. */
export function priorOf(observed: readonly Variance[]): Variance {
  /** E log(χ²_ν / ν). */
  const logBias = (freedom: number): number => digamma(freedom / 2) - Math.log(freedom / 2);
  const logs = observed.map(({ variance, freedom }) => Math.log(variance) - logBias(freedom));
  const centre = mean(logs);
  const scatter = sampleVariance(logs);
  const excess = scatter - mean(observed.map(({ freedom }) => trigamma(freedom / 2)));
  // The prior cannot be known better than all the data together allow.
  const freedom = Math.min(2 * solveFalling(trigamma, excess), sum(observed.map((each) => each.freedom)));
  return { variance: Math.exp(centre + logBias(freedom)), freedom };
}

/**
 * Draws each variance, in its own unit, towards those of others whose unit is of like size. Rare patterns and
 * unmethylated regions vary less even in that unit, and would make the common ones look too precise.
 */
export function moderated(differences: readonly Difference[]): Difference[] {
  const isUsable = ({ freedom, unit }: Difference): boolean => freedom > 0 && unit > ROUNDING;
  const scaled = ({ variance, sampling, unit, freedom }: Difference): Variance => ({
    variance: Math.max(variance, sampling) / unit,
    freedom,
  });
  const usable = differences.filter(isUsable);
  const rankOf = ({ unit }: Difference): number => Math.round(2 * Math.log2(unit));
  const priors = new Map(
    Array.from(new Set(usable.map(rankOf)), (rank) => {
      const alike = usable.filter((other) => Math.abs(rankOf(other) - rank) <= REACH);
      return [rank, alike.length < FEWEST ? undefined : priorOf(alike.map(scaled))];
    }),
  );
  return differences.map((difference) => {
    const prior = isUsable(difference) && priors.get(rankOf(difference));
    if (!prior) return difference;
    const own = scaled(difference);
    if (fTail(own.variance / prior.variance, own.freedom, prior.freedom) < OUTLYING) return difference;
    const freedom = own.freedom + prior.freedom;
    const variance = (own.freedom * own.variance + prior.freedom * prior.variance) / freedom;
    return { ...difference, variance: variance * difference.unit, freedom };
  });
}
