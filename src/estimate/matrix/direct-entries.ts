import { relativeLikelihood, type ErrorModel } from '../error-model.js';
import type { Observations } from '../observations.js';
import type { RowIndex } from './row-index.js';
import type { SparseMatrix } from './sparse-matrix.js';

/** The fewest mismatches r such that r + 1 of them give a relative likelihood below `floor`. */
export function radiusFor({ largestMismatch, match }: ErrorModel, floor: number): number {
  return Math.min(Math.floor(Math.log(floor) / Math.log(largestMismatch)), match.length / 2);
}

/**
 * Pushes the entries of `pattern`'s column that reach `floor`, for the indexed rows within `radius` mismatches.
 * Returns an upper bound on the sum of the entries for the other indexed rows.
 */
export function pushDirectEntries(
  matrix: SparseMatrix,
  observations: Observations,
  model: ErrorModel,
  index: RowIndex,
  pattern: Int32Array,
  radius: number,
  floor: number,
): number {
  const { found } = index;
  const near = index.search(pattern, radius);
  let omitted = (index.rows.length - near) * model.largestMismatch ** (radius + 1);
  for (let at = 0; at < near; at++) {
    const value = relativeLikelihood(observations, model, found[at], pattern, 0, floor);
    if (value >= floor) matrix.push(found[at], value);
    else omitted += value;
  }
  return omitted;
}
