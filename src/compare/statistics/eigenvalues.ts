// Eigenvalues by Householder's reduction to tridiagonal form, and then bisection on Sturm's count.
import { sum } from '../../base/summaries.js';

/** Enough to narrow the trace down to its last bit. */
const HALVINGS = 54;
/** A row with a smaller sum of squares is clear already, and its mirror would lose digits to underflow. */
const NEGLIGIBLE = 1e-200;

function product(first: Float64Array, second: Float64Array, length: number): number {
  let total = 0;
  for (let at = 0; at < length; at++) total += first[at] * second[at];
  return total;
}

/** Overwrites the symmetric matrix. `beside` has the square of the entry to the left of each of the `diagonal`. */
function tridiagonal(rows: Float64Array[]): { diagonal: number[]; beside: number[] } {
  const beside = rows.map(() => 0);
  const image = new Float64Array(rows.length);
  for (let size = rows.length - 1; size > 0; size--) {
    // The start of the row becomes the normal of the mirror that clears it.
    const normal = rows[size];
    beside[size] = product(normal, normal, size);
    if (beside[size] < NEGLIGIBLE) continue;
    normal[size - 1] += (normal[size - 1] < 0 ? -1 : 1) * Math.sqrt(beside[size]);
    const length = Math.sqrt(product(normal, normal, size));
    for (let at = 0; at < size; at++) normal[at] /= length;
    for (let at = 0; at < size; at++) image[at] = 2 * product(rows[at], normal, size);
    const along = product(image, normal, size);
    for (let at = 0; at < size; at++) image[at] -= along * normal[at];
    for (let at = 0; at < size; at++) {
      const [row, own, mirrored] = [rows[at], normal[at], image[at]];
      for (let other = 0; other < size; other++) row[other] -= own * image[other] + mirrored * normal[other];
    }
  }
  return { diagonal: rows.map((row, at) => row[at]), beside };
}

/** How many eigenvalues are above `bound`: the positive pivots, once that is taken from the diagonal. */
function countAbove(diagonal: readonly number[], beside: readonly number[], bound: number): number {
  let count = 0;
  for (let at = 0, pivot = 1; at < diagonal.length; at++) {
    pivot = diagonal[at] - bound - beside[at] / pivot || -Number.MIN_VALUE;
    if (pivot > 0) count++;
  }
  return count;
}

/** Of the matrix of dot products of `vectors`, largest first. Their length counts only while that is formed. */
export function eigenvaluesOf(vectors: readonly (readonly number[])[]): number[] {
  const packed = vectors.map((vector) => Float64Array.from(vector));
  const rows = packed.map(() => new Float64Array(packed.length));
  packed.forEach((vector, at) => {
    for (let other = 0; other <= at; other++)
      rows[at][other] = rows[other][at] = product(vector, packed[other], vector.length);
  });
  const { diagonal, beside } = tridiagonal(rows);
  const trace = sum(diagonal);
  return diagonal.map((_, rank) => {
    let below = 0;
    for (let halving = 0, step = trace / 2; halving < HALVINGS; halving++, step /= 2)
      if (countAbove(diagonal, beside, below + step) > rank) below += step;
    return below;
  });
}
