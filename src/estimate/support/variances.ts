import { floats, sequence } from '../arrays.js';
import type { SparseMatrix } from '../matrix/sparse-matrix.js';
import type { Observations } from '../observations.js';
import { Cholesky } from '../solver/cholesky.js';
import type { Member } from './columns.js';
import { scaledColumns } from './refit.js';

/** Up to this many members, the information matrix is inverted exactly. */
export const MOST_EXACT_MEMBERS = 200;
/** Smaller parts of a row's φ change a variance by less than its six printed digits. */
const LEAST_PART = 1e-7;

export interface Variances {
  /** The diagonal of the inverse of the observed information I = Σ y a aᵀ / φ², with Σθ left free. */
  joint: Float64Array;
  /** 1 / I_kk: the variance if the other frequencies were known. */
  alone: Float64Array;
}

export function variancesOf({ counts }: Observations, members: readonly Member[], fitted: Float64Array): Variances {
  const matrix = scaledColumns(members, fitted, LEAST_PART);
  const alone = floats(members.length);
  matrix.collectSquares(counts, sequence(members.length), alone);
  for (let member = 0; member < alone.length; member++) alone[member] = 1 / alone[member];
  return {
    alone,
    joint: members.length <= MOST_EXACT_MEMBERS ? invert(matrix, counts) : approximate(matrix, counts, alone),
  };
}

function invert(matrix: SparseMatrix, counts: Float64Array): Float64Array {
  const { columns, entryRows, starts, values } = matrix;
  const factor = new Cholesky();
  const weighted = floats(matrix.rows);
  for (let member = 0; member < columns; member++) {
    weighted.fill(0);
    for (let at = starts[member]; at < starts[member + 1]; at++)
      weighted[entryRows[at]] = counts[entryRows[at]] * values[at];
    const information = floats(member + 1);
    matrix.collect(weighted, sequence(member + 1), information);
    factor.append(information);
  }
  return factor.inverseDiagonal();
}

/** Discounts each row's information about a member by the leverage that the other members have on that row. */
function approximate(matrix: SparseMatrix, counts: Float64Array, alone: Float64Array): Float64Array {
  const { entryRows, starts, values } = matrix;
  const leverage = floats(matrix.rows);
  const leverageOf = (member: number, at: number): number =>
    counts[entryRows[at]] * values[at] * values[at] * alone[member];
  for (let member = 0; member < alone.length; member++) {
    for (let at = starts[member]; at < starts[member + 1]; at++) leverage[entryRows[at]] += leverageOf(member, at);
  }
  return alone.map((variance, member) => {
    let kept = 0;
    for (let at = starts[member]; at < starts[member + 1]; at++) {
      const own = leverageOf(member, at);
      kept += own * Math.max(1 - (leverage[entryRows[at]] - own), 0);
    }
    return variance / kept;
  });
}
