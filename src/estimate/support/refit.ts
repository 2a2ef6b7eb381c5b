import type { ErrorModel } from '../error-model.js';
import { KroneckerMatrix, kroneckerCost, MOST_KRONECKER_SITES } from '../matrix/kronecker-matrix.js';
import type { LikelihoodMatrix } from '../matrix/likelihood-matrix.js';
import { SparseMatrix } from '../matrix/sparse-matrix.js';
import type { Observations } from '../observations.js';
import { maximise } from '../solver/maximise.js';
import { addColumn, type Member } from './columns.js';

/** An entry that makes up less of its row's φ than this is left out of a refit. */
const LEAST_PART = 1e-12;
/** Below this many members, stored columns are quick enough. */
const FEWEST_KRONECKER_MEMBERS = 256;

/** φ under the members' frequencies. */
export function fittedBy(observations: Observations, members: readonly Member[]): Float64Array {
  const fitted = new Float64Array(observations.rows);
  for (const { column, frequency } of members) addColumn(column, frequency, fitted);
  return fitted;
}

/** The maximum-likelihood frequencies of the members alone, from the rows that any of them can explain. */
export function refit(
  observations: Observations,
  model: ErrorModel,
  members: readonly Member[],
  tolerance: number,
): Float64Array {
  const { counts, rows } = observations;
  const fitted = fittedBy(observations, members);
  let explained = 0;
  for (let row = 0; row < rows; row++) if (fitted[row] > 0) explained += counts[row];
  const shares = new Float64Array(rows);
  for (let row = 0; row < rows; row++) if (fitted[row] > 0) shares[row] = counts[row] / explained;
  const start = new Float64Array(members.map(({ frequency }) => frequency));
  return maximise(matrixOf(observations, model, members, fitted), shares, start, tolerance).frequencies;
}

function matrixOf(
  observations: Observations,
  model: ErrorModel,
  members: readonly Member[],
  fitted: Float64Array,
): LikelihoodMatrix {
  const entries = members.reduce((sum, { column }) => sum + column.rows.length, 0);
  const many = members.length >= FEWEST_KRONECKER_MEMBERS;
  if (many && observations.sites <= MOST_KRONECKER_SITES && kroneckerCost(observations) < entries) {
    return new KroneckerMatrix(observations, model, new Int32Array(members.map(({ pattern }) => pattern[0])));
  }
  const matrix = new SparseMatrix(observations.rows, Math.min(entries, 8 * observations.rows));
  for (const { column, frequency } of members) {
    const { rows, values } = column;
    for (let at = 0; at < rows.length; at++) {
      // Dividing each row by its φ keeps 1 / φ² finite for rows that are far from every member.
      const value = values[at] / fitted[rows[at]];
      if (value * frequency >= LEAST_PART) matrix.push(rows[at], value);
    }
    matrix.endColumn(0);
  }
  return matrix;
}
