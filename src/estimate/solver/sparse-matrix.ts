import { floats, integers } from '../arrays.js';
import { largest } from '../vectors.js';
import type { LikelihoodMatrix } from './likelihood-matrix.js';

/** A matrix in compressed columns, built one column at a time. */
export class SparseMatrix implements LikelihoodMatrix {
  /** Column k holds entries starts[k] to starts[k + 1]. */
  readonly starts = [0];
  entryRows: Int32Array;
  values: Float64Array;
  entries = 0;
  /** The largest sum of entries left out of one column. */
  private omitted = 0;

  constructor(
    readonly rows: number,
    capacity: number,
  ) {
    this.entryRows = integers(capacity);
    this.values = floats(capacity);
  }

  get columns(): number {
    return this.starts.length - 1;
  }

  get cost(): number {
    return this.entries;
  }

  push(row: number, value: number): void {
    if (this.entries === this.values.length) this.grow(1);
    this.entryRows[this.entries] = row;
    this.values[this.entries++] = value;
  }

  /** Ends the column that `push` has filled. `omitted` bounds the sum of its missing entries. */
  endColumn(omitted: number): void {
    this.starts.push(this.entries);
    this.omitted = Math.max(this.omitted, omitted);
  }

  /** Adds a whole column: the quotients of `values` and `divisors` that are above `least`. */
  addQuotients(values: Float64Array, divisors: Float64Array, least: number): void {
    if (this.entries + this.rows > this.values.length) this.grow(this.rows);
    this.pushQuotients(values, divisors, least);
    this.endColumn(0);
  }

  private pushQuotients(dividends: Float64Array, divisors: Float64Array, least: number): void {
    const { entryRows, values } = this;
    let { entries } = this;
    for (let row = 0; row < dividends.length; row++) {
      if (!(dividends[row] > least * divisors[row])) continue;
      entryRows[entries] = row;
      values[entries++] = dividends[row] / divisors[row];
    }
    this.entries = entries;
  }

  /** Discards what has been pushed since the last column ended. */
  restartColumn(): void {
    this.entries = this.starts[this.columns];
  }

  /** out += factor × one column. */
  addColumnTo(column: number, factor: number, out: Float64Array): void {
    const { entryRows, values } = this;
    for (let entry = this.starts[column], end = this.starts[column + 1]; entry < end; entry++) {
      out[entryRows[entry]] += factor * values[entry];
    }
  }

  spread(frequencies: Float64Array, out: Float64Array): void {
    out.fill(0);
    for (let column = 0, end = this.columns; column < end; column++) {
      if (frequencies[column] !== 0) this.addColumnTo(column, frequencies[column], out);
    }
  }

  collect(weights: Float64Array, columns: Int32Array, out: Float64Array): void {
    const { starts, entryRows, values } = this;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      let sum = 0;
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
        sum += values[entry] * weights[entryRows[entry]];
      }
      out[column] = sum;
    }
  }

  collectSquares(weights: Float64Array, columns: Int32Array, out: Float64Array): void {
    const { starts, entryRows, values } = this;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      let sum = 0;
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
        sum += values[entry] * values[entry] * weights[entryRows[entry]];
      }
      out[column] = sum;
    }
  }

  leftOut(weights: Float64Array): number {
    return this.omitted * largest(weights);
  }

  private grow(wanted: number): void {
    const capacity = Math.ceil(1.5 * this.entries) + wanted + 16;
    const entryRows = integers(capacity);
    const values = floats(capacity);
    entryRows.set(this.entryRows);
    values.set(this.values);
    this.entryRows = entryRows;
    this.values = values;
  }
}
