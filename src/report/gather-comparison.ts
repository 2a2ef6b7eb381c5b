// What the page takes from samples.tsv and the two tables of differences.
import { DIFFERENCES, PATTERN_DIFFERENCES, SAMPLES, sheetTitle } from '../output/cohort-tables.js';
import type { DifferenceRow, PatternDifferenceRow, SampleQuality } from '../output/cohort-tables.js';
import { SIGNIFICANT, byEvidence } from '../output/evidence.js';
import { MISSING } from '../output/format-number.js';
import { readRows } from '../output/read-table.js';
import type { RunRecord } from '../output/run-record.js';
import { readWide } from '../output/wide-table.js';

export interface GatheredComparison {
  quality: SampleQuality[];
  groupOf: Map<string, string>;
  /** By falling evidence. */
  differences: DifferenceRow[];
  patternDifferences: PatternDifferenceRow[];
  /** By region, the patterns that differ, the clearest first. */
  differing: Map<string, string[]>;
}

export async function gatherComparison(prefix: string, { comparison, tables }: RunRecord): Promise<GatheredComparison> {
  const [quality, groupOf] = [[] as SampleQuality[], new Map<string, string>()];
  if (SAMPLES.suffix in tables) {
    for await (const { row, titles, cells } of readWide(`${prefix}.${SAMPLES.suffix}`, SAMPLES)) {
      quality.push(row);
      const group = comparison ? cells[titles.indexOf(sheetTitle(comparison.by))] : MISSING;
      if (comparison && [comparison.baseline, ...comparison.groups].includes(group)) groupOf.set(row.sample, group);
    }
  }
  const differences = comparison ? await readRows(`${prefix}.${DIFFERENCES.suffix}`, DIFFERENCES) : [];
  const patternDifferences = comparison
    ? await readRows(`${prefix}.${PATTERN_DIFFERENCES.suffix}`, PATTERN_DIFFERENCES)
    : [];
  const differing = new Map<string, string[]>();
  for (const { region, pattern } of patternDifferences.filter(({ q }) => q <= SIGNIFICANT).sort((a, b) => a.p - b.p)) {
    differing.set(region, [...new Set(differing.get(region)).add(pattern)]);
  }
  return { quality, groupOf, differences: differences.sort(byEvidence), patternDifferences, differing };
}
