import { against } from '../base/sheet.js';
import { median } from '../base/summaries.js';
import { chanceText, counted, grouped } from '../base/text.js';
import type { DifferenceRow } from '../output/cohort-tables.js';
import type { FractionRow } from '../output/detection-tables.js';
import { SETTLING, SIGNIFICANT, byEvidence } from '../output/evidence.js';
import type { CohortOutcome } from '../pipeline/outcome.js';
import { aligned } from './summary.js';
import type { Terminal } from './terminal.js';

const ROWS_LISTED = 12;

/** A slope for one unit may be tiny. */
const fixed = (value: number): string =>
  Number.isNaN(value) ? '-' : value !== 0 && Math.abs(value) < 0.01 ? value.toPrecision(2) : value.toFixed(3);
const chance = (q: number): string => (Number.isNaN(q) ? '-' : chanceText(q));

function tableOf(rows: readonly DifferenceRow[], q: 'q' | 'measured_q'): string[] {
  const title = q.replace('_', ' ');
  const header = ['region', 'methylation', title, 'composition', title, 'entropy', title];
  const table = rows
    .slice(0, ROWS_LISTED)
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
    ...(found.length + doubtful.length > 0
      ? tableOf(found, 'q')
      : ['The nearest to it:', ...tableOf(tested.slice(0, 1), 'q')]),
    ...(doubtful.length > 0
      ? [`In ${grouped(doubtful.length)} more, the difference may be conversion or biology. ${SETTLING}`]
      : []),
    ...tableOf(doubtful, 'measured_q'),
  ];
}

const share = (value: number): string => (Number.isNaN(value) ? '-' : `${Number((100 * value).toPrecision(2))}%`);

function detectionLines(rows: readonly FractionRow[]): string[] {
  const samples = rows.filter(({ role }) => role === 'sample');
  const tested = samples.filter(({ detected }) => detected !== undefined);
  const shown = samples
    .filter(({ detected, fraction }) => detected ?? fraction >= 0)
    .sort((a, b) => b.fraction - a.fraction);
  const table = shown
    .slice(0, ROWS_LISTED)
    .map((row) => [row.sample, share(row.fraction), share(row.fraction_low), share(row.fraction_high), chance(row.q)]);
  const lead =
    tested.length === 0
      ? 'No sample could be tested for the source.'
      : `The source is detected in ${grouped(tested.filter(({ detected }) => detected).length)} of ${counted(tested.length, 'sample')} at q ≤ ${SIGNIFICANT}. ` +
        `The median limit is ${share(median(tested.map(({ limit }) => limit)))}.`;
  return [lead, ...(shown.length > 0 ? aligned([['sample', 'fraction', 'low', 'high', 'q'], ...table], 1) : [])];
}

/** The lines with which `study` and `compare` end. */
export function printCohort(
  { record, differences, fractions, files }: CohortOutcome,
  prefix: string,
  terminal: Terminal,
): void {
  if (record.detection) for (const line of detectionLines(fractions)) terminal.say(line);
  for (const group of record.comparison?.groups ?? []) {
    for (const line of groupLines(differences.filter((row) => row.group === group))) terminal.say(line);
  }
  terminal.messages(record);
  terminal.wrote(prefix, files);
}
