import { chanceText, grouped } from '../base/text.js';
import type { DifferenceRow } from '../output/cohort-tables.js';
import { SIGNIFICANT, byEvidence, isSignificant } from '../output/evidence.js';
import type { CohortOutcome } from '../pipeline/outcome.js';
import { aligned } from './summary.js';
import type { Terminal } from './terminal.js';

const REGIONS_LISTED = 12;

const fixed = (value: number): string => (Number.isNaN(value) ? '-' : value.toFixed(3));
const chance = (q: number): string => (Number.isNaN(q) ? '-' : chanceText(q));

function groupLines(rows: readonly DifferenceRow[]): string[] {
  const lead = `${rows[0].group} against ${rows[0].baseline}`;
  const tested = rows.filter(({ methylation_p }) => !Number.isNaN(methylation_p));
  if (tested.length === 0) return [`${lead}: nothing could be tested.`];
  const found = rows.filter(isSignificant).sort(byEvidence);
  const header = ['region', 'methylation', 'q', 'composition', 'q', 'entropy', 'q'];
  const table = found
    .slice(0, REGIONS_LISTED)
    .map((row) => [
      row.region,
      ...[fixed(row.methylation_difference), chance(row.methylation_q)],
      ...[fixed(row.composition_distance), chance(row.composition_q)],
      ...[fixed(row.entropy_difference), chance(row.entropy_q)],
    ]);
  return [
    `${lead}: ${grouped(found.length)} of ${grouped(tested.length)} regions differ in methylation or composition at q ≤ ${SIGNIFICANT}.`,
    ...(found.length > 0 ? aligned([header, ...table], 1) : []),
  ];
}

/** The lines with which `study` and `compare` end. */
export function printCohort({ record, differences, files }: CohortOutcome, prefix: string, terminal: Terminal): void {
  for (const group of record.comparison?.groups ?? []) {
    for (const line of groupLines(differences.filter((row) => row.group === group))) terminal.say(line);
  }
  terminal.messages(record);
  terminal.wrote(prefix, files);
}
