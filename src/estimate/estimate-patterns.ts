import { bitAt } from './bits.js';
import { initialCandidates } from './candidates/initial-candidates.js';
import { createErrorModel, logLikelihood } from './error-model.js';
import { heterogeneityOf, type WeightedPattern } from './heterogeneity.js';
import { fitMaximumLikelihood } from './maximum-likelihood.js';
import { packObservations, type Observations } from './observations.js';
import { resolveOptions } from './options.js';
import { listPatterns } from './pattern-list.js';
import type { PatternSet } from './pattern-set.js';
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
  const settings = resolveOptions(options, observations.sites);
  const model = createErrorModel(settings.epsilon, settings.eta);
  const candidates = initialCandidates(observations, model);
  const fit = fitMaximumLikelihood(observations, model, candidates, settings.mode);
  const estimated = positivePatterns(candidates.patterns, fit.frequencies);

  // Where most fragments are partial, the fit can spread a true pattern over its variants and leave it nothing.
  const templates = candidates.assembler ? candidates.templates : [];
  const contenders = templates.map(({ pattern, weight }) => ({ pattern, frequency: weight / observations.fragments }));
  const supported = findSupportedPatterns(
    observations,
    model,
    settings,
    candidates.patterns,
    contenders.concat(estimated),
  );

  const patterns = listPatterns(observations, candidates.patterns, fit.frequencies, supported);
  const siteMethylation = marginals(observations, estimated);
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
    heterogeneity: heterogeneityOf(estimated, observations.sites),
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

function marginals({ called, rows, sites, words }: Observations, distribution: readonly WeightedPattern[]): number[] {
  const everCalled = new Int32Array(words);
  for (let at = 0; at < rows * words; at++) everCalled[at % words] |= called[at];
  const sums = new Float64Array(sites);
  for (const { pattern, frequency } of distribution) {
    for (let site = 0; site < sites; site++) sums[site] += frequency * bitAt(pattern, 0, site);
  }
  return Array.from(sums, (sum, site) => (bitAt(everCalled, 0, site) === 1 ? Math.min(sum, 1) : NaN));
}
