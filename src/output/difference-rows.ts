import { withinUnit } from '../base/summaries.js';
import type { RegionDifference } from '../compare/comparison.js';
import type { DifferenceRow, PatternDifferenceRow } from './cohort-tables.js';

type Groups = Pick<DifferenceRow, 'group' | 'baseline'>;

/** Correcting errors can take a mean a little beyond what is possible. */
export function differenceRow(result: RegionDifference, groups: Groups): DifferenceRow {
  const { composition, entropy, methylation, note, region, resolution, samples, sites } = result;
  return {
    region,
    ...groups,
    group_samples: samples[1],
    baseline_samples: samples[0],
    methylation_difference: methylation.estimate,
    methylation_low: methylation.low,
    methylation_high: methylation.high,
    methylation_p: methylation.p,
    methylation_q: methylation.q,
    composition_distance: withinUnit(composition.distance),
    composition_p: composition.p,
    composition_q: composition.q,
    entropy_difference: entropy.estimate,
    entropy_low: entropy.low,
    entropy_high: entropy.high,
    entropy_p: entropy.p,
    entropy_q: entropy.q,
    methylation_group: withinUnit(methylation.means[1]),
    methylation_baseline: withinUnit(methylation.means[0]),
    entropy_group: withinUnit(entropy.means[1]),
    entropy_baseline: withinUnit(entropy.means[0]),
    resolution,
    sites,
    note,
  };
}

export const patternDifferenceRows = ({ patterns, region }: RegionDifference, groups: Groups): PatternDifferenceRow[] =>
  patterns.map(({ pattern, difference: { estimate, high, low, means, p, q } }) => ({
    region,
    pattern,
    ...groups,
    group_mean: means[1],
    baseline_mean: means[0],
    difference: estimate,
    difference_low: low,
    difference_high: high,
    p,
    q,
  }));
