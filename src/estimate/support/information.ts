import { floats, sequence } from '../arrays.js';
import type { Mixture } from '../library/mixture.js';
import { Cholesky } from '../solver/cholesky.js';
import { multiplyBy } from '../vectors.js';

/** Of the frequencies, if every fragment were its own molecule. */
export interface Variances {
  /** The diagonal of the inverse of the observed information I = Σ y a aᵀ / φ², with Σθ left free. */
  joint: Float64Array;
  /** 1 / I_kk: the variance if the other frequencies were known. */
  alone: Float64Array;
}

export function variancesOf(mixture: Mixture): Variances {
  const { counts } = mixture.observations;
  const matrix = mixture.scaledMatrix();
  const { columns } = matrix;
  const factor = new Cholesky();
  const weighted = floats(matrix.rows);
  const alone = floats(columns);
  const everyColumn = sequence(columns);
  for (let column = 0; column < columns; column++) {
    matrix.addColumnTo(column, 1, weighted.fill(0));
    multiplyBy(weighted, counts);
    const information = floats(column + 1);
    matrix.collect(weighted, everyColumn.subarray(0, column + 1), information);
    alone[column] = 1 / information[column];
    factor.append(information);
  }
  return { joint: factor.inverseDiagonal(), alone };
}
