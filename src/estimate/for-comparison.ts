// What comparisons of samples and of alleles may use of the estimator.
import type { PatternCount } from '../base/pattern-counts.js';
import { withinUnit } from '../base/summaries.js';
import { withScratch } from './arrays.js';
import { createErrorModel } from './error-model.js';
import { byRate } from './list/library/background.js';
import { fitPatterns, unassignedIn } from './list/support/supported-patterns.js';
import { packObservations, packPattern } from './observations.js';
import { resolveOptions } from './options.js';
import { unbiasedIndicators } from './profile/indicators.js';
import { scoreInterval } from './profile/interval.js';
import { meanLevel } from './profile/levels.js';
import type { EstimateOptions } from './types.js';

export { Responses, type Response } from './profile/responses.js';
export { WINDOW } from './profile/windows.js';

/** `denoised` for a given list of patterns, from their `frequency` as a start. A `learned` rate that is NaN counts as 0. */
export function denoisedOn(
  counts: readonly PatternCount[],
  options: EstimateOptions,
  learned: Record<'loss' | 'gain' | 'chimeras', number>,
  list: readonly { pattern: string; frequency: number }[],
): number[] {
  return withScratch(() => {
    const observations = packObservations(counts);
    const { settings } = resolveOptions(options, observations.sites);
    const start = list.map(({ pattern, frequency }) => ({ pattern: packPattern(pattern), frequency }));
    const rates = byRate((name) => settings[name] ?? (learned[name] || 0));
    const mixture = fitPatterns(observations, settings, rates, start);
    const fitted = new Map(mixture.components.map(({ pattern, frequency }) => [pattern, frequency]));
    const assigned = 1 - unassignedIn(mixture);
    return start.map(({ pattern }) => assigned * (fitted.get(pattern) ?? 0));
  });
}

/** The mean level of some fragments, before and after it is brought within 0 and 1, and how far its interval reaches. */
export function levelOf(
  counts: readonly PatternCount[],
  { epsilon, eta, loss }: { epsilon: number; eta: readonly number[]; loss: number | undefined },
  designEffect: number,
) {
  const indicators = unbiasedIndicators(createErrorModel(epsilon, eta, loss));
  const [{ value: mean, variance, depth }] = meanLevel(packObservations(counts), indicators, designEffect);
  const [level, molecules] = [withinUnit(mean), depth / designEffect];
  const [low, high] = scoreInterval(level, designEffect * variance, molecules);
  return { mean, level, molecules, variance: designEffect * variance, below: level - low, above: high - level };
}
