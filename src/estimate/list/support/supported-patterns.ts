// From the selected patterns to what is reported of them.
import { wilsonInterval } from '../../../base/wilson.js';
import { LONG_SHARE, callsIn, type Observations } from '../../observations.js';
import { designEffectOf, type Settings } from '../../options.js';
import type { WeightedPattern } from '../../pattern-set.js';
import type { Estimate, Rate, Resolution } from '../../types.js';
import { byRate, seenRate, sourceOf, type BackgroundEvents, type RateName } from '../library/background.js';
import { createLibrary, type Background } from '../library/library.js';
import { Mixture } from '../library/mixture.js';
import { fitLibrary, isPlainlyDiffuse, type LibraryFit } from './fit-library.js';
import { intervalsOf } from './intervals.js';
import { vouchingFragments } from './phasing.js';
import { leastFragments } from './support-test.js';

export interface SupportedPattern extends WeightedPattern {
  low: number;
  high: number;
}

export interface Denoised extends Pick<Estimate, 'resolution' | 'lossSeen' | 'unassignedShare'> {
  supported: SupportedPattern[];
  /** At the nominal rates; absent if none is supported. It also holds patterns that the fragments do not show whole. */
  mixture?: Mixture;
  rates: Record<RateName, Rate>;
}

const TOLERANCE = 1e-9;
/** If more than this lies on patterns that the fragments do not show whole, no pattern is supported. */
const MOST_UNPHASED_MASS = 0.25;

/** The maximum-likelihood frequencies of `patterns` alone, at the nominal rates. */
export function fitPatterns(
  observations: Observations,
  settings: Settings,
  background: Background,
  patterns: readonly WeightedPattern[],
): Mixture {
  const library = createLibrary(settings, background, designEffectOf(observations.fragments, settings));
  const mixture = Mixture.of(observations, library, patterns).refitted(TOLERANCE);
  // Chimeras follow the frequencies, so the fit is repeated.
  return library.intact < 1 ? mixture.madeOf(mixture.components).refitted(TOLERANCE) : mixture;
}

/** The share of the fragments that are likelier to be strays than to come from any pattern. */
export const unassignedIn = ({ fitted, observations, stray }: Mixture): number =>
  observations.shares.reduce((total, share, row) => total + (2 * stray[row] > fitted[row] ? share : 0), 0);

/** Selects among `contenders` the patterns that the fragments prove, if a few and a small background describe them. */
export function denoise(
  observations: Observations,
  settings: Settings,
  contenders: readonly WeightedPattern[],
  sample: BackgroundEvents,
): Denoised {
  const ratesFrom = (fit?: LibraryFit): Denoised['rates'] =>
    byRate((name) => {
      if (settings[name] !== undefined) return { value: settings[name], source: 'given' };
      const source = fit ? sourceOf(name, fit.events[name], sample[name]) : 'unknown';
      return { value: fit && source !== 'unknown' ? fit.background[name] : NaN, source };
    });
  // Where the model has failed, what it learned is the region's diversity.
  const failed = (resolution: Resolution): Denoised => ({
    resolution,
    supported: [],
    rates: ratesFrom(),
    lossSeen: NaN,
    unassignedShare: NaN,
  });
  const calls = observations.shares.reduce((sum, share, row) => sum + share * callsIn(observations, row), 0);
  const isLong = settings.model === 'library' && calls >= LONG_SHARE * observations.sites;
  if (isLong && isPlainlyDiffuse(observations, settings)) return failed('diffuse');
  const fit = fitLibrary(observations, settings, contenders, sample);
  if (fit.isDiffuse && isLong) return failed('diffuse');

  // A rate that is only assumed makes the test cautious, but moves no frequency.
  const rates = ratesFrom(fit);
  const mixture = fitPatterns(
    observations,
    settings,
    byRate((name) => rates[name].value || 0),
    fit.patterns,
  );
  const least = leastFragments(mixture.library.designEffect, settings);
  const vouching = vouchingFragments(mixture, settings.model === 'independent');
  const [intervals, unassignedShare] = [intervalsOf(mixture), unassignedIn(mixture)];
  const supported: SupportedPattern[] = [];
  let unphased = 0;
  mixture.components.forEach(({ pattern, frequency }, index) => {
    // The first pattern is taken without a test, so it may rest on a single molecule.
    if (frequency * (1 - fit.strays) * observations.fragments < least) return;
    if (vouching[index] === 0 || vouching[index] < least) {
      if (2 * vouching[index] < frequency * observations.fragments) unphased += frequency;
      return;
    }
    // Molecules may differ from it where few fragments would show that.
    const links =
      observations.rows === observations.completeRows ? Infinity : vouching[index] / mixture.library.designEffect;
    const [low, high] = intervals[index];
    supported.push({
      pattern,
      frequency,
      low: (1 - unassignedShare) * Math.min(low, frequency * wilsonInterval(1, links)[0]),
      high,
    });
  });
  if (unphased > MOST_UNPHASED_MASS)
    return failed(isLong && 2 * observations.completeFragments > observations.fragments ? 'diffuse' : 'sites');
  if (fit.isDiffuse || supported.length === 0) return failed('diffuse');
  return {
    resolution: 'patterns',
    supported,
    mixture,
    rates,
    lossSeen: seenRate('loss', fit.events.loss),
    unassignedShare,
  };
}
