import { floats, integers, sequence } from '../arrays.js';
import { bitAt } from '../bits.js';
import { RowIndex } from '../matrix/row-index.js';
import type { Selection } from './selection.js';

/** Estimates a pattern's gain from the rows that agree with it, which spares most patterns a whole column. */
export class Screen {
  private readonly partialRows: RowIndex;
  private readonly rows: Int32Array;
  private readonly ones: Float64Array;

  constructor(private readonly selection: Selection) {
    const { observations } = selection;
    this.partialRows = new RowIndex(observations, sequence(observations.rows).subarray(observations.completeRows));
    this.rows = integers(this.partialRows.rows.length + 1);
    this.ones = floats(this.rows.length).fill(1);
  }

  gainOf(pattern: Int32Array): number {
    const { partialRows, rows, selection } = this;
    const { fragments, sites } = selection.observations;
    let size = partialRows.search(pattern, 0);
    for (let at = 0; at < size; at++) rows[at] = partialRows.found[at];
    rows[size] = selection.rowOf(pattern);
    if (rows[size] >= 0) size++;
    // Only the fragments read without error fall in these rows. Partial ones err less, so this errs towards passing.
    let faithful = 1;
    for (let site = 0; site < sites; site++) faithful *= selection.model.match[2 * site + bitAt(pattern, 0, site)];
    const column = { rows: rows.subarray(0, size), values: this.ones, whole: false };
    return selection.gains.best(column, selection.fitted, fragments * faithful, 1);
  }
}
