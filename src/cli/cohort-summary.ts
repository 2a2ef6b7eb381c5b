import { against } from '../base/sheet.js';
import { chanceText, grouped } from '../base/text.js';
import type { DifferenceRow } from '../output/cohort-tables.js';
import { SETTLING, SIGNIFICANT, byEvidence } from '../output/evidence.js';
import type { CohortOutcome } from '../pipeline/outcome.js';
import { aligned } from './summary.js';
import type { Terminal } from './terminal.js';

const REGIONS_LISTED = 12;

/** A slope for one unit may be tiny. */
const fixed = (value: number): string =>
  Number.isNaN(value) ? '-' : value !== 0 && Math.abs(value) < 0.01 ? value.toPrecision(2) : value.toFixed(3);
const chance = (q: number): string => (Number.isNaN(q) ? '-' : chanceText(q));

function tableOf(rows: readonly DifferenceRow[], q: 'q' | 'measured_q'): string[] {
  const title = q.replace('_', ' ');
  const header = ['region', 'methylation', title, 'composition', title, 'entropy', title];
  const table = rows
    .slice(0, REGIONS_LISTED)
    .map((row) => [
      row.region,
      ...[fixed(row.methylation_difference), chance(row[`methylation_${q}`])],
      ...[fixed(row.composition_distance), chance(row[`composition_${q}`])],
      ...[fixed(row.entropy_difference), chance(row[`entropy_${q}`])],
    ]);
  return rows.length > 0 ? aligned([header, ...table], 1) : [];
}

function groupLines(rows: readonly DifferenceRow[]): string[] {
  const tested = rows.filter(({ verdict }) => verdict !== undefined).sort(byEvidence);
  if (tested.length === 0) return [`${against(rows[0])}: nothing could be tested.`];
  const [found, doubtful] = ['differs', 'conversion_or_biology'].map((kind) =>
    tested.filter(({ verdict }) => verdict === kind),
  );
  return [
    `${against(rows[0])}: ${grouped(found.length)} of ${grouped(tested.length)} regions differ at q ≤ ${SIGNIFICANT}.`,
    ...tableOf(found, 'q'),
    ...(doubtful.length > 0
      ? [`In ${grouped(doubtful.length)} more, the difference may be conversion or biology. ${SETTLING}`]
      : []),
    ...tableOf(doubtful, 'measured_q'),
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
