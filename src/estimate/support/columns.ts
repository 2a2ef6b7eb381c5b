import { floats, sequence } from '../arrays.js';
import { radiusFor, relativeLikelihood, type ErrorModel } from '../error-model.js';
import { RowIndex } from '../matrix/row-index.js';
import type { Observations } from '../observations.js';

/** One column of A. A whole column lists every row, in order; a local one only the rows near its pattern. */
export interface Column {
  rows: Int32Array;
  values: Float64Array;
  whole: boolean;
}

/** A pattern in the sparse fit. */
export interface Member {
  pattern: Int32Array;
  column: Column;
  frequency: number;
}

/** Entries below this count as 0, which leaves room to divide by any φ. */
const LEAST_ENTRY = 1e-280;
/** Columns are whole until both of these are passed, and local after, so that the cost stays linear in the rows. */
const WHOLE_COLUMNS = 128;
const WHOLE_ENTRIES = 4e6;
/** A local column leaves out the rows where its pattern would be expected less often than this. */
export const LEAST_LOCAL_EXPECTATION = 1e-4;

/** Computes columns of A. With few members, a row may be far from all of them, so tiny entries matter here. */
export class ColumnSource {
  private wholeColumnsLeft: number;
  private index?: RowIndex;
  private readonly everyRow: Int32Array;

  constructor(
    private readonly observations: Observations,
    private readonly model: ErrorModel,
  ) {
    this.everyRow = sequence(observations.rows);
    this.wholeColumnsLeft = Math.max(WHOLE_COLUMNS, Math.floor(WHOLE_ENTRIES / observations.rows));
  }

  get givesWholeColumns(): boolean {
    return this.wholeColumnsLeft > 0;
  }

  columnOf(pattern: Int32Array, frequency: number): Column {
    if (this.givesWholeColumns) {
      this.wholeColumnsLeft--;
      return { rows: this.everyRow, values: this.entries(pattern, this.everyRow), whole: true };
    }
    const floor = LEAST_LOCAL_EXPECTATION / Math.max(1, frequency * this.observations.fragments);
    this.index ??= new RowIndex(this.observations, this.everyRow);
    const rows = this.index.found.slice(0, this.index.search(pattern, radiusFor(this.model, floor)));
    return { rows, values: this.entries(pattern, rows), whole: false };
  }

  private entries(pattern: Int32Array, rows: Int32Array): Float64Array {
    const values = floats(rows.length);
    for (let at = 0; at < rows.length; at++) {
      const value = relativeLikelihood(this.observations, this.model, rows[at], pattern, 0, LEAST_ENTRY);
      if (value >= LEAST_ENTRY) values[at] = value;
    }
    return values;
  }
}

/** out += factor × column. */
export function addColumn({ rows, values }: Column, factor: number, out: Float64Array): void {
  for (let at = 0; at < rows.length; at++) out[rows[at]] += factor * values[at];
}
