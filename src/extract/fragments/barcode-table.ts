// Copies of one template share its conversion failures, so the non-CpG cytosines that a fragment retains are a barcode.
import { PatternTable, hashOf, visitEntries } from './pattern-table.js';

/** Many are no longer failures, but methylation. */
export const enum BarcodeLength {
  Least = 1,
  Most = 8,
}

/** Enough to count molecules within a few percent. It keeps memory flat with depth. */
const MOST_BARCODES = 4096;

/**
 * Counts barcodes. Where there are too many, it keeps those whose hash starts with `level` zeros, at the least level
 * that leaves few enough. That sample does not depend on the order of the fragments, nor on how they were shared out.
 */
export class BarcodeTable {
  /** All fragments, by the number of cytosines that they retain. */
  readonly lengths = new Array<number>(BarcodeLength.Most + 1).fill(0);
  private level = 0;
  private table?: PatternTable;

  /** `positions` need hold the barcode only if `length` is within `BarcodeLength`. */
  add(positions: Int32Array, length: number): void {
    if (length > BarcodeLength.Most) return;
    this.lengths[length]++;
    if (length >= BarcodeLength.Least) this.count(positions, length, 1);
  }

  /** Adds what another table packed. */
  merge(packed: Int32Array): void {
    const { lengths } = this;
    lengths.forEach((_, length) => (lengths[length] += packed[length]));
    if (packed[lengths.length] > this.level) this.thin(packed[lengths.length]);
    visitEntries(packed.subarray(lengths.length + 1), (positions, count) =>
      this.count(positions, positions.length, count),
    );
  }

  pack(): number[] {
    return [...this.lengths, this.level, ...(this.table?.packed ?? [])];
  }

  /** In a fixed order, so that sums over them round alike. */
  list(): { positions: Int32Array; count: number }[] {
    const list: { positions: Int32Array; count: number }[] = [];
    if (this.table) visitEntries(this.table.packed, (positions, count) => list.push({ positions, count }));
    return list.sort(({ positions: a, count }, { positions: b, count: other }) => {
      const at = a.findIndex((position, index) => position !== b[index]);
      return other - count || a.length - b.length || a[at] - b[at];
    });
  }

  private count(positions: Int32Array, length: number, count: number): void {
    if (hashOf(positions, 0, length) >>> (24 - this.level) !== 0) return;
    (this.table ??= new PatternTable()).add(positions, length, count);
    if (this.table.size > MOST_BARCODES) this.thin(this.level + 1);
  }

  private thin(level: number): void {
    const { table } = this;
    [this.level, this.table] = [level, undefined];
    if (table) visitEntries(table.packed, (positions, count) => this.count(positions, positions.length, count));
  }
}
