import { Cigar } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { rangeMask } from '../bits.js';
import { WordBuffer } from './compact-read.js';

/** A read has the first four planes of the reference: C, G, T and A. */
export const enum ReadPlane {
  Count = 4,
}

/** A run of aligned bases with no gap: the positions [start, end), where a position less `shift` is the offset in the read. */
export const enum Stretch {
  Start = 0,
  End = 1,
  Shift = 2,
  Count = 3,
}

/** By BAM base code, a bit in the byte of the base's plane. `=` sets all four; an ambiguous base sets none. */
const CODE_BITS = Int32Array.from({ length: 16, 0: 0x01010101, 2: 0x1, 4: 0x100, 8: 0x10000, 1: 0x1000000 });
/** The same for two bytes of SEQ, whose four bases give bits 0 to 3. */
const FOUR_BASES = new Int32Array(65536);
for (let byte = 0; byte < 256; byte++) FOUR_BASES[byte] = CODE_BITS[byte >> 4] | (CODE_BITS[byte & 15] << 1);
for (let high = 255; high >= 0; high--) {
  const later = (FOUR_BASES[high] & 0x03030303) << 2;
  for (let low = 0; low < 256; low++) FOUR_BASES[(high << 8) | low] = (FOUR_BASES[low] & 0x03030303) | later;
}
const ABSENT_QUALITY = 0xff;

/** The eight bases in a word of SEQ, as one byte for each plane. */
const eightBases = (codes: number): number => FOUR_BASES[codes & 0xffff] | (FOUR_BASES[codes >>> 16] << 4);

/** A bit for each of 32 qualities that is at least the value in each byte of `threshold`. */
function passingQualities(view: DataView, at: number, threshold: number): number {
  let passing = 0;
  for (let offset = 0; offset < 32; offset += 8) {
    // A byte's top bit survives the subtraction only if the quality is high enough. The product gathers those bits.
    const low = ((view.getInt32(at + offset, true) | 0x80808080) - threshold) & 0x80808080;
    const high = ((view.getInt32(at + offset + 4, true) | 0x80808080) - threshold) & 0x80808080;
    passing |= (Math.imul((low >>> 7) | (high >>> 3), 0x01020408) >>> 24) << offset;
  }
  return passing;
}

/** Whether every quality passes, as in most reads from current sequencers. That is quicker to find than which do. */
function allPass({ view, qualitiesAt, length }: RecordCursor, threshold: number): boolean {
  const last = qualitiesAt + length - 16;
  if (length < 16) return false;
  for (let next = qualitiesAt; ; next += 16) {
    const at = next < last ? next : last;
    const survivors =
      ((view.getInt32(at, true) | 0x80808080) - threshold) &
      ((view.getInt32(at + 4, true) | 0x80808080) - threshold) &
      ((view.getInt32(at + 8, true) | 0x80808080) - threshold) &
      ((view.getInt32(at + 12, true) | 0x80808080) - threshold);
    if ((~survivors & 0x80808080) !== 0) return false;
    if (at === last) return true;
  }
}

/** Turns a record's trusted bases into planes along the reference, 32 bases at a time. */
export class ReadPlanes {
  /** Row 1 is the first word asked for. The rows either side of those asked for are empty. */
  aligned = new Int32Array(1024);
  /** `Stretch.Count` words for each. */
  readonly stretches = new WordBuffer();
  /** The bases [from, to) of SEQ are not masked. */
  from = 0;
  to = 0;
  /** How many of its bases fall in the words asked for. */
  bases = 0;
  /** The least quality, in each byte; 0 where no base of the read is below it. */
  private threshold = 0;

  constructor(private readonly minBaseQuality: number) {}

  /** Fills `aligned` for `words` words from `firstWord`, with the bases [from, to) of SEQ. */
  fill(record: RecordCursor, from: number, to: number, firstWord: number, words: number): void {
    const size = (words + 2) * ReadPlane.Count;
    if (size > this.aligned.length) this.aligned = new Int32Array(2 * size);
    const { aligned, stretches } = this;
    for (let row = ReadPlane.Count; row < size; row += ReadPlane.Count) {
      aligned[row] = aligned[row + 1] = aligned[row + 2] = aligned[row + 3] = 0;
    }

    const threshold = Math.imul(this.minBaseQuality, 0x01010101);
    const trusted = record.bytes[record.qualitiesAt] === ABSENT_QUALITY || allPass(record, threshold);
    this.threshold = trusted ? 0 : threshold;

    let position = record.start;
    let offset = 0;
    let lastShift = 0x7fffffff;
    let lastEnd = -1;
    stretches.length = this.bases = 0;
    this.from = from;
    this.to = to;
    for (let index = 0; index < record.cigarLength; index++) {
      const operation = record.operation(index);
      const kind = operation & 15;
      const length = operation >>> 4;
      if ((Cigar.ConsumesBoth >> kind) & 1 && length > 0) {
        const shift = position - offset;
        if (shift !== lastShift || position !== lastEnd) {
          const at = stretches.extend(Stretch.Count);
          stretches.words[at + Stretch.Start] = position;
          stretches.words[at + Stretch.Shift] = lastShift = shift;
        }
        stretches.words[stretches.length - Stretch.Count + Stretch.End] = lastEnd = position + length;
        const start = Math.max(position, from + shift, firstWord << 5);
        const end = Math.min(lastEnd, to + shift, 32 * (firstWord + words));
        if (start < end) this.decode(record, start, end, shift, firstWord);
      }
      if ((Cigar.ConsumesRead >> kind) & 1) offset += length;
      if ((Cigar.ConsumesReference >> kind) & 1) position += length;
    }
  }

  /**
   * Decodes the positions [start, end), where a position less `shift` is the offset in the read. Loads reach up to 32
   * bytes either side of SEQ and QUAL, into the record or its slack, and what they bring is masked.
   */
  private decode(record: RecordCursor, start: number, end: number, shift: number, firstWord: number): void {
    const { aligned } = this;
    const { view, basesAt, qualitiesAt } = record;
    const { threshold } = this;
    // Where a word starts in the middle of a byte, decoding starts a base early, and a 33rd base is shifted in.
    const odd = shift & 1;
    const lastBit = odd << 31;
    this.bases += end - start;
    for (let word = start >> 5; word <= (end - 1) >> 5; word++) {
      const offset = (word << 5) - shift;
      const at = basesAt + (offset >> 1);
      const first = eightBases(view.getInt32(at, true));
      const second = eightBases(view.getInt32(at + 4, true));
      const third = eightBases(view.getInt32(at + 8, true));
      const fourth = eightBases(view.getInt32(at + 12, true));
      const extra = FOUR_BASES[view.getUint8(at + 16)];
      // Transposes four words of four bytes, so that each word holds one plane.
      const evenLow = (first & 0x00ff00ff) | ((second & 0x00ff00ff) << 8);
      const oddLow = ((first >>> 8) & 0x00ff00ff) | (second & 0xff00ff00);
      const evenHigh = (third & 0x00ff00ff) | ((fourth & 0x00ff00ff) << 8);
      const oddHigh = ((third >>> 8) & 0x00ff00ff) | (fourth & 0xff00ff00);
      const mask =
        rangeMask(word, start, end) & (threshold === 0 ? -1 : passingQualities(view, qualitiesAt + offset, threshold));
      const row = (word - firstWord + 1) * ReadPlane.Count;
      aligned[row] |= ((((evenLow & 0xffff) | (evenHigh << 16)) >>> odd) | ((extra << 31) & lastBit)) & mask;
      aligned[row + 1] |= ((((oddLow & 0xffff) | (oddHigh << 16)) >>> odd) | ((extra << 23) & lastBit)) & mask;
      aligned[row + 2] |= ((((evenLow >>> 16) | (evenHigh & 0xffff0000)) >>> odd) | ((extra << 15) & lastBit)) & mask;
      aligned[row + 3] |= ((((oddLow >>> 16) | (oddHigh & 0xffff0000)) >>> odd) | ((extra << 7) & lastBit)) & mask;
    }
  }
}
