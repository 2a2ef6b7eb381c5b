// What the page takes from samples.tsv and the tables of differences.
import { MISSING_CELL, PER_UNIT } from '../base/sheet.js';
import { mean } from '../base/summaries.js';
import {
  CLASS_DIFFERENCES,
  DIFFERENCES,
  PATTERN_DIFFERENCES,
  SAMPLES,
  SITE_DIFFERENCES,
  sheetTitle,
  type ClassDifferenceRow,
  type DifferenceRow,
  type PatternDifferenceRow,
  type SampleQuality,
  type SiteDifferenceRow,
} from '../output/cohort-tables.js';
import { SIGNIFICANT, byEvidence } from '../output/evidence.js';
import { MISSING } from '../output/format-number.js';
import { TableReader } from '../output/read-table.js';
import type { RunRecord } from '../output/run-record.js';
import { Table, type Columns } from '../output/table.js';
import { shownGroups } from './content.js';

export interface GatheredComparison {
  quality: SampleQuality[];
  groupOf: Map<string, string>;
  /** By sample, its number in a trend. */
  valueOf: Map<string, number>;
  /** By falling evidence. */
  differences: DifferenceRow[];
  patternDifferences: PatternDifferenceRow[];
  classDifferences: ClassDifferenceRow[];
  siteDifferences: SiteDifferenceRow[];
  /** By region, the patterns that differ, the clearest first. */
  differing: Map<string, string[]>;
}

export async function gatherComparison(prefix: string, record: RunRecord): Promise<GatheredComparison> {
  const { comparison, tables } = record;
  const [quality, groupOf, valueOf] = [[] as SampleQuality[], new Map<string, string>(), new Map<string, number>()];
  if (SAMPLES.suffix in tables) {
    const reader = new TableReader(prefix, SAMPLES, record);
    for await (const { row, cells } of reader.wideRows()) {
      quality.push(row);
      const group = comparison ? cells[reader.titles.indexOf(sheetTitle(comparison.by))] : MISSING;
      const value =
        comparison?.baseline === PER_UNIT && !MISSING_CELL.test(group) ? Number(group.replace(',', '.')) : NaN;
      if (!Number.isNaN(value)) valueOf.set(row.sample, value);
      else if (comparison && shownGroups(comparison).includes(group)) groupOf.set(row.sample, group);
    }
  }
  const middle = mean([...valueOf.values()]);
  for (const [sample, value] of valueOf)
    if (comparison) groupOf.set(sample, shownGroups(comparison)[Number(value > middle)]);
  const rowsOf = async <C extends Columns>(table: Table<C>) =>
    comparison && table.suffix in tables ? new TableReader(prefix, table).all() : [];
  const [differences, patternDifferences] = [await rowsOf(DIFFERENCES), await rowsOf(PATTERN_DIFFERENCES)];
  const [classDifferences, siteDifferences] = [await rowsOf(CLASS_DIFFERENCES), await rowsOf(SITE_DIFFERENCES)];
  const differing = new Map<string, string[]>();
  for (const { region, pattern } of patternDifferences.filter(({ q }) => q <= SIGNIFICANT).sort((a, b) => a.p - b.p)) {
    differing.set(region, [...new Set(differing.get(region)).add(pattern)]);
  }
  return {
    quality,
    groupOf,
    valueOf,
    differences: differences.sort(byEvidence),
    patternDifferences,
    classDifferences,
    siteDifferences,
    differing,
  };
}
