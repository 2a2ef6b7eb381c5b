// Methylation, entropy and epialleles of one sample, as if it had been converted like the others. They hold for any truth.
import { mean } from '../../base/summaries.js';
import { bitAt } from '../../estimate/bits.js';
import { createErrorModel } from '../../estimate/error-model.js';
import { visitCompletedRows } from '../../estimate/heterogeneity/completed-rows.js';
import { EpialleleTally, WINDOW } from '../../estimate/heterogeneity/epialleles.js';
import { unbiasedIndicators } from '../../estimate/heterogeneity/indicators.js';
import type { Observations } from '../../estimate/observations.js';
import type { Settings } from '../../estimate/options.js';
import type { WeightedPattern } from '../../estimate/pattern-set.js';
import type { Measurement } from '../statistics/difference.js';
import { levelledErrors, type Batch } from './batch.js';
import type { MemberFit } from './types.js';

/** Fewer fragments cannot show the disorder of 16 states, even with a correction. */
const LEAST_COVERAGE = 10;

/** The mean of the sites' levels, and the variance between the levels of whole fragments. */
function methylationOf(
  { bits, called, counts, fragments, rows, sites, words }: Observations,
  indicators: Float64Array,
) {
  const [levels, depths] = [new Float64Array(sites), new Float64Array(sites)];
  let [first, second] = [0, 0];
  for (let row = 0; row < rows; row++) {
    let [level, calls] = [0, 0];
    for (let site = 0; site < sites; site++) {
      if (bitAt(called, row * words, site) === 0) continue;
      const indicator = indicators[2 * site + bitAt(bits, row * words, site)];
      levels[site] += counts[row] * indicator;
      depths[site] += counts[row];
      level += indicator;
      calls++;
    }
    first += (counts[row] / fragments) * (level / calls);
    second += (counts[row] / fragments) * (level / calls) ** 2;
  }
  const known = Array.from(levels, (level, site) => level / depths[site]).filter((level) => !Number.isNaN(level));
  return { value: mean(known), spread: Math.max(0, second - first ** 2) };
}

/** As in regions.tsv, plus Miller and Madow's `bias`: few molecules miss rare states, and would look more orderly. */
function entropyOf(frequencies: Float64Array, molecules: number) {
  let [first, second, states] = [0, 0, 0];
  for (const frequency of frequencies.filter((value) => value > 0)) {
    first -= frequency * Math.log2(frequency);
    second += frequency * Math.log2(frequency) ** 2;
    states += Math.min(1, frequency * molecules);
  }
  const bias = (states - 1) / (2 * molecules * Math.LN2) / WINDOW;
  return { value: first / WINDOW + bias, spread: Math.max(0, second - first ** 2) / WINDOW ** 2, bias };
}

export const shareOf = (value: number, slack: number): Measurement => ({ value, spread: value * (1 - value), slack });

/** Gaps in the fragments are filled from `donors`. */
export function levelsOf(
  observations: Observations,
  settings: Settings,
  batch: Batch,
  molecules: number,
  donors: readonly WeightedPattern[],
): Pick<MemberFit, 'methylation' | 'entropy' | 'epialleles'> {
  // The errors of the sites are independent, so a mean over the region has less of them.
  const [levelled, meanDoubted, siteDoubted] = [0, 1 / Math.sqrt(observations.sites), 1].map((siteErrors) =>
    unbiasedIndicators(levelledErrors(settings, batch, siteErrors)),
  );
  const level = methylationOf(observations, levelled);
  const methylation = { ...level, slack: methylationOf(observations, meanDoubted).value - level.value };

  const tally = new EpialleleTally(observations.sites);
  visitCompletedRows(observations, createErrorModel(settings.epsilon, settings.eta, settings.loss), donors, tally.add);
  // With no least coverage, every window keeps its place, and one without fragments is NaN.
  const [windows, meanMoved, siteMoved] = [levelled, meanDoubted, siteDoubted].map((indicators) =>
    tally.frequencies(indicators, 0),
  );
  if (windows.every(([first]) => Number.isNaN(first))) return { methylation };
  const entropy = tally.coverages.map((coverage, at) => {
    if (coverage < Math.min(LEAST_COVERAGE, observations.fragments / 2)) return undefined;
    // Only this share of the molecules shows the window.
    const share = coverage / observations.fragments;
    const [own, moved] = [windows, meanMoved].map((each) => entropyOf(each[at], share * molecules));
    return { value: own.value, spread: own.spread / share, slack: moved.value - own.value - own.bias };
  });
  return {
    methylation,
    entropy: entropy.some(Boolean) ? entropy : undefined,
    epialleles: windows.flatMap((frequencies, at) =>
      Array.from(frequencies, (value, state) => shareOf(value, siteMoved[at][state] - value)),
    ),
  };
}
