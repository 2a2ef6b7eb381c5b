import { floats } from './arrays.js';
import { bitAt } from './bits.js';
import { initialCandidates } from './candidates/initial-candidates.js';
import { createErrorModel, logLikelihood } from './error-model.js';
import { heterogeneityOf } from './heterogeneity/measures.js';
import { fitMaximumLikelihood } from './maximum-likelihood.js';
import { neverCalled, packObservations, type Observations } from './observations.js';
import { resolveOptions } from './options.js';
import { listPatterns } from './pattern-list.js';
import type { PatternSet, WeightedPattern } from './pattern-set.js';
import { findSupportedPatterns } from './support/supported-patterns.js';
import type { Estimate, EstimateOptions, PatternCount } from './types.js';

export { MAX_SLOW_SITES } from './options.js';

/**
 * Estimates the true distribution of methylation patterns from the counts of observed ones.
 * The result is deterministic and does not depend on the order of the rows.
 *
 * @throws DataError if the table is malformed or has no fragment with a called site.
 * @throws UsageError if an option is out of range.
 */
export function estimatePatterns(counts: readonly PatternCount[], options: EstimateOptions): Estimate {
  const observations = packObservations(counts);
  const { settings, warnings } = resolveOptions(options, observations.sites);
  const model = createErrorModel(settings.epsilon, settings.eta);
  const candidates = initialCandidates(observations, model);
  let fit = fitMaximumLikelihood(observations, model, candidates, settings.mode);

  // Where most fragments are partial, the fit can spread a true pattern over its variants and leave it nothing.
  const contenders = (candidates.assembler ? candidates.templates : [])
    .map(({ pattern, weight }) => ({ pattern, frequency: weight / observations.fragments }))
    .concat(positivePatterns(candidates.patterns, fit.frequencies));
  const supported = findSupportedPatterns(observations, model, settings, candidates.patterns, contenders);

  // Selection can arrive at a completion that the fit has not seen. It is a likely one, so it becomes a candidate.
  for (const { pattern } of supported) candidates.patterns.add(pattern);
  if (observations.rows > observations.completeRows && candidates.patterns.size > fit.frequencies.length) {
    fit = fitMaximumLikelihood(observations, model, { ...candidates, start: fit.frequencies }, settings.mode);
  }

  const patterns = listPatterns(observations, candidates.patterns, fit.frequencies, supported);
  const siteMethylation = marginals(observations, candidates.patterns, fit.frequencies);
  const known = siteMethylation.filter((methylation) => !Number.isNaN(methylation));
  return {
    sites: observations.sites,
    fragments: observations.fragments,
    completeFragments: observations.completeFragments,
    patterns,
    siteMethylation,
    methylation: known.reduce((sum, methylation) => sum + methylation, 0) / known.length,
    logLikelihood: logLikelihood(observations, model, fit.fitted),
    optimalityGap: fit.gap,
    converged: fit.converged,
    phased: supported.length > 0,
    supportedMass: Math.min(
      patterns.reduce((sum, row) => sum + (row.supported ? row.estimated : 0), 0),
      1,
    ),
    heterogeneity: heterogeneityOf(observations, model),
    warnings,
  };
}

/** The candidates above 0, commonest first. */
function positivePatterns(candidates: PatternSet, frequencies: Float64Array): WeightedPattern[] {
  const positive: WeightedPattern[] = [];
  frequencies.forEach((frequency, column) => {
    if (frequency > 0) positive.push({ pattern: candidates.at(column), frequency });
  });
  return positive.sort((a, b) => b.frequency - a.frequency);
}

function marginals(observations: Observations, { bits, words }: PatternSet, frequencies: Float64Array): number[] {
  const { sites } = observations;
  const sums = floats(sites);
  frequencies.forEach((frequency, column) => {
    if (frequency > 0)
      for (let site = 0; site < sites; site++) sums[site] += frequency * bitAt(bits, column * words, site);
  });
  const uncalled = neverCalled(observations);
  return Array.from(sums, (sum, site) => (bitAt(uncalled, 0, site) === 1 ? NaN : Math.min(sum, 1)));
}
