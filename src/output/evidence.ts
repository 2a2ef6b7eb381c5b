// How the terminal and the page rank the rows of differences.tsv.
import type { DifferenceRow } from './cohort-tables.js';

export const SIGNIFICANT = 0.05;

/** Entropy follows from the composition, so it would only be a third try at the same question. */
const leastOf = (row: DifferenceRow, kind: 'p' | 'q'): number =>
  Math.min(
    ...[row[`methylation_${kind}`], row[`composition_${kind}`]].map((value) => (Number.isNaN(value) ? 2 : value)),
  );

export const isSignificant = (row: DifferenceRow): boolean => leastOf(row, 'q') <= SIGNIFICANT;

/** The strongest first. Without p-values, the largest. */
export const byEvidence = (a: DifferenceRow, b: DifferenceRow): number =>
  leastOf(a, 'q') - leastOf(b, 'q') ||
  leastOf(a, 'p') - leastOf(b, 'p') ||
  (b.composition_distance || 0) - (a.composition_distance || 0);
