import { floats } from '../arrays.js';
import type { ErrorModel } from '../error-model.js';
import { KroneckerMatrix, kroneckerCost, MOST_KRONECKER_SITES } from '../matrix/kronecker-matrix.js';
import { SparseMatrix } from '../matrix/sparse-matrix.js';
import type { Observations } from '../observations.js';
import { maximise } from '../solver/maximise.js';
import { addColumn, type Member } from './columns.js';

/** The least part of a row's φ that a refit keeps, relative to its tolerance. */
const PART_PER_TOLERANCE = 1e-2;
/** Below this many members, stored columns are quick enough. */
const FEWEST_KRONECKER_MEMBERS = 256;

/** φ under the members' frequencies. */
export function fittedBy(observations: Observations, members: readonly Member[]): Float64Array {
  const fitted = floats(observations.rows);
  for (const { column, frequency } of members) addColumn(column, frequency, fitted);
  return fitted;
}

/**
 * The members' columns with each row divided by its φ, which keeps 1 / φ² finite for rows far from every member.
 * Entries that make up less than `leastPart` of their row's φ are left out.
 */
export function scaledColumns(members: readonly Member[], fitted: Float64Array, leastPart: number): SparseMatrix {
  const matrix = new SparseMatrix(fitted.length, Math.min(members.length, 8) * fitted.length);
  for (const member of members) {
    pushScaled(matrix, member, fitted, leastPart);
    matrix.endColumn(0);
  }
  return matrix;
}

function pushScaled(
  matrix: SparseMatrix,
  { column, frequency }: Member,
  fitted: Float64Array,
  leastPart: number,
): void {
  const { rows, values } = column;
  for (let at = 0; at < rows.length; at++) {
    if (values[at] * frequency > leastPart * fitted[rows[at]]) matrix.push(rows[at], values[at] / fitted[rows[at]]);
  }
}

/** The maximum-likelihood frequencies of the members alone, from the rows that any of them can explain. */
export function refit(
  observations: Observations,
  model: ErrorModel,
  members: readonly Member[],
  tolerance: number,
): Float64Array {
  const { counts, rows, sites } = observations;
  const fitted = fittedBy(observations, members);
  let explained = 0;
  for (let row = 0; row < rows; row++) if (fitted[row] > 0) explained += counts[row];
  const shares = floats(rows);
  for (let row = 0; row < rows; row++) if (fitted[row] > 0) shares[row] = counts[row] / explained;
  const start = floats(members.length);
  members.forEach(({ frequency }, index) => (start[index] = frequency));
  const kronecker =
    members.length >= FEWEST_KRONECKER_MEMBERS &&
    sites <= MOST_KRONECKER_SITES &&
    kroneckerCost(observations) < members.reduce((sum, { column }) => sum + column.rows.length, 0);
  const matrix = kronecker
    ? new KroneckerMatrix(observations, model, new Int32Array(members.map(({ pattern }) => pattern[0])))
    : scaledColumns(members, fitted, tolerance * PART_PER_TOLERANCE);
  return maximise(matrix, shares, start, tolerance).frequencies;
}
