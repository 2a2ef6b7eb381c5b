import { mean, sum } from '../../../base/summaries.js';
import { CLASSES } from '../../../estimate/classes.js';
import { SAMPLES } from '../../../output/cohort-tables.js';
import type { SampleOverview } from '../../content.js';
import type { CohortRegion, Results } from '../content/results.js';
import { capitalised, formatCount, formatPercent, present } from '../format.js';
import type { TableColumn } from './data-table.js';
import { LOW_CONVERSION, conversionOf, formatConversion, regionCount } from './overview.js';

const SAMPLE_WIDE =
  'One rate for the whole sample. A region may use its own, and epsilon in samples.tsv is the median over the regions.';

export function sampleColumns({ index: { comparison, samples }, quality }: Results): TableColumn<SampleOverview>[] {
  const hasReads = samples.some(({ reads }) => reads);

  const ok = ({ statuses }: SampleOverview): number => statuses.ok ?? 0;
  const fromQuality = (title: string, column: 'molecules' | 'loss' | 'chimeras', format: (value: number) => string) =>
    [...quality.values()].some((row) => row[column] >= 0) && {
      title,
      hint: SAMPLES.columns[column][1],
      value: ({ name }: SampleOverview) => quality.get(name)?.[column] ?? NaN,
      format,
    };
  return present<TableColumn<SampleOverview>>([
    { title: 'Sample', value: ({ name }) => name },
    comparison && { title: 'Group', value: ({ group }) => group ?? '' },
    hasReads && {
      title: 'Conversion',
      value: conversionOf,
      format: formatConversion,
      isDoubtful: (sample) => !(conversionOf(sample) >= LOW_CONVERSION),
    },
    { title: 'Sample-wide ε', hint: SAMPLE_WIDE, value: ({ epsilon }) => epsilon ?? NaN, format: formatPercent },
    { title: 'Its source', hint: SAMPLE_WIDE, value: (sample) => sample.conversion?.epsilon_source ?? 'given' },
    fromQuality('Loss', 'loss', formatPercent),
    fromQuality('Chimeras', 'chimeras', formatPercent),
    fromQuality('Molecules', 'molecules', (count) => formatCount(Math.round(count))),
    hasReads && { title: 'Reads', value: ({ reads }) => reads?.total ?? NaN, format: formatCount },
    hasReads && {
      title: 'Used',
      value: ({ reads }) => (reads ? reads.used / reads.total : NaN),
      format: formatPercent,
    },
    { title: 'Regions ok', value: ok, format: formatCount, isDoubtful: (sample) => ok(sample) < regionCount(sample) },
    {
      title: 'Warnings',
      value: ({ warnings }) => warnings.length,
      format: formatCount,
      isDoubtful: ({ warnings }) => warnings.length > 0,
    },
    samples.some(({ name }) => quality.get(name)?.outlier) && {
      title: 'Outlier',
      value: ({ name }) => quality.get(name)?.outlier_reason ?? '',
      isDoubtful: () => true,
    },
  ]);
}

export interface RegionSummary {
  region: CohortRegion;
  ok: number;
  medianFragments: number;
  /** Of the samples whose status is ok, rising. */
  methylation: number[];
}

const rising = (values: number[]): number[] => values.sort((a, b) => a - b);

export function summariseRegion(region: CohortRegion): RegionSummary {
  const ok = region.cells.filter(({ status }) => status === 'ok');
  const depths = rising(region.cells.map(({ fragments }) => fragments));
  const middle = (depths.length - 1) / 2;
  const medianFragments = (depths[Math.floor(middle)] + depths[Math.ceil(middle)]) / 2;
  return { region, ok: ok.length, medianFragments, methylation: rising(ok.map((cell) => cell.methylation)) };
}

const OVER_OK = 'Corrected methylation, over the samples whose status is ok.';

export const REGION_COLUMNS: TableColumn<RegionSummary>[] = [
  { title: 'Region', value: ({ region }) => region.name },
  ...CLASSES.map((kind) => ({
    title: capitalised(kind),
    hint: `The mean of ${kind}_share over the samples that have one.`,
    value: ({ region }: RegionSummary) =>
      mean(region.cells.map((cell) => cell[`${kind}_share`]).filter((share) => share >= 0)),
    format: formatPercent,
  })),
  {
    title: 'Samples ok',
    value: ({ ok }) => ok,
    format: formatCount,
    isDoubtful: ({ ok, region }) => ok < region.cells.length,
  },
  { title: 'Median fragments', value: ({ medianFragments }) => Math.round(medianFragments), format: formatCount },
  {
    title: 'Mean methylation',
    hint: OVER_OK,
    value: ({ methylation, ok }) => sum(methylation) / ok,
    format: formatPercent,
  },
  { title: 'Lowest', hint: OVER_OK, value: ({ methylation }) => methylation.at(0) ?? NaN, format: formatPercent },
  { title: 'Highest', hint: OVER_OK, value: ({ methylation }) => methylation.at(-1) ?? NaN, format: formatPercent },
];
