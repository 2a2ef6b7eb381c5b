// What a page holds. Node writes it; the page's script and the SVG writer read it.
import { PER_UNIT } from '../base/sheet.js';
import type { Message } from '../messages/message.js';
import type { AlleleTally } from '../output/allele-survey.js';
import type { AlleleRow } from '../output/allele-tables.js';
import type { RunRecord } from '../output/run-record.js';
import { Table, type RowOf } from '../output/table.js';
import { REGIONS } from '../output/tables.js';

/** The id of the element that holds a page's `Content`. */
export const CONTENT_ID = 'content';

/** A text, as consecutive blocks that are each deflated and then written in base64. */
export type Packed = string[];

/** Start and end of some lines in a text, in bytes. */
export type Span = [start: number, end: number];

/** Rows are kept as the tables spell them, so that no number is rounded on its way to the page. */
export interface ResultsContent {
  kind: 'results';
  /** A `ResultsIndex`, as JSON. */
  index: Packed;
  /** Rows of regions.tsv. In a cohort, only those that have a `Detail`. */
  regions: Packed;
  /** In a cohort, rows of `CELLS`. */
  cells: Packed;
  /** In a cohort, pairs of a region and its `Composition`, as JSON. */
  compositions: Packed;
  /** In a cohort, rows of samples.tsv without the sheet's columns, and of the tables of differences. */
  quality: Packed;
  differences: Packed;
  patternDifferences: Packed;
  classDifferences: Packed;
  siteDifferences: Packed;
  /** With roles, rows of fractions.tsv and assay.tsv. */
  fractions: Packed;
  assay: Packed;
  patterns: Packed;
  sites: Packed;
  levels: Packed;
}

export interface EvaluationContent {
  kind: 'evaluation';
  /** An `EvaluationIndex`, as JSON. */
  index: Packed;
  errors: Packed;
  curves: Packed;
}

export type Content = ResultsContent | EvaluationContent;

export interface SampleOverview extends Pick<RunRecord, 'reads' | 'conversion' | 'm_bias'> {
  name: string;
  group?: string;
  /** Its number in a trend. */
  value?: number;
  /** Null where it was not measured. */
  conversionRate: number | null;
  /** Measured, or for a count table, given. Null where it is not known. */
  epsilon: number | null;
  /** Regions by status, those that the page leaves out too. */
  statuses: Record<string, number>;
  /** In a cohort: the sample's own. */
  warnings: Message[];
}

export interface ResultsIndex extends Pick<
  RunRecord,
  'program_version' | 'options' | 'inputs' | 'messages' | 'detection'
> {
  title: string;
  isCohort: boolean;
  /** The limits of the three classes of molecule. */
  classes: readonly number[];
  /** By group, the baseline first, and then by name, with case2 before case10. */
  samples: SampleOverview[];
  /** `counts` are of regions, those that the page leaves out too. */
  comparison?: NonNullable<RunRecord['comparison']> & {
    counts: { group: string; tested: number; found: number; doubtful: number }[];
  };
  ordination?: Ordination;
  /** In a cohort that has an alleles table. */
  alleles?: AlleleOverview;
  /** For each row of `regions`; null where there was no room for its figures. */
  details: (Detail | null)[];
  /** What the page leaves out. */
  omissions: Message[];
}

/** The baseline first. The samples of a trend are shown as those below and above its mean. */
export const shownGroups = ({ baseline, by, groups }: NonNullable<RunRecord['comparison']>): string[] =>
  baseline === PER_UNIT ? [`lower ${by}`, `higher ${by}`] : [baseline, ...groups];

export interface AlleleOverview {
  /** Regions whose alleles were compared, and differ, in some sample. Those that the page leaves out count too. */
  tested: number;
  found: number;
  /** The first of those found, by the number of samples in which they differ. */
  regions: AlleleTally[];
}

/** A variant, and the commonest patterns of its reference allele and of the other. */
export interface AlleleView {
  row: AlleleRow;
  patterns: { pattern: string; frequency: number }[][];
}

export interface Detail {
  alleles?: AlleleView[];
  patterns?: Span;
  sites?: Span;
  levels?: Span;
  tail?: Tail;
}

/** Sums over the rarest patterns of a region, whose rows are left out. */
export interface Tail {
  patterns: number;
  observed: number;
  estimated: number;
  denoised: number;
  /** The highest frequency, of any kind, of one of them. */
  largest: number;
  /** Drawn from all rows, since those that are kept are no fair sample. */
  molecules: string[];
}

/** Shares are counted in thousandths. */
export const SHARE_UNITS = 1000;

/** The patterns of one region across the samples of a cohort. */
export interface Composition {
  /** The commonest, and rarer ones that differ between groups. A `.` is a site that some sample lacks. */
  patterns: string[];
  /** For each sample, the share of each of `patterns` and then of all others; null where it has none. */
  shares: (number[] | null)[];
}

export interface Ordination {
  regions: number;
  /** Of the variance, on each axis. */
  shares: number[];
  /** `sample` is a place in `ResultsIndex.samples`. */
  points: { sample: number; x: number; y: number }[];
}

export interface EvaluationIndex {
  /** Over all regions, those that the page leaves out too. */
  means: {
    statistic: string;
    regions: number;
    totalVariation: number;
    falsePatterns: number;
    missedPatterns: number;
  }[];
  /** For each region of `errors`, in order. */
  curves: { span?: Span; isThinned?: boolean }[];
  omissions: Message[];
}

const {
  sample,
  region,
  status,
  fragments,
  epsilon,
  methylation,
  entropy,
  unmethylated_share,
  methylated_share,
  mixed_share,
} = REGIONS.columns;

/** The columns of regions.tsv that a cohort's heat map needs. */
export const CELLS = new Table(REGIONS.suffix, 'region of a sample', {
  sample,
  region,
  status,
  fragments,
  epsilon,
  methylation,
  entropy,
  unmethylated_share,
  methylated_share,
  mixed_share,
});
export type CellRow = RowOf<typeof CELLS.columns>;

export interface SvgFile {
  /** What the figure shows: a sample, a region or both. It may hold any character. */
  subject: string[];
  /** The kind of figure, safe in a file name. */
  name: string;
  svg: string;
}

/** What the bundle of browser/svg-files.ts exports. */
export type DrawSvgFiles = (content: Content, chosen: readonly string[]) => AsyncGenerator<SvgFile>;
