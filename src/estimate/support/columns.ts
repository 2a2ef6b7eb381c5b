import { relativeLikelihood, type ErrorModel } from '../error-model.js';
import { radiusFor } from '../matrix/direct-entries.js';
import { sequence } from '../matrix/likelihood-matrix.js';
import { RowIndex } from '../matrix/row-index.js';
import type { Observations } from '../observations.js';

/** The entries of one column of A, by rising row when `whole`. */
export interface Column {
  rows: Int32Array;
  values: Float64Array;
  /** False if only the rows near the pattern are listed. */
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
/** Rows visited for whole columns, after which columns are local. It keeps the cost linear in the table's size. */
const WHOLE_COLUMN_WORK = 4e7;
/** A local column leaves out the rows where its pattern would be expected less often than this. */
export const LEAST_LOCAL_EXPECTATION = 1e-4;

/** Computes columns of A. With few members, a row may be far from all of them, so tiny entries matter here. */
export class ColumnSource {
  private work = 0;
  private index?: RowIndex;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;

  constructor(
    private readonly observations: Observations,
    readonly model: ErrorModel,
  ) {
    this.rows = new Int32Array(observations.rows);
    this.values = new Float64Array(observations.rows);
  }

  /** Whether the next column will be whole. */
  get givesWholeColumns(): boolean {
    return this.work < WHOLE_COLUMN_WORK;
  }

  columnOf(pattern: Int32Array, frequency: number): Column {
    const { observations, model, rows, values } = this;
    const whole = this.givesWholeColumns;
    const floor = whole ? LEAST_ENTRY : LEAST_LOCAL_EXPECTATION / Math.max(1, frequency * observations.fragments);
    const index = whole ? undefined : (this.index ??= new RowIndex(observations, sequence(observations.rows)));
    const visited = index ? index.search(pattern, radiusFor(model, floor)) : observations.rows;
    let size = 0;
    for (let at = 0; at < visited; at++) {
      rows[size] = index ? index.found[at] : at;
      values[size] = relativeLikelihood(observations, model, rows[size], pattern, 0, floor);
      if (values[size] >= floor) size++;
    }
    this.work += visited;
    return { rows: rows.slice(0, size), values: values.slice(0, size), whole };
  }
}

/** out += factor × column. */
export function addColumn({ rows, values }: Column, factor: number, out: Float64Array): void {
  for (let at = 0; at < rows.length; at++) out[rows[at]] += factor * values[at];
}
