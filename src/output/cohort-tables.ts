// The tables of a cohort and of a comparison.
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
  group: ['name', 'The group.'],
  baseline: ['name', 'The group that it is compared with.'],
} as const;

export const DIFFERENCES = new Table('differences.tsv', 'region and group', {
  region: ['name', 'The region.'],
  ...GROUPS,
  group_samples: ['integer', 'Samples of the group that have an estimate here, and with `--pair` a partner that has.'],
  baseline_samples: ['integer', 'The same in the baseline.'],
  methylation_difference: ['number', 'Mean methylation, group less baseline, adjusted for pairs and covariates.'],
  methylation_low: ['number', 'Lower end of its 95% interval.'],
  methylation_high: ['number', 'Upper end of its 95% interval.'],
  methylation_p: ['number', 'Two-sided p-value.'],
  methylation_q: ['number', "False discovery rate over the group's regions."],
  composition_distance: [
    'number',
    'Share of molecules that would have to change pattern to make the groups alike. Where `note` says so, the mean of that over runs of four sites.',
  ],
  composition_p: ['number', 'P-value for any difference in those frequencies.'],
  composition_q: ['number', "False discovery rate over the group's regions."],
  entropy_difference: ['number', 'Methylation entropy, group less baseline.'],
  entropy_low: ['number', 'Lower end of its 95% interval.'],
  entropy_high: ['number', 'Upper end of its 95% interval.'],
  entropy_p: ['number', 'Two-sided p-value.'],
  entropy_q: ['number', "False discovery rate over the group's regions."],
  methylation_group: ['number', 'Plain mean over the samples of the group.'],
  methylation_baseline: ['number', 'The same in the baseline.'],
  entropy_group: ['number', 'Plain mean over the samples of the group.'],
  entropy_baseline: ['number', 'The same in the baseline.'],
  resolution: ['text', '`patterns`, `diffuse` or `sites`, for the cohort as a whole.'],
  sites: ['integer', 'CpG sites that every compared sample with an estimate has. Only these are compared.'],
  note: ['text', 'Why a value is missing, or what was left out.'],
} as const);

export const PATTERN_DIFFERENCES = new Table('pattern_differences.tsv', 'region, group and pattern', {
  region: ['name', 'The region.'],
  pattern: ['cohortPattern', 'As in frequencies.tsv, unless `note` in differences.tsv says that it has more sites.'],
  ...GROUPS,
  group_mean: ['number', 'Plain mean of its frequency over the samples of the group.'],
  baseline_mean: ['number', 'The same in the baseline.'],
  difference: ['number', 'Group less baseline, adjusted for pairs and covariates.'],
  difference_low: ['number', 'Lower end of its 95% interval.'],
  difference_high: ['number', 'Upper end of its 95% interval.'],
  p: ['number', 'Two-sided p-value.'],
  q: ['number', "False discovery rate over the patterns of all the group's regions."],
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
    site: ['integer', 'Its number in the region, from 1.'],
    chrom: ['text', 'The contig.'],
    start: ['integer', 'Position of the C, 0-based.'],
  } as const,
);

export const ANALYSIS_TABLES = [FREQUENCIES, SITE_LEVELS, SAMPLES, DIFFERENCES, PATTERN_DIFFERENCES];

export type SampleQuality = RowOf<typeof SAMPLES.columns>;
export type DifferenceRow = RowOf<typeof DIFFERENCES.columns>;
export type PatternDifferenceRow = RowOf<typeof PATTERN_DIFFERENCES.columns>;
