// A called read as a few 32-bit words: all that crosses between threads, and all that is kept while a mate is awaited.

/** Words in the whole read. */
export const SIZE = 0;
/** A 64-bit hash of the name and the read group. */
export const HASH_LOW = 1;
export const HASH_HIGH = 2;
export const CONTIG = 3;
export const START = 4;
export const END = 5;
/** The bits below, and above `WORDS_SHIFT` the number of reference words that have calls. */
export const FLAGS = 6;
export const FIRST_WORD = 7;
/**
 * Then two planes, interleaved: positions read as the convertible base, and as the converted one. At the partner base
 * of a CpG they mean changed and unchanged. Last, where the fragment table needs it, the name: its length, its bytes.
 */
export const CALLS = 8;

export const STRAND_BIT = 1;
/** The strand rests on flags alone. */
export const GUESSED = 2;
/** The bases show conversion of the other strand than the tag names. */
export const CONTRADICTED = 4;
export const PAIRED = 8;
export const EXPECTS_MATE = 16;
/** Where BAM has them. */
export const FIRST_OR_LAST = 0xc0;
export const WORDS_SHIFT = 8;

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
  const lengthAt = at + CALLS + 2 * (words[at + FLAGS] >>> WORDS_SHIFT);
  return Buffer.from(words.buffer, words.byteOffset + 4 * (lengthAt + 1), words[lengthAt]).toString();
}
