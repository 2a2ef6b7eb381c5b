// Site levels, and the interval of their mean.
import { Z_95, wilsonInterval } from '../base/wilson.js';
import { floats } from './arrays.js';
import { bitAt } from './bits.js';
import { sumOverCalls, type ErrorModel } from './error-model.js';
import { unbiasedIndicators } from './heterogeneity/indicators.js';
import { designEffectOf, type Background } from './library/library.js';
import { addCalls, neverCalled, type Observations } from './observations.js';
import type { Settings } from './options.js';
import type { PatternSet } from './pattern-set.js';
import { dot, multiplyBy, sum } from './vectors.js';

function addMarginals(sums: Float64Array, bits: Int32Array, words: number, frequencies: Float64Array): void {
  for (let column = 0; column < frequencies.length; column++) {
    for (let site = 0; frequencies[column] > 0 && site < sums.length; site++)
      sums[site] += frequencies[column] * bitAt(bits, column * words, site);
  }
}

/** The marginals of a distribution; NaN at a site that no fragment calls. */
export function siteLevels(
  observations: Observations,
  { bits, words }: PatternSet,
  frequencies: Float64Array,
): number[] {
  const { sites } = observations;
  const sums = floats(sites);
  addMarginals(sums, bits, words, frequencies);
  const uncalled = neverCalled(observations);
  return Array.from(sums, (level, site) => (bitAt(uncalled, 0, site) === 1 ? NaN : Math.min(level, 1)));
}

export interface MeanLevel {
  /** Unbiased, and so not always within 0 to 1. */
  mean: number;
  /** If every fragment were its own molecule. Sites of one molecule go together, so it is that between whole fragments. */
  variance: number;
  /** The sites that some fragment calls, and the mean number of fragments that call one. */
  sites: number;
  depth: number;
}

/** The mean over sites of the corrected share of methylated calls. */
export function meanLevel(observations: Observations, model: ErrorModel): MeanLevel {
  const { bits, called, counts, rows, sites } = observations;
  const indicators = unbiasedIndicators(model);
  const calls = floats(2 * sites);
  addCalls(calls, observations, counts);
  const influences = floats(2 * sites);
  let [levels, known] = [0, 0];
  for (let call = 0; call < calls.length; call += 2) {
    const depth = calls[call] + calls[call + 1];
    if (depth === 0) continue;
    const level = (calls[call] * indicators[call] + calls[call + 1] * indicators[call + 1]) / depth;
    influences[call] = (indicators[call] - level) / depth;
    influences[call + 1] = (indicators[call + 1] - level) / depth;
    levels += level;
    known++;
  }
  const byRow = sumOverCalls(floats(rows), bits, called, influences);
  multiplyBy(byRow, byRow);
  return { mean: levels / known, variance: dot(counts, byRow) / known ** 2, sites: known, depth: sum(calls) / known };
}

/** The 95% interval of `mean`, which is known with `variance` from `molecules`. */
export function levelInterval(mean: number, variance: number, molecules: number): [low: number, high: number] {
  const [low, high] = wilsonInterval(mean, (mean * (1 - mean)) / variance || Infinity);
  // However alike the molecules that were drawn, a few in a hundred may be of a kind that was not.
  const [, unseen] = wilsonInterval(0, molecules);
  return [Math.min(low, mean * (1 - unseen)), Math.max(high, mean + unseen * (1 - mean))];
}

/**
 * The interval of the estimate's mean level. Near 0 and 1 the estimate is biased inwards, so it holds that of the unbiased
 * level too. Learned background may be error or not, so it reaches as far as either reading would.
 */
export function methylationInterval(
  observations: Observations,
  model: ErrorModel,
  settings: Settings,
  { loss, gain }: Background,
  mean: number,
): [low: number, high: number] {
  const { epsilon, epsilonSpread = 0 } = settings;
  const level = meanLevel(observations, model);
  const designEffect = designEffectOf(observations.fragments, settings);
  const variance = designEffect * level.variance + ((1 - mean) * epsilon * epsilonSpread) ** 2 / level.sites;
  const [low, high] = levelInterval(mean, variance, level.depth / designEffect);
  const reach = Z_95 * Math.sqrt(variance);
  return [
    Math.max(0, Math.min(low, level.mean - reach) - gain * (1 - mean)),
    Math.min(1, Math.max(high, level.mean + reach) / (1 - (settings.loss === undefined ? loss : 0))),
  ];
}
