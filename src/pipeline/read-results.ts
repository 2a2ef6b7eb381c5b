// The tables at a prefix, as typed rows.
import { DataError, UsageError } from '../base/errors.js';
import type { AllelePatternRow, AlleleRow } from '../output/allele-tables.js';
import {
  CLASS_DIFFERENCES,
  DIFFERENCES,
  FREQUENCIES,
  PATTERN_DIFFERENCES,
  SAMPLES,
  SITE_DIFFERENCES,
  SITE_LEVELS,
  type ClassDifferenceRow,
  type DifferenceRow,
  type PatternDifferenceRow,
  type SampleQuality,
  type SiteDifferenceRow,
} from '../output/cohort-tables.js';
import {
  ASSAY,
  DETECTIONS,
  FRACTIONS,
  type AssayRow,
  type DetectionRow,
  type FractionRow,
} from '../output/detection-tables.js';
import { MISSING } from '../output/format-number.js';
import { TableReader } from '../output/read-table.js';
import { checkSizes, prefixOf, readRunRecord, type RunRecord } from '../output/run-record.js';
import type { Columns, RowOf, Table } from '../output/table.js';
import { COUNTS, type LevelRow, type PatternRow, type RegionRow, type SiteRow } from '../output/tables.js';
import { PROFILED_TABLES, needsProfile, profiledRegions, type ProfiledRegion } from './earlier/profiled-regions.js';

/** `values` has one for each of `samples`. NaN is not measured. */
export interface SampleMatrix<Row> {
  samples: string[];
  rows: (Row & { values: number[] })[];
}

/** Each function reads one whole table, and throws a `DataError` if these results do not have it. */
export interface Results {
  record: RunRecord;
  regions(): Promise<RegionRow[]>;
  patterns(): Promise<PatternRow[]>;
  sites(): Promise<SiteRow[]>;
  levels(): Promise<LevelRow[]>;
  counts(): Promise<RowOf<typeof COUNTS.columns>[]>;
  alleles(): Promise<AlleleRow[]>;
  allelePatterns(): Promise<AllelePatternRow[]>;
  /** `sheet` has the sample sheet's other columns. */
  samples(): Promise<(SampleQuality & { sheet: Record<string, string | undefined> })[]>;
  frequencies(): Promise<SampleMatrix<RowOf<typeof FREQUENCIES.columns>>>;
  siteMethylation(): Promise<SampleMatrix<RowOf<typeof SITE_LEVELS.columns>>>;
  differences(): Promise<DifferenceRow[]>;
  patternDifferences(): Promise<PatternDifferenceRow[]>;
  classDifferences(): Promise<ClassDifferenceRow[]>;
  siteDifferences(): Promise<SiteDifferenceRow[]>;
  fractions(): Promise<FractionRow[]>;
  detections(): Promise<DetectionRow[]>;
  assay(): Promise<AssayRow[]>;
}

/** Opens the results of any command and any release, by their prefix or the path of their run.json. */
export async function readResults(from: string): Promise<Results> {
  if (typeof from !== 'string') throw new UsageError('readResults needs the prefix of some results, as a string.');
  const prefix = prefixOf(from);
  const record = await readRunRecord(prefix);

  async function readerOf<C extends Columns>(table: Table<C>): Promise<TableReader<C>> {
    if (!(table.suffix in record.tables)) {
      throw new DataError(`${prefix} has no ${table.suffix}. It has ${Object.keys(record.tables).join(', ')}.`);
    }
    await checkSizes(prefix, record, [table]);
    return new TableReader(prefix, table, record);
  }
  const long =
    <C extends Columns>(table: Table<C>) =>
    async () =>
      (await readerOf(table)).all();
  const profiled =
    <Name extends keyof ProfiledRegion>(name: Name) =>
    async (): Promise<ProfiledRegion[Name]> => {
      const table: Table<Columns> = PROFILED_TABLES[name];
      if (!(table.suffix in record.tables || name === 'levels') || !(await needsProfile(prefix, record)))
        return long(table)() as Promise<never>;
      const regions: ProfiledRegion[Name][] = [];
      for await (const region of profiledRegions(prefix, record)) regions.push(region[name]);
      return regions.flat() as ProfiledRegion[Name];
    };
  const matrix =
    <C extends Columns>(table: Table<C>) =>
    async () => {
      const [reader, rows] = [await readerOf(table), [] as SampleMatrix<RowOf<C>>['rows']];
      for await (const { row, cells } of reader.wideRows()) rows.push({ ...row, values: cells.map(Number) });
      return { samples: reader.titles, rows };
    };
  async function samples(): ReturnType<Results['samples']> {
    const rows = [];
    const reader = await readerOf(SAMPLES);
    for await (const { row, cells } of reader.wideRows()) {
      rows.push({
        ...row,
        sheet: Object.fromEntries(
          reader.titles.map((title, at) => [title, cells[at] === MISSING ? undefined : cells[at]]),
        ),
      });
    }
    return rows;
  }
  return {
    record,
    regions: profiled('regions'),
    patterns: profiled('patterns'),
    sites: profiled('sites'),
    levels: profiled('levels'),
    counts: long(COUNTS),
    alleles: profiled('alleles'),
    allelePatterns: profiled('allelePatterns'),
    samples,
    frequencies: matrix(FREQUENCIES),
    siteMethylation: matrix(SITE_LEVELS),
    differences: long(DIFFERENCES),
    patternDifferences: long(PATTERN_DIFFERENCES),
    classDifferences: long(CLASS_DIFFERENCES),
    siteDifferences: long(SITE_DIFFERENCES),
    fractions: long(FRACTIONS),
    detections: long(DETECTIONS),
    assay: long(ASSAY),
  };
}
