// Decoding tables for the Huffman codes of DEFLATE: RFC 1951, section 3.2.2.
import { byteAt, newWords, Words } from './memory.js';

/**
 * An entry has in its low byte the bits that it takes, with any extra ones; in the next the length of its code; and from
 * `ValueShift` on a literal, or the least length or distance that it stands for. A shift heeds only the lowest bits of
 * its count, so the whole entry serves as one.
 */
export const enum Entry {
  CodeShift = 8,
  ValueShift = 16,
  Literal = 0x1000,
  EndOfBlock = 0x2000,
  /** The code is longer than the table's bits, or is none. */
  Unlisted = 0x4000,
  Invalid = 0x8000,
}

const LONGEST_CODE = 15;
const MOST_SYMBOLS = 288;
const offsets = newWords(LONGEST_CODE + 2);

@unmanaged
export class HuffmanCode {
  /** By symbol, its entry less the length of its code. Every symbol is invalid until it is given a meaning. */
  meanings: Words = newWords(MOST_SYMBOLS);
  /** By length, the number of codes; and the entries in the order of their codes. */
  private counts: Words = newWords(LONGEST_CODE + 1);
  private sorted: Words = newWords(MOST_SYMBOLS);

  /** `table` is indexed by the next `bits` bits of the input. */
  constructor(
    public table: Words,
    private bits: i32,
  ) {
    for (let symbol = 0; symbol < MOST_SYMBOLS; symbol++) this.meanings[symbol] = Entry.Invalid;
  }

  /** From a byte for the length of each symbol's code. False unless they use up all codes. */
  build(lengthsAt: i32, symbols: i32): boolean {
    const counts = this.counts;
    const sorted = this.sorted;
    const table = this.table;
    for (let length = 0; length <= LONGEST_CODE; length++) counts[length] = 0;
    for (let symbol = 0; symbol < symbols; symbol++) counts[byteAt(lengthsAt + symbol)]++;
    offsets[0] = 0;
    for (let length = 0, free = 1; length <= LONGEST_CODE; length++) {
      offsets[length + 1] = offsets[length] + counts[length];
      if (length > 0 && (free = 2 * free - counts[length]) < 0) return false;
      if (length === LONGEST_CODE && free > 0) return false;
    }
    for (let symbol = 0; symbol < symbols; symbol++) {
      const length = byteAt(lengthsAt + symbol);
      sorted[offsets[length]++] = this.meanings[symbol] + length + (length << Entry.CodeShift);
    }
    // The input has a code's first bit lowest, so codes are counted in reverse. Each length doubles the table.
    table[0] = Entry.Unlisted;
    for (let length = 1, code = 0, next = counts[0]; length <= this.bits; length++) {
      const half = 1 << (length - 1);
      memory.copy(changetype<i32>(table) + 4 * half, changetype<i32>(table), 4 * half);
      for (let left = counts[length]; left > 0; left--) {
        table[code] = sorted[next++];
        const carried = 1 << (31 - clz(code ^ (2 * half - 1)));
        code = (code & (carried - 1)) | carried;
      }
    }
    return true;
  }

  /** The entry for the code at the start of `input`, found a bit at a time. */
  search(input: i32): i32 {
    for (let length = 1, rank = 0, first = this.counts[0]; length <= LONGEST_CODE; length++, input >>= 1) {
      rank = 2 * rank + (input & 1);
      const count = this.counts[length];
      if (rank < count) return this.sorted[first + rank];
      rank -= count;
      first += count;
    }
    return Entry.Invalid;
  }
}
