import { SpanField } from '../layout/interface.js';
import { Words } from './memory.js';

/** Finds those that overlap a query among spans of which none lies within another. */
@unmanaged
export class SpanTable {
  private last: i32 = 0;

  constructor(
    private rows: Words,
    private count: i32,
  ) {}

  field(index: i32, field: i32): i32 {
    return this.rows[index * SpanField.Count + field];
  }

  /** The first span that does not end before `start`, or `count`. */
  seek(contig: i32, start: i32): i32 {
    // Reads come in runs from one place, so the last answer is tried first.
    const last = this.last;
    if (last === this.count || !this.isBefore(last, contig, start)) {
      if (last === 0 || this.isBefore(last - 1, contig, start)) return last;
    }
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (this.isBefore(middle, contig, start)) low = middle + 1;
      else high = middle;
    }
    this.last = low;
    return low;
  }

  /** Whether a span from the one that `seek` gave on starts before `end`. */
  reaches(index: i32, contig: i32, end: i32): boolean {
    return (
      index < this.count && this.field(index, SpanField.Contig) === contig && this.field(index, SpanField.Start) < end
    );
  }

  private isBefore(index: i32, contig: i32, start: i32): boolean {
    const own = this.field(index, SpanField.Contig);
    return own < contig || (own === contig && this.field(index, SpanField.End) <= start);
  }
}
