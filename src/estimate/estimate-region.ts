// Joins the three parts: the paper's estimate, the profile, and the list of patterns.
import type { PatternCount } from '../base/pattern-counts.js';
import { mean, sum } from '../base/summaries.js';
import { withScratch } from './arrays.js';
import { createErrorModel, logLikelihood } from './error-model.js';
import { byRate, noEvents, type BackgroundEvents, type RateName } from './list/library/background.js';
import { listPatterns } from './list/pattern-list.js';
import { fitLibrary, isPlainlyDiffuse, learningSample } from './list/support/fit-library.js';
import { denoise } from './list/support/supported-patterns.js';
import { packObservations } from './observations.js';
import { CHEMISTRY, MOST_UNACCOUNTED, designEffectOf, resolveOptions } from './options.js';
import { initialCandidates } from './paper/candidates/initial-candidates.js';
import { contendersOf, fitMaximumLikelihood, marginalsOf } from './paper/maximum-likelihood.js';
import { holding } from './profile/interval.js';
import { Profile } from './profile/profile.js';
import type { Bounded, Estimate, EstimateOptions, Heterogeneity, PatternEstimate, Rate } from './types.js';

export { byRate, poolBackground, type BackgroundEvents } from './list/library/background.js';

/** Fewer cannot support a true pattern of 5%, and would count it among the chimeras however many such regions there are. */
const FEWEST_CHIMERA_MOLECULES = 60;

/** What the paper's estimate gives, to which the profile adds intervals. */
export interface Fitted extends Pick<Estimate, 'siteMethylation'> {
  patterns: Pick<PatternEstimate, 'pattern' | 'estimated'>[];
}

function profileOf(profile: Profile, { patterns, siteMethylation }: Fitted) {
  const sites = profile.sites().map((bounds, site) => holding(siteMethylation[site], bounds));
  const measures = Object.entries(profile.heterogeneity());
  const heterogeneityAt = (end: keyof Bounded) =>
    Object.fromEntries(measures.map(([name, bounds]) => [name, bounds[end]])) as unknown as Heterogeneity;
  return {
    ...profile.levels(),
    ...profile.flanked(),
    heterogeneity: heterogeneityAt('value'),
    heterogeneityLow: heterogeneityAt('low'),
    heterogeneityHigh: heterogeneityAt('high'),
    siteMethylationLow: sites.map(({ low }) => low),
    siteMethylationHigh: sites.map(({ high }) => high),
    patternBounds: profile
      .patterns(patterns.map(({ pattern }) => pattern))
      .map((bounds, at) => holding(patterns[at].estimated, bounds)),
  };
}

export type RegionProfile = ReturnType<typeof profileOf>;

/** The profile alone, for a region that was `fitted` before. */
export function profileRegion(
  counts: readonly PatternCount[],
  options: EstimateOptions,
  fitted: Fitted,
): RegionProfile {
  return withScratch(() => {
    const observations = packObservations(counts);
    return profileOf(new Profile(observations, resolveOptions(options, observations.sites).settings), fitted);
  });
}

/** What a region can lend to the others of its sample. A diffuse one lends nothing. */
export function backgroundOf(counts: readonly PatternCount[], options: EstimateOptions): BackgroundEvents {
  const whole = packObservations(counts);
  const [observations, settings] = learningSample(whole, resolveOptions(options, whole.sites).settings);
  if (isPlainlyDiffuse(observations, settings)) return byRate(noEvents);
  const candidates = initialCandidates(observations, createErrorModel(settings.epsilon, settings.eta, settings.loss));
  const fit = fitLibrary(
    observations,
    settings,
    contendersOf(observations, candidates, candidates.start),
    byRate(noEvents),
  );
  if (fit.isDiffuse) return byRate(noEvents);
  const molecules = observations.fragments / designEffectOf(observations.fragments, settings);
  return molecules < FEWEST_CHIMERA_MOLECULES ? { ...fit.events, chimeras: noEvents() } : fit.events;
}

/** As `estimatePatterns`, for a region that may borrow the background of its `sample`. */
export function estimateRegion(
  counts: readonly PatternCount[],
  options: EstimateOptions,
  sample = byRate(noEvents),
): Estimate {
  return withScratch(() => estimateOf(counts, options, sample));
}

/** Background beyond what chemistry can cause may be real, and the molecules that it changed then have other patterns. */
function allowForBiology(patterns: PatternEstimate[], profile: Profile, rates: Record<RateName, Rate>): void {
  const [loss, chimeras] = (['loss', 'chimeras'] as const).map((name) => {
    const { value, source } = rates[name];
    return source === 'unknown' ? undefined : Math.min(value, source === 'given' ? 1 : CHEMISTRY[name]);
  });
  const supported = patterns.filter((row) => row.supported);
  const exact = profile.under({ loss, chimeras }).patterns(
    supported.map(({ pattern }) => pattern),
    true,
  );
  supported.forEach((row, at) => {
    const { low, high } = exact[at];
    if (low < row.denoisedLow) row.denoisedLow = low;
    // A rate that could not be learned has left its molecules with other patterns.
    if ([loss, chimeras].includes(undefined) && high > row.denoisedHigh) row.denoisedHigh = high;
  });
}

function estimateOf(counts: readonly PatternCount[], options: EstimateOptions, sample: BackgroundEvents): Estimate {
  const observations = packObservations(counts);
  const { settings, warnings } = resolveOptions(options, observations.sites);
  const model = createErrorModel(settings.epsilon, settings.eta, settings.loss);
  const candidates = initialCandidates(observations, model);
  let fit = fitMaximumLikelihood(observations, model, candidates, settings.mode);
  const denoised = denoise(observations, settings, contendersOf(observations, candidates, fit.frequencies), sample);

  // Selection can arrive at a completion that the fit has not seen. It is a likely one, so it becomes a candidate.
  for (const { pattern } of denoised.mixture?.components ?? []) candidates.patterns.add(pattern);
  if (observations.rows > observations.completeRows && candidates.patterns.size > fit.frequencies.length) {
    fit = fitMaximumLikelihood(observations, model, { ...candidates, start: fit.frequencies }, settings.mode);
  }

  const patterns = listPatterns(observations, candidates.patterns, fit.frequencies, denoised);
  const supportedMass = Math.min(1, sum(patterns.map((row) => (row.supported ? row.estimated : 0))));
  const { rates, lossSeen, unassignedShare } = denoised;
  const isScattered = settings.model === 'independent' && supportedMass < 1 - MOST_UNACCOUNTED;
  const resolution = isScattered && denoised.resolution === 'patterns' ? 'diffuse' : denoised.resolution;
  const siteMethylation = marginalsOf(observations, candidates.patterns, fit.frequencies);
  const methylation = mean(siteMethylation.filter((level) => !Number.isNaN(level)));

  const profile = new Profile(observations, settings);
  const { patternBounds, ...measures } = profileOf(profile, { patterns, siteMethylation });
  patternBounds.forEach(({ low, high }, at) => Object.assign(patterns[at], { estimatedLow: low, estimatedHigh: high }));
  if (settings.model === 'library' && resolution === 'patterns') allowForBiology(patterns, profile, rates);
  const level = holding(methylation, profile.methylation());
  return {
    sites: observations.sites,
    fragments: observations.fragments,
    completeFragments: observations.completeFragments,
    patterns,
    siteMethylation,
    methylation,
    // A learned gain or loss may be chemistry after all, so it widens the interval.
    methylationLow: Math.max(0, level.low - (rates.gain.value || 0) * (1 - methylation)),
    methylationHigh: Math.min(
      1,
      level.high / (1 - (rates.loss.source === 'given' ? 0 : Math.max(0, rates.loss.value - CHEMISTRY.loss) || 0)),
    ),
    logLikelihood: logLikelihood(observations, model, fit.fitted),
    optimalityGap: fit.gap,
    converged: fit.converged,
    phased: resolution !== 'sites',
    resolution,
    ...rates,
    lossSeen,
    supportedMass,
    unassignedShare,
    ...measures,
    warnings,
  };
}
