import { floats, sequence } from '../../arrays.js';
import type { Mixture } from '../library/mixture.js';
import { dot, multiplyBy } from '../../vectors.js';

/** Relative to the diagonal. It makes a singular matrix definite. */
const RIDGE = 1e-12;

/** Of the frequencies, if every fragment were its own molecule. */
export interface Variances {
  /** The diagonal of the inverse of the observed information I = Σ y a aᵀ / φ², with Σθ left free. */
  joint: Float64Array;
  /** 1 / I_kk: the variance if the other frequencies were known. */
  alone: Float64Array;
}

/** Replaces `vector`, which is 0 before `first`, with L⁻¹ × `vector`. Row i of `factor` holds L's first i + 1 entries. */
function substitute(factor: readonly Float64Array[], vector: Float64Array, first: number): Float64Array {
  for (let at = first; at < factor.length; at++) {
    const row = factor[at];
    let value = vector[at];
    for (let index = first; index < at; index++) value -= row[index] * vector[index];
    vector[at] = value / row[at];
  }
  return vector;
}

/** By Cholesky's factor L of I = L Lᵀ, which grows a row at a time. */
export function variancesOf(mixture: Mixture): Variances {
  const matrix = mixture.scaledMatrix();
  const { columns } = matrix;
  const factor: Float64Array[] = [];
  const [weighted, alone, unit] = [floats(matrix.rows), floats(columns), floats(columns)];
  for (let column = 0; column < columns; column++) {
    matrix.addColumnTo(column, 1, weighted.fill(0));
    multiplyBy(weighted, mixture.observations.counts);
    const row = floats(column + 1);
    matrix.collect(weighted, sequence(column + 1), row);
    alone[column] = 1 / row[column];
    const before = substitute(factor, row, 0).subarray(0, column);
    row[column] = Math.sqrt(Math.max(row[column] - dot(before, before), 0) + RIDGE * row[column]);
    factor.push(row);
  }
  const joint = alone.map((_, column) => {
    unit.fill(0)[column] = 1;
    return dot(substitute(factor, unit, column), unit);
  });
  return { joint, alone };
}
