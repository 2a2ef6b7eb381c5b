import { withinUnit } from '../base/summaries.js';
import type { RegionResult, Tested } from '../compare/comparison.js';
import type { Question } from '../compare/question.js';
import { CLASSES } from '../estimate/classes.js';
import type { ClassDifferenceRow, DifferenceRow, PatternDifferenceRow, SiteDifferenceRow } from './cohort-tables.js';
import { verdictFor } from './evidence.js';

export interface DifferenceRows {
  differences: DifferenceRow[];
  patternDifferences: PatternDifferenceRow[];
  classDifferences: ClassDifferenceRow[];
  siteDifferences: SiteDifferenceRow[];
}

/** For each site of the cohort's spelling of a region. */
export type SitePlaces = ReadonlyMap<string, readonly Pick<SiteDifferenceRow, 'site' | 'chrom' | 'start'>[]>;

/** Correcting errors can take a mean a little beyond what is possible. */
function differenceRow(result: RegionResult, { group, baseline, span = 1 }: Question): DifferenceRow {
  const { combined, composition, entropy, methylation, note, region, resolution, samples, sitePlaces } = result;
  return {
    region,
    group,
    baseline,
    group_samples: samples[1],
    baseline_samples: samples[0],
    methylation_difference: methylation.estimate / span,
    methylation_low: methylation.low / span,
    methylation_high: methylation.high / span,
    methylation_p: methylation.p,
    methylation_q: methylation.q,
    composition_distance: withinUnit(composition.distance) / span,
    composition_p: composition.p,
    composition_q: composition.q,
    entropy_difference: entropy.estimate / span,
    entropy_low: entropy.low / span,
    entropy_high: entropy.high / span,
    entropy_p: entropy.p,
    entropy_q: entropy.q,
    methylation_group: withinUnit(methylation.means[1]),
    methylation_baseline: withinUnit(methylation.means[0]),
    entropy_group: withinUnit(entropy.means[1]),
    entropy_baseline: withinUnit(entropy.means[0]),
    resolution,
    sites: sitePlaces.length,
    note,
    methylation_measured_q: methylation.measuredQ,
    composition_measured_q: composition.measuredQ,
    entropy_measured_q: entropy.measuredQ,
    verdict: verdictFor(combined.q, combined.measuredQ),
    verdict_q: combined.q,
    verdict_measured_q: combined.measuredQ,
  };
}

export function differenceRows(
  results: readonly RegionResult[],
  question: Question,
  places: SitePlaces,
): DifferenceRows {
  const { group, baseline, span = 1 } = question;
  const shareRow = (region: string, pattern: string, { estimate, high, low, means, measuredQ, p, q }: Tested) => ({
    region,
    pattern,
    group,
    baseline,
    group_mean: withinUnit(means[1]),
    baseline_mean: withinUnit(means[0]),
    difference: estimate / span,
    difference_low: low / span,
    difference_high: high / span,
    p,
    q,
    measured_q: measuredQ,
  });
  return {
    differences: results.map((result) => differenceRow(result, question)),
    patternDifferences: results.flatMap(({ region, patterns, patternNames }) =>
      patterns.map((tested, at) => shareRow(region, patternNames[at], tested)),
    ),
    classDifferences: results.flatMap(({ region, classes }) =>
      classes.map((tested, at) => shareRow(region, CLASSES[at], tested)),
    ),
    siteDifferences: results.flatMap(({ region, sites, sitePlaces }) => {
      const own = places.get(region) ?? [];
      return sitePlaces.map((place, at) => ({
        ...shareRow(region, `${'-'.repeat(place)}1`.padEnd(own.length, '-'), sites[at]),
        ...own[place],
      }));
    }),
  };
}
