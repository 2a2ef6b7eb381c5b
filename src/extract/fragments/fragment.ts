import { lowestBit, rangeMask } from '../../base/word-bits.js';
import { Course, Field, Note, ReadFlag } from '../../kernel/layout/compact-read.js';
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

/** The `conflicts` in word number `word` at which a read's base is far better than its mate's. */
function winners(
  conflicts: number,
  word: number,
  read: Int32Array,
  at: number,
  mate: Int32Array,
  mateAt: number,
): number {
  let won = 0;
  for (let left = conflicts; left !== 0; left &= left - 1) {
    const position = (word << 5) + lowestBit(left);
    if (qualityOf(read, at, position) - qualityOf(mate, mateAt, position) >= WINNING_QUALITY) won |= 1 << position;
  }
  return won;
}

/** A set of the two reads of a fragment, in the order in which they came. */
export const enum Mates {
  None = 0,
  First = 1,
  Second = 2,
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
  /** Whether its first read runs against the reference. */
  isAgainst = false;
  /** The compact reads that it was last merged from, and those of them that give calls. */
  first: Int32Array = this.calls;
  firstAt = 0;
  second: Int32Array = this.calls;
  secondAt = 0;
  used = Mates.None;

  /**
   * Merges two compact reads; for a lone read, pass it twice. Only those in `used` give calls. A conflict between
   * the mates leaves no call, unless one base is far better.
   */
  merge(first: Int32Array, firstAt: number, second: Int32Array, secondAt: number, used: Mates): void {
    const firstFlags = first[firstAt + Field.Flags];
    const secondFlags = second[secondAt + Field.Flags];
    this.first = first;
    this.firstAt = firstAt;
    this.second = second;
    this.secondAt = secondAt;
    this.used = used;
    this.isAgainst = ((first[firstAt + Field.Course] & Course.Reversed) === 0) !== ((firstFlags & ReadFlag.Last) === 0);
    this.contig = first[firstAt + Field.Contig];
    this.flags = firstFlags | secondFlags;
    this.nameHash = first[firstAt + Field.HashLow];
    this.mateStart = first[firstAt + Field.MateStart];
    this.start = Math.min(first[firstAt + Field.Start], second[secondAt + Field.Start]);
    this.end = Math.max(first[firstAt + Field.End], second[secondAt + Field.End]);
    const firstWords = firstFlags >>> ReadFlag.WordsShift;
    const secondWords = secondFlags >>> ReadFlag.WordsShift;
    const firstFrom = firstWords > 0 ? first[firstAt + Field.FirstWord] : second[secondAt + Field.FirstWord];
    const secondFrom = secondWords > 0 ? second[secondAt + Field.FirstWord] : firstFrom;
    const from = Math.min(firstFrom, secondFrom);
    const to = Math.max(firstFrom + firstWords, secondFrom + secondWords);
    this.resize(from, to);

    const { calls } = this;
    const firstTo = used & Mates.First ? firstFrom + firstWords : firstFrom;
    const secondTo = used & Mates.Second ? secondFrom + secondWords : secondFrom;
    for (let word = from, row = 0; word < to; word++, row += CallPlane.Count) {
      let kept = 0;
      let called = 0;
      let double = 0;
      if (word >= firstFrom && word < firstTo) {
        const at = firstAt + Field.Calls + 2 * (word - firstFrom);
        kept = first[at];
        called = kept | first[at + 1];
      }
      if (word >= secondFrom && word < secondTo) {
        const at = secondAt + Field.Calls + 2 * (word - secondFrom);
        const ownKept = second[at];
        const ownCalled = ownKept | second[at + 1];
        const conflicts = called & ownCalled & (kept ^ ownKept);
        const earlier = conflicts === 0 ? -1 : ~conflicts | winners(conflicts, word, first, firstAt, second, secondAt);
        const own = conflicts === 0 ? -1 : ~conflicts | winners(conflicts, word, second, secondAt, first, firstAt);
        double = called & ownCalled & ~conflicts;
        kept = (kept & earlier) | (ownKept & own);
        called = (called & earlier) | (ownCalled & own);
      }
      calls[row + CallPlane.Kept] = kept;
      calls[row + CallPlane.Called] = called;
      calls[row + CallPlane.Double] = double;
    }
    if (used & Mates.First && firstFlags & ReadFlag.Noted) this.addNotes(first, firstAt);
    if (used & Mates.Second && secondFlags & ReadFlag.Noted) this.addNotes(second, secondAt);
  }

  /** Leaves it with no calls, in the words [firstWord, endWord). */
  clear(firstWord: number, endWord: number): void {
    this.resize(firstWord, endWord);
    for (let index = 0; index < this.words * CallPlane.Count; index++) this.calls[index] = 0;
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

  private resize(firstWord: number, endWord: number): void {
    this.firstWord = firstWord;
    this.words = endWord - firstWord;
    this.misses.length = 0;
    if (this.alleles.size > 0) this.alleles.clear();
    if (this.words * CallPlane.Count > this.calls.length) this.calls = new Int32Array(2 * this.words * CallPlane.Count);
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
