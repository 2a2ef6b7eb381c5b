// The verdict on a row of differences.tsv, and how the terminal and the page rank the rows.
import { SIGNIFICANT } from '../compare/statistics/false-discovery.js';
import type { DifferenceRow } from './cohort-tables.js';

export { SIGNIFICANT };

const VERDICTS = ['differs', 'conversion_or_biology', 'no_evidence'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** What would decide between conversion and biology. */
export const SETTLING =
  'A --methylated-control would settle it, or --same-conversion if the samples were converted together or at random.';

export function verdictFor(q: number, measuredQ: number): Verdict | undefined {
  if (Number.isNaN(q)) return undefined;
  return q <= SIGNIFICANT ? 'differs' : measuredQ <= SIGNIFICANT ? 'conversion_or_biology' : 'no_evidence';
}

const leastOf = (row: DifferenceRow, kind: 'p' | 'q'): number =>
  Math.min(...[row[`methylation_${kind}`], row[`composition_${kind}`]].filter((value) => value >= 0));

/** Earlier releases wrote no verdict, and took the lesser of two q. */
export const verdictOf = (row: DifferenceRow): Verdict | undefined =>
  (row.verdict as Verdict | undefined) ?? (row.methylation_p >= 0 ? verdictFor(leastOf(row, 'q'), NaN) : undefined);

const rankOf = (row: DifferenceRow): number => VERDICTS.indexOf(verdictOf(row) ?? 'no_evidence');

/** The strongest first. Without p-values, the largest. */
export const byEvidence = (a: DifferenceRow, b: DifferenceRow): number =>
  rankOf(a) - rankOf(b) ||
  (rankOf(a) === 0 ? a.verdict_q - b.verdict_q : a.verdict_measured_q - b.verdict_measured_q) ||
  leastOf(a, 'q') - leastOf(b, 'q') ||
  leastOf(a, 'p') - leastOf(b, 'p') ||
  (b.composition_distance || 0) - (a.composition_distance || 0);
