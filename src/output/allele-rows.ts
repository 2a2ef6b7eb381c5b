import { countFragments } from '../base/pattern-counts.js';
import type { AlleleComparison } from '../compare/alleles.js';
import { qValues } from '../compare/statistics/false-discovery.js';
import type { Estimate } from '../estimate/types.js';
import { sixDigits, type RegionCounts, type VariantCounts } from '../extract/region-counts.js';
import { ALLELE_COUNTS, ALLELE_PATTERNS, type AlleleRow } from './allele-tables.js';
import { shareCells } from './profile-cells.js';
import { patternRows, type VariantText } from './rows.js';

export interface VariantEstimate {
  comparison: AlleleComparison | undefined;
  /** Of the reference allele, and of the other. */
  estimates: Estimate[];
}

/** An allele's share of the region's molecules. */
export const moleculesOf = (region: RegionCounts, allele: RegionCounts['patterns']): number =>
  (region.molecules.value * countFragments(allele)) / countFragments(region.patterns);

export function formatVariant(region: RegionCounts, variant: VariantCounts, result?: VariantEstimate): VariantText {
  const { ref, alt, status, patterns } = variant;
  const key = {
    sample: region.sample,
    region: region.name,
    chrom: region.chrom,
    position: variant.position + 1,
    ref,
    alt,
  };
  const { comparison, estimates = [] } = result ?? {};
  const row = {
    ...key,
    status,
    ref_fragments: countFragments(patterns[0]),
    alt_fragments: countFragments(patterns[1]),
    ref_methylation: comparison?.methylation[0] ?? NaN,
    alt_methylation: comparison?.methylation[1] ?? NaN,
    difference: comparison?.difference ?? NaN,
    difference_low: comparison?.low ?? NaN,
    difference_high: comparison?.high ?? NaN,
    // Rounded as the table has it, so that joined shards give the same q.
    p: sixDigits(comparison?.p ?? NaN),
    q: NaN,
    ref_molecules: Math.round(moleculesOf(region, patterns[0])),
    alt_molecules: Math.round(moleculesOf(region, patterns[1])),
    ref_resolution: estimates.at(0)?.resolution,
    alt_resolution: estimates.at(1)?.resolution,
    ...shareCells('ref_', estimates.at(0)?.shares),
    ...shareCells('alt_', estimates.at(1)?.shares),
  };
  const bases = [ref, alt];
  return {
    row,
    patterns: ALLELE_PATTERNS.formatAll(
      estimates.flatMap((estimate, at) =>
        patternRows(region, estimate).map((line) => ({ ...line, ...key, allele: bases[at] })),
      ),
    ),
    counts: ALLELE_COUNTS.formatAll(
      patterns.flatMap((counts, at) => counts.map((line) => ({ ...line, ...key, allele: bases[at] }))),
    ),
  };
}

/** All rows of one sample, with their q. */
export function withQValues(rows: readonly AlleleRow[]): AlleleRow[] {
  const adjusted = qValues(rows.map(({ p }) => p));
  return rows.map((row, at) => ({ ...row, q: adjusted[at] }));
}
