import { floats } from '../arrays.js';

/** Relative to the diagonal. It makes a singular matrix definite, and is too small to slow Newton's method. */
const RIDGE = 1e-12;

/** The factor L of a positive semidefinite matrix H = L Lᵀ, kept up to date as variables come and go. */
export class Cholesky {
  /** Row i holds L's first i + 1 entries. */
  private readonly rows: Float64Array[] = [];

  /** Adds a last variable, given its entries of H against the present variables and then itself. Takes over `row`. */
  append(row: Float64Array): void {
    const size = this.rows.length;
    this.substituteForward(row, 0);
    let pivot = row[size];
    for (let index = 0; index < size; index++) pivot -= row[index] * row[index];
    row[size] = Math.sqrt(Math.max(pivot, 0) + RIDGE * row[size]);
    this.rows.push(row);
  }

  /** Removes a variable; Givens rotations make the rest triangular again. */
  remove(variable: number): void {
    const { rows } = this;
    rows.splice(variable, 1);
    for (let at = variable; at < rows.length; at++) {
      const length = Math.sqrt(rows[at][at] ** 2 + rows[at][at + 1] ** 2);
      const cosine = rows[at][at] / length;
      const sine = rows[at][at + 1] / length;
      for (let below = at; below < rows.length; below++) {
        const row = rows[below];
        const left = row[at];
        row[at] = cosine * left + sine * row[at + 1];
        row[at + 1] = cosine * row[at + 1] - sine * left;
      }
    }
  }

  /** Replaces `vector` with H⁻¹ × `vector`. */
  solve(vector: Float64Array): void {
    this.substituteForward(vector, 0);
    for (let at = this.rows.length - 1; at >= 0; at--) {
      const row = this.rows[at];
      const value = (vector[at] /= row[at]);
      for (let index = 0; index < at; index++) vector[index] -= value * row[index];
    }
  }

  /** The diagonal of H⁻¹. */
  inverseDiagonal(): Float64Array {
    const diagonal = floats(this.rows.length);
    const unit = floats(this.rows.length);
    for (let variable = 0; variable < unit.length; variable++) {
      unit.fill(0)[variable] = 1;
      this.substituteForward(unit, variable);
      for (let at = variable; at < unit.length; at++) diagonal[variable] += unit[at] * unit[at];
    }
    return diagonal;
  }

  /** Replaces `vector`, which is 0 before `first`, with L⁻¹ × `vector`. */
  private substituteForward(vector: Float64Array, first: number): void {
    for (let at = first; at < this.rows.length; at++) {
      const row = this.rows[at];
      let value = vector[at];
      for (let index = first; index < at; index++) value -= row[index] * vector[index];
      vector[at] = value / row[at];
    }
  }
}
