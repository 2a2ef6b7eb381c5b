// A called read as a few 32-bit words: all that crosses between threads, and all that is kept while a mate is awaited.

export const enum Field {
  /** Words in the whole read. */
  Size = 0,
  /** A 64-bit hash of the name and the read group. */
  HashLow = 1,
  HashHigh = 2,
  Contig = 3,
  Start = 4,
  End = 5,
  /** The bits below, and above `ReadFlag.WordsShift` the number of reference words that have calls. */
  Flags = 6,
  FirstWord = 7,
  MateStart = 8,
  /**
   * Then two planes, interleaved: positions read as the convertible base, and as the converted one. At the partner base
   * of a CpG they mean changed and unchanged. Last, where the fragment table needs it, the name: its length, its bytes.
   */
  Calls = 9,
}

export const enum ReadFlag {
  Strand = 1,
  /** The strand rests on flags, or on a single base. */
  Guessed = 2,
  /** The bases show conversion of the other strand than the tag names. */
  Contradicted = 4,
  Paired = 8,
  ExpectsMate = 16,
  /** Where BAM has them. */
  FirstOrLast = 0xc0,
  WordsShift = 8,
}

/** A growing array of words. */
export class WordBuffer {
  words = new Int32Array(64);
  length = 0;

  /** Makes room for `count` more words, and gives the offset of the first. `words` may be replaced. */
  extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.words.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.words);
      this.words = larger;
    }
    return at;
  }

  append(values: ArrayLike<number>): void {
    const at = this.extend(values.length);
    this.words.set(values, at);
  }

  /** A copy of the content, after which the buffer is empty. */
  take(): Int32Array {
    const content = this.words.slice(0, this.length);
    this.length = 0;
    return content;
  }
}

export function nameOf(words: Int32Array, at: number): string {
  const lengthAt = at + Field.Calls + 2 * (words[at + Field.Flags] >>> ReadFlag.WordsShift);
  return Buffer.from(words.buffer, words.byteOffset + 4 * (lengthAt + 1), words[lengthAt]).toString();
}
