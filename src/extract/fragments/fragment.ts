import { Field, ReadFlag } from '../reads/compact-read.js';

/** The planes of a fragment, interleaved in `Fragment.calls`. */
export const enum CallPlane {
  Kept = 0,
  Called = 1,
  /** Called alike by both mates. */
  Double = 2,
  Count = 3,
}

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
    this.contig = first[firstAt + Field.Contig];
    this.start = Math.min(first[firstAt + Field.Start], second[secondAt + Field.Start]);
    this.end = Math.max(first[firstAt + Field.End], second[secondAt + Field.End]);
    const firstWords = first[firstAt + Field.Flags] >>> ReadFlag.WordsShift;
    const secondWords = second[secondAt + Field.Flags] >>> ReadFlag.WordsShift;
    const firstFrom = firstWords > 0 ? first[firstAt + Field.FirstWord] : second[secondAt + Field.FirstWord];
    const secondFrom = secondWords > 0 ? second[secondAt + Field.FirstWord] : firstFrom;
    this.firstWord = Math.min(firstFrom, secondFrom);
    this.words = Math.max(firstFrom + firstWords, secondFrom + secondWords) - this.firstWord;
    const size = this.words * CallPlane.Count;
    if (size > this.calls.length) this.calls = new Int32Array(2 * size);
    const { calls } = this;
    for (let index = 0; index < size; index++) calls[index] = 0;
  }

  /** Merges in the calls of one of those reads. Calls that conflict leave the position uncalled. */
  addCalls(read: Int32Array, at: number): void {
    const { calls } = this;
    const words = read[at + Field.Flags] >>> ReadFlag.WordsShift;
    let row = (read[at + Field.FirstWord] - this.firstWord) * CallPlane.Count;
    for (let word = 0; word < words; word++, row += CallPlane.Count) {
      const kept = read[at + Field.Calls + 2 * word];
      const called = kept | read[at + Field.Calls + 2 * word + 1];
      const both = called & calls[row + CallPlane.Called];
      const agreed = ~(both & (kept ^ calls[row + CallPlane.Kept]));
      calls[row + CallPlane.Kept] = (calls[row + CallPlane.Kept] | kept) & agreed;
      calls[row + CallPlane.Called] = (calls[row + CallPlane.Called] | called) & agreed;
      calls[row + CallPlane.Double] = both & agreed;
    }
  }

  /** 1 if `position` is in `plane`, else 0. */
  bit(plane: number, position: number): number {
    const word = (position >> 5) - this.firstWord;
    return word < 0 || word >= this.words ? 0 : (this.calls[word * CallPlane.Count + plane] >>> position) & 1;
  }
}
