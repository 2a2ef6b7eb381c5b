// What the page takes from samples.tsv and the two tables of differences.
import {
  DIFFERENCES,
  PATTERN_DIFFERENCES,
  SAMPLES,
  sheetTitle,
  type DifferenceRow,
  type PatternDifferenceRow,
  type SampleQuality,
} from '../output/cohort-tables.js';
import { SIGNIFICANT, byEvidence } from '../output/evidence.js';
import { MISSING } from '../output/format-number.js';
import { TableReader } from '../output/read-table.js';
import type { RunRecord } from '../output/run-record.js';

export interface GatheredComparison {
  quality: SampleQuality[];
  groupOf: Map<string, string>;
  /** By falling evidence. */
  differences: DifferenceRow[];
  patternDifferences: PatternDifferenceRow[];
  /** By region, the patterns that differ, the clearest first. */
  differing: Map<string, string[]>;
}

export async function gatherComparison(prefix: string, record: RunRecord): Promise<GatheredComparison> {
  const { comparison, tables } = record;
  const [quality, groupOf] = [[] as SampleQuality[], new Map<string, string>()];
  if (SAMPLES.suffix in tables) {
    const reader = new TableReader(prefix, SAMPLES, record);
    for await (const { row, cells } of reader.wideRows()) {
      quality.push(row);
      const group = comparison ? cells[reader.titles.indexOf(sheetTitle(comparison.by))] : MISSING;
      if (comparison && [comparison.baseline, ...comparison.groups].includes(group)) groupOf.set(row.sample, group);
    }
  }
  const differences = comparison ? await new TableReader(prefix, DIFFERENCES).all() : [];
  const patternDifferences = comparison ? await new TableReader(prefix, PATTERN_DIFFERENCES).all() : [];
  const differing = new Map<string, string[]>();
  for (const { region, pattern } of patternDifferences.filter(({ q }) => q <= SIGNIFICANT).sort((a, b) => a.p - b.p)) {
    differing.set(region, [...new Set(differing.get(region)).add(pattern)]);
  }
  return { quality, groupOf, differences: differences.sort(byEvidence), patternDifferences, differing };
}
