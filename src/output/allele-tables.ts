// The tables that `--variants` adds.
import { Table, type RowOf } from './table.js';
import { COUNTS, KEYS, PATTERNS, shareColumns } from './tables.js';

const VARIANT = {
  ...KEYS,
  chrom: ['text', 'The contig.'],
  position: ['integer', 'Position of the variant, 1-based as in the VCF.'],
  ref: ['name', 'The reference base.'],
  alt: ['name', 'The other base.'],
} as const;
const ALLELE = { ...VARIANT, allele: ['name', 'The base of this allele: `ref` or `alt` of the same row.'] } as const;

export const ALLELES = new Table('alleles.tsv', 'region and variant, with `--variants`', {
  ...VARIANT,
  status: ['name', '`ok`, or [why the alleles are not compared](alleles.md#status).'],
  ref_fragments: ['integer', 'Fragments used that show the reference allele.'],
  alt_fragments: ['integer', 'Those that show the other.'],
  ref_methylation: ['number', 'Mean level of the reference allele, corrected for errors.'],
  alt_methylation: ['number', 'That of the other.'],
  difference: ['number', '`alt_methylation` less `ref_methylation`.'],
  difference_low: ['number', 'Lower end of its 95% interval.'],
  difference_high: ['number', 'Upper end of its 95% interval.'],
  p: ['number', 'P-value of the difference, counting molecules.'],
  q: ['number', "False discovery rate among the sample's variants."],
  ref_molecules: ['number', "The reference allele's share of the region's `molecules`."],
  alt_molecules: ['number', "The other's."],
  ref_resolution: ['text', "The `resolution` of the reference allele's patterns."],
  alt_resolution: ['text', "That of the other's."],
  ...shareColumns('ref_unmethylated_share', "As in regions.tsv, among the reference allele's molecules."),
  ...shareColumns('ref_methylated_share', 'Likewise.'),
  ...shareColumns('ref_mixed_share', 'Likewise.'),
  ...shareColumns('alt_unmethylated_share', "The same among the other allele's."),
  ...shareColumns('alt_methylated_share', 'Likewise.'),
  ...shareColumns('alt_mixed_share', 'Likewise.'),
} as const);

export const ALLELE_PATTERNS = new Table(
  'allele_patterns.tsv',
  'pattern of each allele of a variant whose status is `ok`',
  {
    ...ALLELE,
    ...PATTERNS.columns,
  } as const,
);

export const ALLELE_COUNTS = new Table('allele_counts.tsv', 'observed pattern of each allele, partial ones too', {
  ...ALLELE,
  pattern: COUNTS.columns.pattern,
  count: COUNTS.columns.count,
} as const);

export type AlleleRow = RowOf<typeof ALLELES.columns>;
export type AllelePatternRow = RowOf<typeof ALLELE_PATTERNS.columns>;
