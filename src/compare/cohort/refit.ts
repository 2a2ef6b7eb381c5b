// One sample's frequencies of the cohort's patterns, under its own error rates.
import { sum } from '../../base/summaries.js';
import { bitAt } from '../../estimate/bits.js';
import { initialCandidates } from '../../estimate/paper/candidates/initial-candidates.js';
import { changedOrMisread, createErrorModel } from '../../estimate/error-model.js';
import { byRate, noEvents } from '../../estimate/list/library/background.js';
import { learnBackground } from '../../estimate/list/library/learn.js';
import type { Background } from '../../estimate/list/library/library.js';
import { lookAlikesOf } from '../../estimate/list/library/look-alikes.js';
import { fitMaximumLikelihood } from '../../estimate/paper/maximum-likelihood.js';
import type { Observations } from '../../estimate/observations.js';
import { designEffectOf, type Settings } from '../../estimate/options.js';
import type { WeightedPattern } from '../../estimate/pattern-set.js';
import { unbiasedIndicators } from '../../estimate/profile/indicators.js';
import { fitPatterns } from '../../estimate/list/support/supported-patterns.js';
import type { Measurement } from '../statistics/difference.js';
import { USUAL_SPREAD, levelledErrors, type Batch } from './batch.js';
import { shareOf } from './levels.js';
import type { LearnedRates } from './types.js';

/** E max(0, Z): an absent pattern is fitted at this many of its standard errors, since no frequency can be below 0. */
const BOUNDARY_BIAS = 1 / Math.sqrt(2 * Math.PI);
/** Of a skewed rate, such as a log-normal one, about one site in a hundred lies further above the mean. */
const MOST_DEVIATIONS = 4;
/** Where the learning of a rate starts. */
const FIRST_RATE = 0.01;

/** The rates of the sample's own estimate. Those that it lacks, as in format 1, are learned now. */
function memberBackground(
  observations: Observations,
  settings: Settings,
  learned: LearnedRates,
  patterns: readonly WeightedPattern[],
): Background {
  const own = byRate((name) => settings[name] ?? (settings.model === 'library' ? learned[name] : 0));
  if (!Object.values(own).some(Number.isNaN)) return own;
  const known = byRate((name) => (Number.isNaN(own[name]) ? undefined : own[name]));
  const start = byRate((name) => known[name] ?? FIRST_RATE);
  const designEffect = designEffectOf(observations.fragments, settings);
  return learnBackground(observations, designEffect, { ...settings, ...known }, patterns, start, byRate(noEvents))
    .background;
}

export interface DenoisedShare extends Measurement {
  /** The standard deviation of the pattern's look-alikes, from rates that differ between sites. */
  deviation: number;
  /** The patterns that give a notable part of that variance, by their place, with that part. */
  sources: { kind: number; part: number }[];
}

/** As `denoised`: every molecule has one of `patterns`, or differs from it by errors and background. */
export function denoisedShares(
  observations: Observations,
  settings: Settings,
  learned: LearnedRates,
  patterns: readonly WeightedPattern[],
): DenoisedShare[] {
  const background = memberBackground(observations, settings, learned, patterns);
  const uneven = { ...settings, epsilonSpread: settings.epsilonSpread ?? USUAL_SPREAD };
  const { components, library } = fitPatterns(observations, uneven, background, patterns);
  const molecules = observations.fragments / library.designEffect;
  const kindOf = new Map(patterns.map(({ pattern }, kind) => [pattern, kind]));
  return patterns.map(({ pattern }) => {
    const value = components.find((component) => component.pattern === pattern)?.frequency ?? 0;
    const others = components.filter((component) => component.pattern !== pattern);
    const alike = lookAlikesOf(pattern, others, library);
    return {
      value,
      spread: Math.max(0, value * (1 - value)) + alike.frequency,
      slack: BOUNDARY_BIAS * Math.sqrt(alike.frequency / molecules),
      deviation: Math.sqrt(alike.variance),
      sources: others
        .map((source, at) => ({
          kind: kindOf.get(source.pattern) ?? 0,
          part: alike.varianceBySource[at] / alike.variance,
        }))
        .filter(({ part }) => part > 0.01),
    };
  });
}

/**
 * Adds to the slack what uneven rates leave in doubt. A site that converts badly gives a pattern in every sample, in
 * proportion to its batch. So the cohort's mean frequency, in deviations, is how bad that site may be, up to a limit.
 * What a pattern may have gained so, its sources may have lost. The samples share their first `listed` patterns.
 */
export function withUnevenRates(
  samples: readonly (DenoisedShare[] | undefined)[],
  listed: number,
): (Measurement[] | undefined)[] {
  const fitted = samples.filter((shares) => shares !== undefined);
  const factors = Array.from({ length: listed }, (_, kind) => {
    const ratio = sum(fitted.map((shares) => shares[kind].value)) / sum(fitted.map((shares) => shares[kind].deviation));
    return Math.min(Math.max(ratio || 1, 1), MOST_DEVIATIONS);
  });
  return samples.map((shares) => {
    const gained = (shares ?? []).map(({ slack, deviation }, kind) => (slack + (factors[kind] ?? 1) * deviation) ** 2);
    const variances = [...gained];
    shares?.forEach(({ sources }, at) => sources.forEach(({ kind, part }) => (variances[kind] += part * gained[at])));
    return shares?.map(({ value, spread }, kind) => ({ value, spread, slack: Math.sqrt(variances[kind]) }));
  });
}

/** The share of complete fragments that have `pattern`, once the errors behind `indicators` are inverted. */
function invertedShare(observations: Observations, indicators: Float64Array, pattern: Int32Array): number {
  const { bits, completeFragments, completeRows, counts, sites, words } = observations;
  let share = 0;
  for (let row = 0; row < completeRows; row++) {
    let part = counts[row] / completeFragments;
    for (let site = 0; site < sites && Math.abs(part) > 1e-12; site++) {
      const methylated = indicators[2 * site + bitAt(bits, row * words, site)];
      part *= bitAt(pattern, 0, site) === 1 ? methylated : 1 - methylated;
    }
    share += part;
  }
  return share;
}

/** As `estimated`: molecules may have any pattern, so the shares sum to less than 1. The batch's background is an error. */
export function estimatedShares(
  observations: Observations,
  settings: Settings,
  batch: Batch,
  patterns: readonly Int32Array[],
): Measurement[] {
  const { epsilon, eta, loss = batch.loss } = settings;
  const model = createErrorModel(changedOrMisread(epsilon, batch.gain), eta, loss);
  const candidates = initialCandidates(observations, model);
  const { frequencies } = fitMaximumLikelihood(observations, model, candidates, 'fast');
  const [levelled, doubted] = [0, 1].map((siteErrors) =>
    unbiasedIndicators(levelledErrors(settings, batch, siteErrors)),
  );
  return patterns.map((pattern) =>
    shareOf(
      frequencies[candidates.patterns.find(pattern)] ?? 0,
      invertedShare(observations, doubted, pattern) - invertedShare(observations, levelled, pattern),
    ),
  );
}
