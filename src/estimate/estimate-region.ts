import { mean } from '../base/summaries.js';
import { withScratch } from './arrays.js';
import { initialCandidates, type Candidates } from './candidates/initial-candidates.js';
import { createErrorModel, logLikelihood } from './error-model.js';
import { heterogeneityOf } from './heterogeneity/measures.js';
import { byRate, noEvents, seenRate, sourceOf, type BackgroundEvents } from './library/background.js';
import { fitMaximumLikelihood } from './maximum-likelihood.js';
import { methylationInterval, siteLevels } from './methylation.js';
import { packObservations, type Observations } from './observations.js';
import { LOW_SUPPORTED_MASS, resolveOptions } from './options.js';
import { listPatterns } from './pattern-list.js';
import type { WeightedPattern } from './pattern-set.js';
import { fitLibrary, learningSample } from './support/fit-library.js';
import { denoise } from './support/supported-patterns.js';
import type { Estimate, EstimateOptions, PatternCount, Rate } from './types.js';

/** The candidates above 0, commonest first. */
function positivePatterns({ patterns }: Candidates, frequencies: ArrayLike<number>): WeightedPattern[] {
  const positive: WeightedPattern[] = [];
  for (let column = 0; column < frequencies.length; column++) {
    if (frequencies[column] > 0) positive.push({ pattern: patterns.at(column), frequency: frequencies[column] });
  }
  return positive.sort((a, b) => b.frequency - a.frequency);
}

/** Where most fragments are partial, a fit can spread a true pattern over its variants and leave it nothing. */
const contendersOf = (
  { fragments }: Observations,
  candidates: Candidates,
  frequencies: ArrayLike<number>,
): WeightedPattern[] =>
  (candidates.assembler ? candidates.templates : [])
    .map(({ pattern, weight }) => ({ pattern, frequency: weight / fragments }))
    .concat(positivePatterns(candidates, frequencies));

/** What a region can lend to the others of its sample. A diffuse one lends nothing. */
export function backgroundOf(counts: readonly PatternCount[], options: EstimateOptions): BackgroundEvents {
  const whole = packObservations(counts);
  const [observations, settings] = learningSample(whole, resolveOptions(options, whole.sites).settings);
  const candidates = initialCandidates(observations, createErrorModel(settings.epsilon, settings.eta, settings.loss));
  const fit = fitLibrary(
    observations,
    settings,
    contendersOf(observations, candidates, candidates.start),
    byRate(noEvents),
  );
  return fit.isDiffuse ? byRate(noEvents) : fit.events;
}

/** As `estimatePatterns`, for a region that may borrow the background of its `sample`. */
export function estimateRegion(
  counts: readonly PatternCount[],
  options: EstimateOptions,
  sample = byRate(noEvents),
): Estimate {
  return withScratch(() => estimateOf(counts, options, sample));
}

function estimateOf(counts: readonly PatternCount[], options: EstimateOptions, sample: BackgroundEvents): Estimate {
  const observations = packObservations(counts);
  const { settings, warnings } = resolveOptions(options, observations.sites);
  const model = createErrorModel(settings.epsilon, settings.eta, settings.loss);
  const candidates = initialCandidates(observations, model);
  let fit = fitMaximumLikelihood(observations, model, candidates, settings.mode);
  const library = fitLibrary(observations, settings, contendersOf(observations, candidates, fit.frequencies), sample);
  const rates = byRate((name): Rate => {
    if (settings[name] !== undefined) return { value: settings[name], source: 'given' };
    const source = sourceOf(name, library.events[name], sample[name]);
    return { value: source === 'unknown' ? NaN : library.background[name], source };
  });
  // A rate that is only assumed makes the test cautious, but moves no frequency.
  const background = byRate((name) => rates[name].value || 0);
  const denoised = denoise(observations, settings, { ...library, background });

  // Selection can arrive at a completion that the fit has not seen. It is a likely one, so it becomes a candidate.
  for (const { pattern } of denoised.supported.length > 0 ? denoised.mixture.components : [])
    candidates.patterns.add(pattern);
  if (observations.rows > observations.completeRows && candidates.patterns.size > fit.frequencies.length) {
    fit = fitMaximumLikelihood(observations, model, { ...candidates, start: fit.frequencies }, settings.mode);
  }

  const patterns = listPatterns(observations, candidates.patterns, fit.frequencies, denoised);
  const supportedMass = Math.min(
    1,
    patterns.reduce((sum, row) => sum + (row.supported ? row.estimated : 0), 0),
  );
  let { resolution } = denoised;
  const donors =
    resolution === 'patterns' && observations.rows > observations.completeRows
      ? positivePatterns(candidates, fit.frequencies)
      : [];
  if (settings.model === 'independent' && resolution === 'patterns' && supportedMass < LOW_SUPPORTED_MASS)
    resolution = 'diffuse';
  if (settings.model === 'library' && resolution === 'diffuse')
    for (const row of patterns) row.denoisedLow = row.denoisedHigh = NaN;

  const siteMethylation = siteLevels(observations, candidates.patterns, fit.frequencies);
  const known = siteMethylation.filter((level) => !Number.isNaN(level));
  const methylation = mean(known);
  const [methylationLow, methylationHigh] = methylationInterval(observations, model, settings, background, methylation);
  return {
    sites: observations.sites,
    fragments: observations.fragments,
    completeFragments: observations.completeFragments,
    patterns,
    siteMethylation,
    methylation,
    methylationLow,
    methylationHigh,
    logLikelihood: logLikelihood(observations, model, fit.fitted),
    optimalityGap: fit.gap,
    converged: fit.converged,
    phased: resolution !== 'sites',
    resolution,
    ...rates,
    lossSeen: seenRate('loss', library.events.loss),
    supportedMass,
    heterogeneity: heterogeneityOf(observations, model, donors),
    warnings,
  };
}
