// The measures that the fragments would give if they had no errors. docs/estimator.md has the definitions.
// Each rests on a few linear functions of θ, which inverting the error model estimates without bias for any truth.
import { withinUnit } from '../../base/summaries.js';
import type { ErrorModel } from '../error-model.js';
import type { Observations } from '../observations.js';
import type { WeightedPattern } from '../pattern-set.js';
import type { Heterogeneity } from '../types.js';
import { visitCompletedRows } from './completed-rows.js';
import { EpialleleTally, WINDOW } from './epialleles.js';
import { StretchTally, countStretches, discordance } from './haplotypes.js';
import { meanLogInflation, unbiasedIndicators } from './indicators.js';

/** A stretch of sites counts if this many fragments call all of it, or every fragment does. */
const LEAST_COVERAGE = 10;
/** The standard error that the correction may add, once it more than doubles the variance. */
const MOST_ADDED_ERROR = 0.05;

/** Gaps in the fragments are filled from `donors`, the fitted patterns, where those can be trusted with it. */
export function heterogeneityOf(
  observations: Observations,
  model: ErrorModel,
  donors: readonly WeightedPattern[] = [],
): Heterogeneity {
  const indicators = unbiasedIndicators(model);
  const logInflation = meanLogInflation(model, indicators);
  const correctable = (sites: number): boolean =>
    Math.exp(sites * logInflation) <= 2 + observations.fragments * MOST_ADDED_ERROR ** 2;
  const leastCoverage = Math.min(LEAST_COVERAGE, observations.fragments);
  const [epialleles, haplotypes] = [new EpialleleTally(observations.sites), new StretchTally(indicators)];
  visitCompletedRows(observations, model, donors, (symbols, count) => {
    epialleles.add(symbols, count);
    haplotypes.add(symbols, count);
  });
  const windows = correctable(WINDOW) ? epialleles.frequencies(indicators, leastCoverage) : [];
  let information = 0;
  let homozygosity = 0;
  for (const frequencies of windows) {
    for (const frequency of frequencies) {
      if (frequency > 0) information -= frequency * Math.log2(frequency);
      homozygosity += frequency * frequency;
    }
  }
  const stretches = countStretches(observations, leastCoverage);
  return {
    entropy: withinUnit(information / WINDOW / windows.length),
    epipolymorphism: withinUnit(1 - homozygosity / windows.length),
    pdr: correctable(stretches.mostCalls) ? withinUnit(discordance(observations, model, indicators)) : NaN,
    mhl: correctable(stretches.longest) ? withinUnit(haplotypes.haplotypeLoad(stretches.longest)) : NaN,
  };
}
