import { CONSUMES_BOTH, CONSUMES_READ, CONSUMES_REFERENCE } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { rangeMask } from '../bits.js';

/** A read has the first four planes of the reference: C, G, T and A. */
export const READ_PLANES = 4;

/** By BAM base code, a bit in the byte of the base's plane. `=` sets all four; an ambiguous base sets none. */
const CODE_BITS: Record<number, number> = { 0: 0x01010101, 2: 0x1, 4: 0x100, 8: 0x10000, 1: 0x1000000 };
/** The same for a byte of SEQ, whose two bases give bits 0 and 1. */
const PAIR_BITS = Int32Array.from(
  { length: 256 },
  (_, byte) => (CODE_BITS[byte >> 4] ?? 0) | ((CODE_BITS[byte & 15] ?? 0) << 1),
);

/** Eight bases as one byte for each plane, without those whose quality is under the bytes of `threshold`. */
function eightBases(view: DataView, basesAt: number, qualitiesAt: number, threshold: number): number {
  const codes = view.getInt32(basesAt, true);
  const bits =
    PAIR_BITS[codes & 255] |
    (PAIR_BITS[(codes >>> 8) & 255] << 2) |
    (PAIR_BITS[(codes >>> 16) & 255] << 4) |
    (PAIR_BITS[codes >>> 24] << 6);
  // A byte's top bit survives the subtraction only if the quality is high enough. Absent qualities, 0xFF, pass.
  const low = view.getInt32(qualitiesAt, true);
  const high = view.getInt32(qualitiesAt + 4, true);
  const lowPass = (((low | 0x80808080) - threshold) | low) & 0x80808080;
  const highPass = (((high | 0x80808080) - threshold) | high) & 0x80808080;
  const passing = Math.imul((lowPass >>> 7) | (highPass >>> 3), 0x01020408) >>> 24;
  return bits & Math.imul(passing, 0x01010101);
}

/** Turns a record's trusted bases into planes along the reference, 32 bases at a time. */
export class ReadPlanes {
  /** Row 1 is the first word asked for. The rows either side of those asked for are empty. */
  aligned = new Int32Array(1024);
  /** How many separate stretches of the read are aligned. */
  stretches = 0;
  /** Planes along the read, with an empty row first. */
  private unaligned = new Int32Array(1024);
  private readonly threshold: number;

  constructor(minBaseQuality: number) {
    this.threshold = minBaseQuality * 0x01010101;
  }

  /** Fills `aligned` for `words` words from `firstWord`, with the bases [from, to) of SEQ. */
  fill(record: RecordCursor, from: number, to: number, firstWord: number, words: number): void {
    this.decode(record);
    const size = (words + 2) * READ_PLANES;
    if (size > this.aligned.length) this.aligned = new Int32Array(2 * size);
    const { aligned } = this;
    for (let index = 0; index < size; index++) aligned[index] = 0;

    let position = record.start;
    let offset = 0;
    let lastShift = 0x7fffffff;
    let lastEnd = -1;
    this.stretches = 0;
    for (let index = 0; index < record.cigarLength; index++) {
      const operation = record.operation(index);
      const kind = operation & 15;
      const length = operation >>> 4;
      if ((CONSUMES_BOTH >> kind) & 1) {
        const shift = position - offset;
        if (shift !== lastShift || position !== lastEnd) this.stretches++;
        lastShift = shift;
        lastEnd = position + length;
        const start = Math.max(position, from + shift, firstWord << 5);
        const end = Math.min(lastEnd, to + shift, 32 * (firstWord + words));
        if (start < end) this.copy(start, end, shift, firstWord);
      }
      if ((CONSUMES_READ >> kind) & 1) offset += length;
      if ((CONSUMES_REFERENCE >> kind) & 1) position += length;
    }
  }

  private decode({ view, basesAt, qualitiesAt, length }: RecordCursor): void {
    const words = (length + 31) >> 5;
    if ((words + 2) * READ_PLANES > this.unaligned.length)
      this.unaligned = new Int32Array(2 * (words + 2) * READ_PLANES);
    const { unaligned, threshold } = this;
    for (let word = 0; word < words; word++) {
      const bases = basesAt + 16 * word;
      const qualities = qualitiesAt + 32 * word;
      const first = eightBases(view, bases, qualities, threshold);
      const second = eightBases(view, bases + 4, qualities + 8, threshold);
      const third = eightBases(view, bases + 8, qualities + 16, threshold);
      const fourth = eightBases(view, bases + 12, qualities + 24, threshold);
      // Transposes four words of four bytes, so that each word holds one plane.
      const evenLow = (first & 0x00ff00ff) | ((second & 0x00ff00ff) << 8);
      const oddLow = ((first >>> 8) & 0x00ff00ff) | (second & 0xff00ff00);
      const evenHigh = (third & 0x00ff00ff) | ((fourth & 0x00ff00ff) << 8);
      const oddHigh = ((third >>> 8) & 0x00ff00ff) | (fourth & 0xff00ff00);
      const row = (word + 1) * READ_PLANES;
      unaligned[row] = (evenLow & 0xffff) | (evenHigh << 16);
      unaligned[row + 1] = (oddLow & 0xffff) | (oddHigh << 16);
      unaligned[row + 2] = (evenLow >>> 16) | (evenHigh & 0xffff0000);
      unaligned[row + 3] = (oddLow >>> 16) | (oddHigh & 0xffff0000);
    }
  }

  /** Copies the positions [start, end), where a position less `shift` is the offset in the read. */
  private copy(start: number, end: number, shift: number, firstWord: number): void {
    const { aligned, unaligned } = this;
    const right = -shift & 31;
    const left = 31 - right;
    for (let word = start >> 5; word <= (end - 1) >> 5; word++) {
      const mask = rangeMask(word, start, end);
      const source = ((((word << 5) - shift) >> 5) + 1) * READ_PLANES;
      const row = (word - firstWord + 1) * READ_PLANES;
      aligned[row] |= ((unaligned[source] >>> right) | ((unaligned[source + 4] << 1) << left)) & mask;
      aligned[row + 1] |= ((unaligned[source + 1] >>> right) | ((unaligned[source + 5] << 1) << left)) & mask;
      aligned[row + 2] |= ((unaligned[source + 2] >>> right) | ((unaligned[source + 6] << 1) << left)) & mask;
      aligned[row + 3] |= ((unaligned[source + 3] >>> right) | ((unaligned[source + 7] << 1) << left)) & mask;
    }
  }
}
