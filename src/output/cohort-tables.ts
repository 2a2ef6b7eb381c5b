// The tables of a cohort and of a comparison.
import { DETECTION_TABLES } from './detection-tables.js';
import { Table, WideTable, type RowOf } from './table.js';

export const SAMPLES = new WideTable('samples.tsv', "sample, followed by the sheet's other columns", {
  sample: ['name', 'The sample.'],
  status: ['name', '`ok`, or `failed` if `study` could not run it.'],
  reads: ['integer', 'All records in its file.'],
  reads_used: ['integer', 'Reads of fragments that call a CpG.'],
  regions_ok: ['integer', 'Regions whose status is `ok`.'],
  fragments: ['number', 'Median over all regions.'],
  molecules: ['number', 'Median over the regions that are `ok` and show it.'],
  conversion: ['number', 'Share of non-CpG cytosines read as T, unconverted fragments included.'],
  epsilon: ['number', 'Non-conversion rate ε of the fragments kept: the median over the regions that are `ok`.'],
  loss: ['number', 'Known loss, or the median over the regions whose resolution is `patterns`.'],
  gain: ['number', 'The same for gain.'],
  chimeras: ['number', 'The same for chimeras.'],
  warnings: ['integer', 'Its warnings in run.json.'],
  outlier: ['boolean', 'Whether it is far worse than the others. It is still compared.'],
  outlier_reason: ['text', 'In what.'],
} as const);

/** The title in samples.tsv of a column of the sheet. */
export const sheetTitle = (title: string): string => (SAMPLES.names.includes(title) ? `sheet_${title}` : title);

const GROUPS = {
  group: ['name', 'The group, or the column of `--trend`.'],
  baseline: ['name', 'The group that it is compared with. For a trend, `per unit`: each difference is then a slope.'],
} as const;

const SITE = {
  site: ['integer', 'Its number in the region, from 1.'],
  chrom: ['text', 'The contig.'],
  start: ['integer', 'Position of the C, 0-based.'],
} as const;

export const DIFFERENCES = new Table('differences.tsv', 'region and group', {
  region: ['name', 'The region.'],
  ...GROUPS,
  group_samples: ['integer', 'Samples of the group that have an estimate here, and with `--pair` a partner that has.'],
  baseline_samples: ['integer', 'The same in the baseline; 0 for a trend.'],
  methylation_difference: [
    'number',
    'Mean methylation as measured, group less baseline, adjusted for pairs and covariates.',
  ],
  methylation_low: ['number', 'Lower end of its 95% interval, which reaches as far as conversion could move it.'],
  methylation_high: ['number', 'Upper end of its 95% interval.'],
  methylation_p: ['number', 'Two-sided p-value. Like all `p` and `q`, it holds whatever the conversion batch.'],
  methylation_q: ['number', "False discovery rate over the group's regions."],
  composition_distance: [
    'number',
    'Share of molecules that would have to change pattern to make the groups alike. Where `note` says so, the mean of that over runs of four sites.',
  ],
  composition_p: ['number', 'P-value for any difference in patterns, runs of four sites or classes.'],
  composition_q: ['number', "False discovery rate over the group's regions."],
  entropy_difference: ['number', 'Methylation entropy, group less baseline.'],
  entropy_low: ['number', 'Lower end of its 95% interval.'],
  entropy_high: ['number', 'Upper end of its 95% interval.'],
  entropy_p: ['number', 'Two-sided p-value.'],
  entropy_q: ['number', "False discovery rate over the group's regions."],
  methylation_group: [
    'number',
    'Plain mean over the individuals of the group. For a trend, the plain line at its highest value.',
  ],
  methylation_baseline: ['number', 'The same in the baseline, or at the lowest value.'],
  entropy_group: ['number', 'Plain mean over the samples of the group.'],
  entropy_baseline: ['number', 'The same in the baseline.'],
  resolution: ['text', '`patterns`, `diffuse` or `sites`, for the compared samples together.'],
  sites: ['integer', 'CpG sites that every compared sample with an estimate has. Only these are compared.'],
  note: ['text', 'Why a value is missing, or what was left out.'],
  methylation_measured_q: ['number', '`methylation_q`, if conversion is taken as equal.', 'later'],
  composition_measured_q: ['number', 'The same for composition.', 'later'],
  entropy_measured_q: ['number', 'The same for entropy.', 'later'],
  verdict: [
    'text',
    '`differs` if `verdict_q` is at most 0.05; `conversion_or_biology` if only `verdict_measured_q` is; else `no_evidence`. `NA` without a test.',
    'later',
  ],
  verdict_q: ['number', 'False discovery rate of one test that combines the three.', 'later'],
  verdict_measured_q: ['number', 'The same, if conversion is taken as equal.', 'later'],
} as const);

const SHARE_DIFFERENCE = {
  ...GROUPS,
  group_mean: ['number', 'Plain mean of its share in the group, as measured: only known errors are corrected.'],
  baseline_mean: ['number', 'The same in the baseline.'],
  difference: ['number', 'Group less baseline, adjusted for pairs and covariates.'],
  difference_low: ['number', 'Lower end of its 95% interval.'],
  difference_high: ['number', 'Upper end of its 95% interval.'],
  p: ['number', 'Two-sided p-value.'],
  q: ['number', "False discovery rate over the group's rows."],
  measured_q: ['number', 'The same, if conversion is taken as equal.', 'later'],
} as const;

export const PATTERN_DIFFERENCES = new Table('pattern_differences.tsv', 'region, group and exact pattern', {
  region: ['name', 'The region.'],
  pattern: ['cohortPattern', 'As in frequencies.tsv, but chosen and spelt from the compared samples alone.'],
  ...SHARE_DIFFERENCE,
} as const);

export const CLASS_DIFFERENCES = new Table('class_differences.tsv', 'region, group and class of molecule', {
  region: ['name', 'The region.'],
  pattern: ['text', 'The class: `unmethylated`, `mixed` or `methylated`.'],
  ...SHARE_DIFFERENCE,
} as const);

export const SITE_DIFFERENCES = new Table('site_differences.tsv', 'region, group and CpG that is compared', {
  region: ['name', 'The region.'],
  pattern: ['cohortPattern', '1 at the site and `-` elsewhere: its share is the level of the site.'],
  ...SHARE_DIFFERENCE,
  site: [...SITE.site, 'later'],
  chrom: [...SITE.chrom, 'later'],
  start: [...SITE.start, 'later'],
} as const);

/** Each of these two is followed by a column for every sample. */
export const FREQUENCIES = new WideTable(
  'frequencies.tsv',
  'region and pattern, followed by a frequency for each sample',
  {
    region: ['name', 'The region.'],
    pattern: [
      'cohortPattern',
      'As in patterns.tsv, with `.` for a site that some sample lacks. `other` is the sum of all that are not listed.',
    ],
  } as const,
);

export const SITE_LEVELS = new WideTable(
  'site_methylation.tsv',
  'CpG, followed by the `estimated` of sites.tsv for each sample',
  {
    region: ['name', 'The region.'],
    ...SITE,
  } as const,
);

export const ANALYSIS_TABLES = [
  FREQUENCIES,
  SITE_LEVELS,
  SAMPLES,
  DIFFERENCES,
  PATTERN_DIFFERENCES,
  CLASS_DIFFERENCES,
  SITE_DIFFERENCES,
  ...DETECTION_TABLES,
];

export type SampleQuality = RowOf<typeof SAMPLES.columns>;
export type DifferenceRow = RowOf<typeof DIFFERENCES.columns>;
export type PatternDifferenceRow = RowOf<typeof PATTERN_DIFFERENCES.columns>;
export type ClassDifferenceRow = RowOf<typeof CLASS_DIFFERENCES.columns>;
export type SiteDifferenceRow = RowOf<typeof SITE_DIFFERENCES.columns>;
