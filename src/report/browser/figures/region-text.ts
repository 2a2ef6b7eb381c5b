// The words that the figures of one region share.
import { counted } from '../../../base/text.js';
import type { MoleculeClass } from '../../../estimate/classes.js';
import { resolutionOf } from '../../../output/resolution.js';
import type { PatternRow, RegionRow } from '../../../output/tables.js';
import { hasPatternEstimate, type RegionResult } from '../content/results.js';
import { formatCount, formatPercent, formatShare, present, shortened } from '../format.js';

export const STATUS_MEANINGS: Record<string, string | undefined> = {
  no_reads: 'No fragment calls a CpG of this region.',
  no_cpg: 'The region has no CpG site to make a pattern of.',
  low_coverage: 'There are too few fragments for an estimate, so nothing is corrected for errors.',
  not_converted: 'The DNA does not look bisulphite-converted, so no methylation is given.',
  not_converged: 'The estimate did not reach the optimum, and may be wrong.',
};

export const subjectOf = ({ sample, region }: { sample: string; region: string }): string[] => [sample, region];

export const shareText = (row: RegionRow, kind: MoleculeClass): string =>
  formatShare(row[`${kind}_share`], row[`${kind}_share_low`], row[`${kind}_share_high`]);

/** What a reader must know before looking at a region's patterns. */
export function cautionsOf(row: RegionRow): string[] {
  return present([
    STATUS_MEANINGS[row.status],
    resolutionOf(row) === 'diffuse' &&
      'The region is diffuse: a few patterns do not describe it, so use its three shares and its levels.',
    resolutionOf(row) === 'sites' &&
      'The fragments are too short to tell which states lie on one molecule: single sites are estimated, whole patterns are not.',
    row.unassigned_share >= 0.001 &&
      `${formatPercent(row.unassigned_share)} of the fragments are like no supported pattern.`,
    hasPatternEstimate(row) &&
      row.complete_fragments === 0 &&
      'No fragment calls every site, so no pattern is observed whole.',
  ]);
}

/** The cautions, and which fragments each kind of frequency rests on. */
export function frequencyNotes({ row }: RegionResult): string[] {
  const { fragments, complete_fragments: complete } = row;
  const isPartial = complete > 0 && complete < fragments;
  return present([
    ...cautionsOf(row),
    isPartial && `Observed frequencies are of the ${counted(complete, 'complete fragment')}.`,
    isPartial && hasPatternEstimate(row) && `Estimates use all ${formatCount(fragments)}, partial ones too.`,
  ]);
}

export function describePattern({ pattern, count, observed, estimated, spurious, supported }: PatternRow): string {
  return present([
    `m${shortened(pattern, 60)}: ${counted(count, 'fragment')}`,
    !Number.isNaN(observed) && `observed ${formatPercent(observed)}`,
    !Number.isNaN(estimated) && `estimated ${formatPercent(estimated)}`,
    spurious === true && 'spurious',
    supported === true && 'supported',
  ]).join(', ');
}
