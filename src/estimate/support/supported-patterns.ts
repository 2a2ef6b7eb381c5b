// From the selected patterns to what is reported of them.
import { wilsonInterval } from '../../base/wilson.js';
import { bitAt } from '../bits.js';
import { excessRatio } from '../deviance.js';
import { createLibrary, designEffectOf, type Background } from '../library/library.js';
import { Mixture, type Component } from '../library/mixture.js';
import { callsIn, type Observations } from '../observations.js';
import type { Settings } from '../options.js';
import type { WeightedPattern } from '../pattern-set.js';
import type { Resolution } from '../types.js';
import type { LibraryFit } from './fit-library.js';
import { intervalsOf } from './intervals.js';
import { vouchingFragments } from './phasing.js';
import { leastFragments } from './support-test.js';

export interface SupportedPattern extends WeightedPattern {
  low: number;
  high: number;
}

export interface Denoised {
  supported: SupportedPattern[];
  /** At the nominal rates. It also holds patterns that pass the test, but that the fragments do not show whole. */
  mixture: Mixture;
  resolution: Resolution;
}

const TOLERANCE = 1e-9;
/** Chimeras follow the frequencies, so the fit is repeated. */
const CHIMERA_ROUNDS = 2;
/** If more than this lies on patterns that the fragments do not show whole, no pattern is supported. */
const MOST_UNPHASED_MASS = 0.25;
/** Fragments that call this share of the sites are long enough; it is the diversity that leaves them unlinked. */
const LONG_FRAGMENTS = 0.75;
/** A site stands out if it errs over twice as often as expected, by this log-likelihood ratio. */
const USUAL_EXCESS = 2;
const STANDING_OUT = 2;

/** The maximum-likelihood frequencies of `patterns` alone, at the nominal rates. */
export function fitPatterns(
  observations: Observations,
  settings: Settings,
  background: Background,
  patterns: readonly WeightedPattern[],
): Mixture {
  const library = createLibrary(settings, background, designEffectOf(observations.fragments, settings));
  let mixture = Mixture.of(observations, library, patterns).refitted(TOLERANCE);
  for (let round = 1; round < CHIMERA_ROUNDS && library.intact < 1; round++)
    mixture = mixture.madeOf(mixture.components).refitted(TOLERANCE);
  return mixture;
}

/** The share of a component's fragments that may be of patterns too rare to pass: the excess at sites that stand out. */
function hiddenShare(component: Component, mixture: Mixture): number {
  const { designEffect, errors } = mixture.library;
  const calls = mixture.callsOf(component);
  let hidden = 0;
  for (let site = 0; site < mixture.observations.sites; site++) {
    const own = 2 * site + bitAt(component.pattern, 0, site);
    const [dissent, expected] = [calls[own ^ 1], (calls[own] + calls[own ^ 1]) * (1 - errors.match[own])];
    if (excessRatio(dissent, USUAL_EXCESS * expected, 0) > STANDING_OUT * designEffect) hidden += dissent - expected;
  }
  return Math.min(hidden / (component.frequency * mixture.observations.fragments), 1);
}

export function denoise(observations: Observations, settings: Settings, fit: LibraryFit): Denoised {
  const { background, isDiffuse, strays } = fit;
  const mixture = fitPatterns(observations, settings, background, fit.patterns);
  const least = leastFragments(mixture.library.designEffect, settings);
  const isComplete = observations.rows === observations.completeRows;
  const vouching = vouchingFragments(mixture, settings.model === 'independent');
  const intervals = intervalsOf(mixture);
  const supported: SupportedPattern[] = [];
  let unphased = 0;
  mixture.components.forEach((component, index) => {
    const { pattern, frequency } = component;
    // The first pattern is taken without a test, so it may rest on a single molecule.
    if (frequency * (1 - strays) * observations.fragments < least) return;
    if (vouching[index] === 0 || vouching[index] < least) {
      if (2 * vouching[index] < frequency * observations.fragments) unphased += frequency;
      return;
    }
    // Strays are no part of any pattern. Nor are molecules that differ from it where few fragments would show that.
    const [linked] = wilsonInterval(1, isComplete ? Infinity : vouching[index] / mixture.library.designEffect);
    const hidden = settings.model === 'library' ? hiddenShare(component, mixture) : 0;
    const [low, high] = intervals[index];
    supported.push({ pattern, frequency, low: (1 - strays) * (1 - hidden) * Math.min(low, frequency * linked), high });
  });
  const calls = observations.shares.reduce((sum, share, row) => sum + share * callsIn(observations, row), 0);
  const isLong = settings.model === 'library' && calls >= LONG_FRAGMENTS * observations.sites;
  if (unphased > MOST_UNPHASED_MASS) {
    return {
      supported: [],
      mixture,
      resolution:
        isLong && (isDiffuse || 2 * observations.completeFragments > observations.fragments) ? 'diffuse' : 'sites',
    };
  }
  return { supported, mixture, resolution: isDiffuse || supported.length === 0 ? 'diffuse' : 'patterns' };
}
