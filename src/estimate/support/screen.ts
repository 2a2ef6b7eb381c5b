import { floats, integers, sequence } from '../arrays.js';
import { bitAt } from '../bits.js';
import { RowIndex } from '../matrix/row-index.js';
import type { Selection } from './selection.js';

/** A pattern may fall this far short of its threshold and pass, up to this many pairs of a row and a contender. */
const LENIENCY = 5;
const MOST_LENIENT_PAIRS = 2e7;

/** Estimates a pattern's gain from the rows that agree with it, which spares most patterns a whole column. */
export class Screen {
  private readonly partialRows: RowIndex;
  private readonly rows: Int32Array;
  private readonly ones: Float64Array;
  private readonly leniency: number;

  constructor(
    private readonly selection: Selection,
    contenders: number,
  ) {
    const { observations } = selection;
    this.leniency = contenders * observations.rows <= MOST_LENIENT_PAIRS ? LENIENCY : 0;
    this.partialRows = new RowIndex(observations, sequence(observations.rows).subarray(observations.completeRows));
    this.rows = integers(this.partialRows.rows.length + 1);
    this.ones = floats(this.rows.length).fill(1);
  }

  passes(pattern: Int32Array): boolean {
    if (this.selection.members.length === 0) return true;
    const gain = this.gainOf(pattern);
    return gain > 0 && gain + this.leniency >= this.selection.thresholdFor(pattern);
  }

  private gainOf(pattern: Int32Array): number {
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
