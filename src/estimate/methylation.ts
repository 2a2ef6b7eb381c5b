// Site levels, and the interval of their mean.
import { wilsonInterval } from '../wilson.js';
import { floats } from './arrays.js';
import { bitAt } from './bits.js';
import type { ErrorModel } from './error-model.js';
import { unbiasedIndicators } from './heterogeneity/indicators.js';
import { designEffectOf, type Background } from './library/library.js';
import { neverCalled, type Observations } from './observations.js';
import type { Settings } from './options.js';
import type { PatternSet } from './pattern-set.js';

/** The marginals of a distribution; NaN at a site that no fragment calls. */
export function siteLevels(
  observations: Observations,
  { bits, words }: PatternSet,
  frequencies: Float64Array,
): number[] {
  const { sites } = observations;
  const sums = floats(sites);
  frequencies.forEach((frequency, column) => {
    if (frequency > 0)
      for (let site = 0; site < sites; site++) sums[site] += frequency * bitAt(bits, column * words, site);
  });
  const uncalled = neverCalled(observations);
  return Array.from(sums, (sum, site) => (bitAt(uncalled, 0, site) === 1 ? NaN : Math.min(sum, 1)));
}

/**
 * The 95% interval of the mean of `levels`. Sites of one molecule go together, so the variance is that between whole
 * fragments. Learned background may be error or not, so the interval reaches as far as either reading would.
 */
export function methylationInterval(
  observations: Observations,
  model: ErrorModel,
  settings: Settings,
  { loss, gain }: Background,
  levels: readonly number[],
  mean: number,
): [low: number, high: number] {
  const { bits, called, counts, fragments, rows, sites, words } = observations;
  const indicators = unbiasedIndicators(model);
  const depths = floats(sites);
  for (let row = 0; row < rows; row++)
    for (let site = 0; site < sites; site++) depths[site] += counts[row] * bitAt(called, row * words, site);
  const known = depths.filter((depth) => depth > 0);
  let sampling = 0;
  for (let row = 0; row < rows; row++) {
    let influence = 0;
    for (let site = 0; site < sites; site++) {
      if (bitAt(called, row * words, site) === 1)
        influence += (indicators[2 * site + bitAt(bits, row * words, site)] - levels[site]) / depths[site];
    }
    sampling += counts[row] * (influence / known.length) ** 2;
  }
  const designEffect = designEffectOf(fragments, settings);
  const variance =
    designEffect * sampling + ((1 - mean) * settings.epsilon * (settings.epsilonSpread ?? 0)) ** 2 / known.length;
  const [low, high] = wilsonInterval(mean, (mean * (1 - mean)) / variance || Infinity);
  // However alike the molecules that were drawn, a few in a hundred may be of a kind that was not.
  const [, unseen] = wilsonInterval(0, known.reduce((sum, depth) => sum + depth) / known.length / designEffect);
  const learnedLoss = settings.loss === undefined ? loss : 0;
  return [
    Math.max(0, Math.min(low, mean * (1 - unseen)) - gain * (1 - mean)),
    Math.min(1, Math.max(high, mean + unseen * (1 - mean)) / (1 - learnedLoss)),
  ];
}
