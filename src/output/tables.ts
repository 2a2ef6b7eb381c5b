import { Table } from './table.js';
import type { RowOf } from './table.js';

export const KEYS = {
  sample: ['name', 'The sample: `--sample`, or else the name of the input file.', 'key'],
  region: ['name', 'The region, as the BED names it. A window adds `_w` and the number of its first CpG.', 'key'],
} as const;

/** The two ends of the 95% interval of a column, which came after the first release. */
export function endsOf<Name extends string>(name: Name) {
  const end = (side: string) => ['number', `${side} end of the 95% interval of \`${name}\`.`, 'later'] as const;
  return { [`${name}_low`]: end('Lower'), [`${name}_high`]: end('Upper') } as Record<
    `${Name}_${'low' | 'high'}`,
    ReturnType<typeof end>
  >;
}

/** A share of the molecules, and its interval. */
export const shareColumns = <Name extends string>(name: Name, description: string) => ({
  ...({ [name]: ['number', description, 'later'] as const } as Record<Name, readonly ['number', string, 'later']>),
  ...endsOf(name),
});

export const REGIONS = new Table('regions.tsv', 'region', {
  ...KEYS,
  chrom: ['text', 'The contig, as the BED spells it.'],
  start: ['integer', 'Start of the region, 0-based.'],
  end: ['integer', 'End of the region, exclusive.'],
  status: ['name', '`ok`, `no_reads`, `no_cpg`, `low_coverage`, `not_converted` or `not_converged`.'],
  sites: ['integer', 'CpG sites in the pattern.'],
  fragments: ['integer', 'Fragments used: converted, and with at least one site of the pattern called.'],
  complete_fragments: ['integer', 'Those with every site called.'],
  top_fragments: ['integer', 'Fragments used from the top strand.'],
  bottom_fragments: ['integer', 'Fragments used from the bottom strand.'],
  unconverted_fragments: ['integer', 'Fragments that call a site but were dropped as unconverted.'],
  epsilon: ['number', 'Non-conversion rate ε.'],
  epsilon_low: ['number', 'Lower end of its 95% interval.'],
  epsilon_high: ['number', 'Upper end of its 95% interval.'],
  epsilon_source: ['name', '`given`, `control`, `region` or `sample`.'],
  eta: ['number', 'Sequencing error η, averaged over the sites in the pattern.'],
  observed_patterns: ['integer', 'Distinct complete patterns observed.'],
  spurious_patterns: ['integer', 'Those whose estimate is exactly 0.'],
  methylation_observed: ['number', 'Mean of `observed` over the sites in the pattern that have a call.'],
  methylation: ['number', 'Mean of `estimated` over the same sites.'],
  log_likelihood: ['likelihood', 'Log-likelihood of the estimate.'],
  optimality_gap: ['number', 'This times `fragments` bounds the log-likelihood still to be had.'],
  converged: ['boolean', 'Whether the gap is within the tolerance.'],
  supported_patterns: ['integer', 'Patterns that errors of the other supported ones cannot explain.'],
  supported_mass: ['number', 'Share of `estimated` on supported patterns.'],
  entropy: ['number', 'Methylation entropy, corrected for errors.'],
  epipolymorphism: ['number', 'Epipolymorphism, corrected for errors.'],
  pdr: [
    'number',
    'Proportion of discordant reads, corrected for errors. It is lower in shorter fragments, so compare only like with like.',
  ],
  mhl: ['number', 'Methylation haplotype load, corrected for errors.'],
  molecules: ['number', 'Effective number of independent templates behind `fragments`.', 'later'],
  molecules_source: [
    'text',
    '`given`, `umi`, `region`, `sample`, or `unknown`: each fragment then counts as a molecule.',
    'later',
  ],
  epsilon_spread: ['number', 'Coefficient of variation of ε between positions.', 'later'],
  loss: ['number', 'Share of methylated sites that are lost: converted, or unmethylated here and there.', 'later'],
  gain: ['number', 'Share of unmethylated sites that read as methylated here and there, beyond ε and η.', 'later'],
  loss_source: [
    'text',
    '`given` or `control`: a known error. `region` or `sample`: learned background. Or `unknown`.',
    'later',
  ],
  chimeras: ['number', 'Share of the products that switched template within the insert.', 'later'],
  methylation_low: ['number', 'Lower end of the 95% interval of `methylation`.', 'later'],
  methylation_high: ['number', 'Upper end of that interval.', 'later'],
  resolution: [
    'text',
    'What is known of whole patterns. `patterns`: a few, in `denoised`. `diffuse`: too many to list, so use the shares and levels.tsv. `sites`: the fragments do not link the sites.',
    'later',
  ],
  chimeras_source: ['text', '`given`, `region`, `sample` or `unknown`.', 'later'],
  insert_start: ['integer', 'Start of the part between the primers.', 'later'],
  insert_end: ['integer', 'Its end.', 'later'],
  low_quality_sites: [
    'integer',
    'CpGs at which so many bases fail the quality filter that their levels cannot be trusted.',
    'later',
  ],
  dropped_reads: [
    'integer',
    'Reads that the filters took from the region. A window has those of its whole region.',
    'later',
  ],
  dropped_reason: ['text', 'The commonest reason for that, as run.json names it.', 'later'],
  dropped_methylation: [
    'number',
    'Share methylated among the calls of those dropped for a flag or for mapping quality.',
    'later',
  ],
  loss_seen: [
    'number',
    'The loss that the region shows by itself, whatever is given or borrowed; `NA` if it is too thin.',
    'later',
  ],
  family_size: [
    'number',
    'With `--umi`, the mean number of fragments in a family. Each family counts as one of `fragments`.',
    'later',
  ],
  saturation: ['number', 'With `--umi`, the share of sequenced fragments that only repeat a molecule.', 'later'],
  ...shareColumns(
    'unmethylated_share',
    'Share of molecules with at most a quarter of their sites methylated; see `--classes`. `NA` where fragments are too short to show it.',
  ),
  ...shareColumns('methylated_share', 'The same with at least three quarters.'),
  ...shareColumns('mixed_share', 'The rest.'),
  ...endsOf('entropy'),
  ...endsOf('epipolymorphism'),
  ...endsOf('pdr'),
  ...endsOf('mhl'),
  unassigned_share: [
    'number',
    'Share of the fragments that are like no supported pattern. With `denoised` it sums to 1.',
    'later',
  ],
  flanked_loss: [
    'number',
    'Among sites between two methylated ones, the share that is unmethylated beyond known errors. Chemistry or biology.',
    'later',
  ],
  flanked_calls: ['number', 'The calls of such sites, in molecules.', 'later'],
} as const);

export const PATTERNS = new Table('patterns.tsv', 'complete pattern that is observed, estimated above 0 or supported', {
  ...KEYS,
  pattern: ['pattern', '`m`, then a digit for each site along the reference: 1 is methylated.'],
  count: ['integer', 'Complete fragments that show it.'],
  observed: ['number', '`count` over `complete_fragments`.'],
  estimated: ['number', 'Maximum-likelihood frequency, from partial fragments too.'],
  spurious: ['boolean', 'Observed, yet estimated at exactly 0.'],
  supported: [
    'boolean',
    'Seen too often to be errors of the other supported patterns. Only where `resolution` is `patterns`, unless `--model independent`.',
  ],
  denoised: [
    'number',
    'Frequency refitted on the supported patterns, and on any that partial fragments do not quite show whole.',
  ],
  denoised_low: ['number', 'Lower end of its 95% interval, for a supported pattern where `resolution` is `patterns`.'],
  denoised_high: ['number', 'Upper end of its 95% interval, for a supported pattern where `resolution` is `patterns`.'],
  expected: ['number', 'The `count` that the other supported patterns and the errors predict.', 'later'],
  ...endsOf('estimated'),
} as const);

export const SITES = new Table('sites.tsv', 'CpG', {
  ...KEYS,
  chrom: ['text', 'The contig.'],
  start: ['integer', 'Position of the C, 0-based.'],
  end: ['integer', 'Position behind the G.'],
  in_pattern: ['boolean', 'Whether the site has a place in the patterns.'],
  methylated: ['integer', 'Converted fragments, of both strands, that call it methylated.'],
  unmethylated: ['integer', 'Those that call it unmethylated.'],
  eta: ['number', 'Sequencing error η at this site.'],
  observed: ['number', 'Share of its calls that are methylated.'],
  estimated: ['number', 'Share methylated in the estimated distribution.'],
  low_quality: [
    'integer',
    'Converted fragments that leave it uncalled for low base quality. From 30% of all, its level cannot be trusted.',
    'later',
  ],
  reason: [
    'text',
    'Why it is not in the pattern: `excluded`, `variant`, `low_coverage`, or `selective`: missing in one kind of molecule, so that its level is biased.',
    'later',
  ],
  ...endsOf('estimated'),
} as const);

export const LEVELS = new Table('levels.tsv', 'region and number of methylated sites', {
  ...KEYS,
  methylated_sites: ['integer', 'From 0 to the sites in the pattern.'],
  count: ['integer', 'Complete fragments that show so many.'],
  observed: ['number', '`count` over `complete_fragments`.'],
  estimated: [
    'number',
    'Share of the molecules that have so many, from partial fragments too, and corrected for measured errors.',
  ],
  at_least: ['number', 'The same for so many or more.'],
  at_least_low: ['number', 'Lower end of its 95% interval.'],
  at_least_high: ['number', 'Upper end of its 95% interval.'],
} as const);

export const COUNTS = new Table('counts.tsv', 'observed pattern, partial ones too', {
  ...KEYS,
  pattern: ['pattern', 'As in patterns.tsv, with `-` for an uncalled site.'],
  count: ['integer', 'Fragments that show it.'],
} as const);

export const FRAGMENTS = new Table('fragments.tsv.gz', 'fragment that calls a site, with `--fragments`', {
  sample: KEYS.sample,
  name: ['name', 'The read name.'],
  region: ['name', 'The region, as the BED names it.'],
  strand: ['name', '`top` or `bottom`.'],
  start: ['integer', 'Position of the first site of `pattern`.'],
  pattern: [
    'pattern',
    'Its calls at every CpG of the region, before any site is left out or found to be a variant. With `--window`, ' +
      'from its first call to its last.',
  ],
  non_cpg_retained: ['integer', 'Non-CpG cytosines in the insert that were read as C.'],
  non_cpg_converted: ['integer', 'Those read as T.'],
  unconverted: ['boolean', 'Whether it was dropped as unconverted.'],
  allele: [
    'text',
    "Its base at each of the region's variants, between commas, with `.` where it shows neither allele.",
    'later',
  ],
  umi: ['text', 'With `--umi`, a row is a family, under its first read name, and this is its commonest UMI.', 'later'],
  family_size: ['integer', 'The fragments in that family.', 'later'],
} as const);

const EVALUATED = { ...KEYS, statistic: ['name', '`observed`, `estimated` or `denoised`.'] } as const;

export const EVALUATION = new Table('evaluation.tsv', 'region and statistic, from `evaluate`', {
  ...EVALUATED,
  total_variation: ['number', 'Half the sum of the absolute errors.'],
  largest_error: ['number', 'Largest absolute error.'],
  root_mean_square: ['number', 'Root mean square error over the patterns in the truth or the estimate.'],
  false_patterns: ['integer', 'Patterns above 0 whose true frequency is 0.'],
  missed_patterns: ['integer', 'True patterns at 0.'],
} as const);

export const CURVES = new Table('curves.tsv', 'region, statistic and K, from `evaluate`', {
  ...EVALUATED,
  k: ['number', 'A pattern with reads is declared spurious when its statistic is at most K.'],
  tpr: ['number', 'Share declared among the patterns with reads whose true frequency is 0.'],
  fpr: ['number', 'Share declared among the true patterns with reads.'],
} as const);

export const TRUTH = new Table('truth.tsv', 'true pattern, from `simulate`', {
  region: ['name', 'The region.', 'key'],
  pattern: ['pattern', 'As in patterns.tsv.'],
  frequency: ['number', 'Its true frequency.'],
} as const);

export type RegionRow = RowOf<typeof REGIONS.columns>;
export type PatternRow = RowOf<typeof PATTERNS.columns>;
export type LevelRow = RowOf<typeof LEVELS.columns>;
export type SiteRow = RowOf<typeof SITES.columns>;

/** The tables that an estimated sample of any release has. */
export const FIRST_TABLES = [REGIONS, PATTERNS, SITES, COUNTS];
/** Those that it has now. `extract` writes no patterns and no levels. */
export const SAMPLE_TABLES = { regions: REGIONS, patterns: PATTERNS, sites: SITES, counts: COUNTS, levels: LEVELS };
export type TableName = keyof typeof SAMPLE_TABLES;
export const tableNames = Object.keys(SAMPLE_TABLES) as TableName[];

/** Identifies a region of a sample. Neither name can hold a line end. */
export const regionKey = ({ sample, region }: { sample: string; region: string }): string => `${sample}\n${region}`;
