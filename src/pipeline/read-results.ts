// The tables at a prefix, as typed rows.
import { ALLELES, ALLELE_PATTERNS, type AllelePatternRow, type AlleleRow } from '../output/allele-tables.js';
import { DataError, UsageError } from '../errors.js';
import { DIFFERENCES, FREQUENCIES, PATTERN_DIFFERENCES, SAMPLES, SITE_LEVELS } from '../output/cohort-tables.js';
import type { DifferenceRow, PatternDifferenceRow, SampleQuality } from '../output/cohort-tables.js';
import { MISSING } from '../output/format-number.js';
import { readRows } from '../output/read-table.js';
import { checkSizes, prefixOf, readRunRecord, type RunRecord } from '../output/run-record.js';
import type { Columns, RowOf, Table } from '../output/table.js';
import { COUNTS, PATTERNS, REGIONS, SITES } from '../output/tables.js';
import type { PatternRow, RegionRow, SiteRow } from '../output/tables.js';
import { readWide } from '../output/wide-table.js';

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
  counts(): Promise<RowOf<typeof COUNTS.columns>[]>;
  alleles(): Promise<AlleleRow[]>;
  allelePatterns(): Promise<AllelePatternRow[]>;
  /** `sheet` has the sample sheet's other columns. */
  samples(): Promise<(SampleQuality & { sheet: Record<string, string | undefined> })[]>;
  frequencies(): Promise<SampleMatrix<RowOf<typeof FREQUENCIES.columns>>>;
  siteMethylation(): Promise<SampleMatrix<RowOf<typeof SITE_LEVELS.columns>>>;
  differences(): Promise<DifferenceRow[]>;
  patternDifferences(): Promise<PatternDifferenceRow[]>;
}

/** Opens the results of any command and any release, by their prefix or the path of their run.json. */
export async function readResults(from: string): Promise<Results> {
  if (typeof from !== 'string') throw new UsageError('readResults needs the prefix of some results, as a string.');
  const prefix = prefixOf(from);
  const record = await readRunRecord(prefix);

  async function pathOf(table: Table<Columns>): Promise<string> {
    if (!(table.suffix in record.tables)) {
      throw new DataError(`${prefix} has no ${table.suffix}. It has ${Object.keys(record.tables).join(', ')}.`);
    }
    await checkSizes(prefix, record, [table]);
    return `${prefix}.${table.suffix}`;
  }
  const long =
    <C extends Columns>(table: Table<C>) =>
    async () =>
      readRows(await pathOf(table), table);
  const matrix =
    <C extends Columns>(table: Table<C>) =>
    async () => {
      const found: SampleMatrix<RowOf<C>> = {
        samples: record.samples?.map(({ sample = '' }) => sample) ?? [],
        rows: [],
      };
      for await (const { row, titles, cells } of readWide(await pathOf(table), table)) {
        found.samples = titles;
        found.rows.push({ ...row, values: cells.map(Number) });
      }
      return found;
    };
  async function samples(): ReturnType<Results['samples']> {
    const rows = [];
    for await (const { row, titles, cells } of readWide(await pathOf(SAMPLES), SAMPLES)) {
      rows.push({
        ...row,
        sheet: Object.fromEntries(titles.map((title, at) => [title, cells[at] === MISSING ? undefined : cells[at]])),
      });
    }
    return rows;
  }
  return {
    record,
    regions: long(REGIONS),
    patterns: long(PATTERNS),
    sites: long(SITES),
    counts: long(COUNTS),
    alleles: long(ALLELES),
    allelePatterns: long(ALLELE_PATTERNS),
    samples,
    frequencies: matrix(FREQUENCIES),
    siteMethylation: matrix(SITE_LEVELS),
    differences: long(DIFFERENCES),
    patternDifferences: long(PATTERN_DIFFERENCES),
  };
}
