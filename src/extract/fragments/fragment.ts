import { CALLS, CONTIG, END, FIRST_WORD, FLAGS, START, WORDS_SHIFT } from '../reads/compact-read.js';

/** The planes of a fragment, interleaved in `Fragment.calls`. */
export const KEPT = 0;
export const CALLED = 1;
/** Called alike by both mates. */
export const DOUBLE = 2;
export const FRAGMENT_PLANES = 3;

/** One molecule: a read, or two mates merged by position. One instance is used for all of them in turn. */
export class Fragment {
  contig = 0;
  start = 0;
  end = 0;
  strand = 0;
  reads = 0;
  firstWord = 0;
  words = 0;
  calls = new Int32Array(1024);

  /** Starts from the positions of one or two compact reads, with no calls. For a lone read, pass it twice. */
  span(first: Int32Array, firstAt: number, second: Int32Array, secondAt: number): void {
    this.contig = first[firstAt + CONTIG];
    this.start = Math.min(first[firstAt + START], second[secondAt + START]);
    this.end = Math.max(first[firstAt + END], second[secondAt + END]);
    const firstWords = first[firstAt + FLAGS] >>> WORDS_SHIFT;
    const secondWords = second[secondAt + FLAGS] >>> WORDS_SHIFT;
    const firstFrom = firstWords > 0 ? first[firstAt + FIRST_WORD] : second[secondAt + FIRST_WORD];
    const secondFrom = secondWords > 0 ? second[secondAt + FIRST_WORD] : firstFrom;
    this.firstWord = Math.min(firstFrom, secondFrom);
    this.words = Math.max(firstFrom + firstWords, secondFrom + secondWords) - this.firstWord;
    const size = this.words * FRAGMENT_PLANES;
    if (size > this.calls.length) this.calls = new Int32Array(2 * size);
    const { calls } = this;
    for (let index = 0; index < size; index++) calls[index] = 0;
  }

  /** Merges in the calls of one of those reads. Calls that conflict leave the position uncalled. */
  addCalls(read: Int32Array, at: number): void {
    const { calls } = this;
    const words = read[at + FLAGS] >>> WORDS_SHIFT;
    let row = (read[at + FIRST_WORD] - this.firstWord) * FRAGMENT_PLANES;
    for (let word = 0; word < words; word++, row += FRAGMENT_PLANES) {
      const kept = read[at + CALLS + 2 * word];
      const called = kept | read[at + CALLS + 2 * word + 1];
      const both = called & calls[row + CALLED];
      const agreed = ~(both & (kept ^ calls[row + KEPT]));
      calls[row + KEPT] = (calls[row + KEPT] | kept) & agreed;
      calls[row + CALLED] = (calls[row + CALLED] | called) & agreed;
      calls[row + DOUBLE] = both & agreed;
    }
  }

  /** 1 if `position` is in `plane`, else 0. */
  bit(plane: number, position: number): number {
    const word = (position >> 5) - this.firstWord;
    return word < 0 || word >= this.words ? 0 : (this.calls[word * FRAGMENT_PLANES + plane] >>> position) & 1;
  }
}
