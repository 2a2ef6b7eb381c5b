import { Field, Note, ReadFlag } from '../../kernel/layout/compact-read.js';
import { lowestBit, rangeMask } from '../bits.js';
import { WordBuffer } from '../word-buffer.js';
import { notedPosition, notesAt } from './compact-read.js';

/** Of two calls in conflict, one that is better by this much is twenty times as likely to be the right one. */
const WINNING_QUALITY = 13;

function qualityOf(read: Int32Array, at: number, position: number): number {
  const first = notesAt(read, at);
  for (let index = first; index < first + read[at + Field.Notes]; index++) {
    if (read[index] & Note.Allele) continue;
    if (notedPosition(read[index], read[at + Field.FirstWord]) === position) return read[index] & 255;
  }
  return Note.FullQuality;
}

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
  /** The `ReadFlag`s of either read. */
  flags = 0;
  /** These two are for a lone read. */
  nameHash = 0;
  mateStart = 0;
  firstWord = 0;
  words = 0;
  calls = new Int32Array(1024);
  /** A position and a `Miss` for each reason why a read left a site uncalled. The mate may have called it. */
  readonly misses = new WordBuffer();
  /** By a variant's position, the reads that show its other allele, less those that show the reference's. */
  readonly alleles = new Map<number, number>();
  /** Known only where the fragment table or UMIs need them. */
  name = '';
  umi = '';
  /** The fragments that it is the consensus of. */
  copies = 1;

  /** Starts from the positions of one or two compact reads, with no calls. For a lone read, pass it twice. */
  span(first: Int32Array, firstAt: number, second: Int32Array, secondAt: number): void {
    this.contig = first[firstAt + Field.Contig];
    this.flags = first[firstAt + Field.Flags] | second[secondAt + Field.Flags];
    this.nameHash = first[firstAt + Field.HashLow];
    this.mateStart = first[firstAt + Field.MateStart];
    this.start = Math.min(first[firstAt + Field.Start], second[secondAt + Field.Start]);
    this.end = Math.max(first[firstAt + Field.End], second[secondAt + Field.End]);
    const firstWords = first[firstAt + Field.Flags] >>> ReadFlag.WordsShift;
    const secondWords = second[secondAt + Field.Flags] >>> ReadFlag.WordsShift;
    const firstFrom = firstWords > 0 ? first[firstAt + Field.FirstWord] : second[secondAt + Field.FirstWord];
    const secondFrom = secondWords > 0 ? second[secondAt + Field.FirstWord] : firstFrom;
    this.clear(Math.min(firstFrom, secondFrom), Math.max(firstFrom + firstWords, secondFrom + secondWords));
  }

  /** Leaves it with no calls, in the words [firstWord, endWord). */
  clear(firstWord: number, endWord: number): void {
    this.firstWord = firstWord;
    this.words = endWord - firstWord;
    this.misses.length = 0;
    if (this.alleles.size > 0) this.alleles.clear();
    const size = this.words * CallPlane.Count;
    if (size > this.calls.length) this.calls = new Int32Array(2 * size);
    const { calls } = this;
    for (let index = 0; index < size; index++) calls[index] = 0;
  }

  /** Merges in the calls of one of those reads. A conflict with the mate leaves no call, unless one base is far better. */
  addCalls(read: Int32Array, at: number, mate: Int32Array, mateAt: number): void {
    const { calls } = this;
    const words = read[at + Field.Flags] >>> ReadFlag.WordsShift;
    const firstWord = read[at + Field.FirstWord];
    let row = (firstWord - this.firstWord) * CallPlane.Count;
    for (let word = 0; word < words; word++, row += CallPlane.Count) {
      const kept = read[at + Field.Calls + 2 * word];
      const called = kept | read[at + Field.Calls + 2 * word + 1];
      const both = called & calls[row + CallPlane.Called];
      const conflicts = both & (kept ^ calls[row + CallPlane.Kept]);
      let own = ~conflicts;
      let earlier = ~conflicts;
      for (let left = conflicts; left !== 0; left &= left - 1) {
        const position = ((firstWord + word) << 5) + lowestBit(left);
        const lead = qualityOf(read, at, position) - qualityOf(mate, mateAt, position);
        if (lead >= WINNING_QUALITY) own |= 1 << position;
        else if (lead <= -WINNING_QUALITY) earlier |= 1 << position;
      }
      calls[row + CallPlane.Kept] = (calls[row + CallPlane.Kept] & earlier) | (kept & own);
      calls[row + CallPlane.Called] = (calls[row + CallPlane.Called] & earlier) | (called & own);
      calls[row + CallPlane.Double] = both & ~conflicts;
    }
    if (read[at + Field.Flags] & ReadFlag.Noted) this.addNotes(read, at);
  }

  /** Takes back the calls at the positions [start, end). */
  uncall(start: number, end: number): void {
    for (const position of this.alleles.keys()) if (position >= start && position < end) this.alleles.delete(position);
    const lastWord = Math.min((end - 1) >> 5, this.firstWord + this.words - 1);
    for (let word = Math.max(start >> 5, this.firstWord); start < end && word <= lastWord; word++) {
      const row = (word - this.firstWord) * CallPlane.Count;
      for (let plane = 0; plane < CallPlane.Count; plane++) this.calls[row + plane] &= ~rangeMask(word, start, end);
    }
  }

  /** 1 if `position` is in `plane`, else 0. */
  bit(plane: number, position: number): number {
    const word = (position >> 5) - this.firstWord;
    return word < 0 || word >= this.words ? 0 : (this.calls[word * CallPlane.Count + plane] >>> position) & 1;
  }

  private addNotes(read: Int32Array, at: number): void {
    const { misses } = this;
    const ofMate = misses.length;
    const first = notesAt(read, at);
    for (let index = first; index < first + read[at + Field.Notes]; index++) {
      const miss = (read[index] & 255) - Note.Missed;
      if (miss < 0) continue;
      const position = notedPosition(read[index], read[at + Field.FirstWord]);
      if (read[index] & Note.Allele) {
        this.alleles.set(position, (this.alleles.get(position) ?? 0) + (read[index] & 1 ? 1 : -1));
        continue;
      }
      let same = 0;
      while (same < ofMate && (misses.words[same] !== position || misses.words[same + 1] !== miss)) same += 2;
      if (same < ofMate) continue;
      misses.push(position);
      misses.push(miss);
    }
  }
}
