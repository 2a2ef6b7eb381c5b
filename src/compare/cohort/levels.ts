// Methylation, entropy and epialleles of one sample, as if it had been converted like the others. They hold for any truth.
import type { Observations } from '../../estimate/observations.js';
import type { Settings } from '../../estimate/options.js';
import { completionsOf } from '../../estimate/profile/completion.js';
import { unbiasedIndicators } from '../../estimate/profile/indicators.js';
import { meanLevel } from '../../estimate/profile/levels.js';
import { WINDOW, nearestDistribution, windowsOf } from '../../estimate/profile/windows.js';
import type { Measurement } from '../statistics/difference.js';
import { levelledErrors, type Batch } from './batch.js';
import type { MemberFit } from './types.js';

/** Fewer fragments cannot show the disorder of 16 states, even with a correction. */
const LEAST_COVERAGE = 10;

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

export function levelsOf(
  observations: Observations,
  settings: Settings,
  batch: Batch,
  molecules: number,
): Pick<MemberFit, 'methylation' | 'entropy' | 'epialleles'> {
  // The errors of the sites are independent, so a mean over the region has less of them.
  const [levelled, meanDoubted, siteDoubted] = [0, 1 / Math.sqrt(observations.sites), 1].map((siteErrors) =>
    unbiasedIndicators(levelledErrors(settings, batch, siteErrors)),
  );
  const { table } = completionsOf(observations).mended;
  const [[level], [moved]] = [levelled, meanDoubted].map((indicators) => meanLevel(table, indicators, 1));
  const methylation = {
    value: level.value,
    spread: level.variance * table.fragments,
    slack: moved.value - level.value,
  };
  const [windows, meanMoved, siteMoved] = [levelled, meanDoubted, siteDoubted].map((indicators) =>
    windowsOf(table, indicators).map(({ frequencies }) => nearestDistribution(frequencies)),
  );
  if (windows.every(([first]) => Number.isNaN(first))) return { methylation };
  const entropy = windowsOf(table, levelled).map(({ depth: coverage }, at) => {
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
