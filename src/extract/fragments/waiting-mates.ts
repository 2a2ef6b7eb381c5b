import { DataError } from '../../errors.js';
import { Field, ReadFlag } from '../../kernel/layout/compact-read.js';
import { MAX_MATE_DISTANCE } from '../settings.js';

const PAGE_SHIFT = 20;
const PAGE_WORDS = 1 << PAGE_SHIFT;
const OFFSET_MASK = PAGE_WORDS - 1;
/** Addresses are 32 bits. */
const MAX_PAGES = 2 ** (32 - PAGE_SHIFT);
/** A stored read is preceded by the address of the next in its chain. No read has address 0. */
const LINK = -1;

function areMates(words: Int32Array, at: number, other: Int32Array, otherAt: number): boolean {
  const order = words[at + Field.Flags] & ReadFlag.FirstOrLast;
  return (
    words[at + Field.HashLow] === other[otherAt + Field.HashLow] &&
    words[at + Field.HashHigh] === other[otherAt + Field.HashHigh] &&
    words[at + Field.Contig] === other[otherAt + Field.Contig] &&
    (order !== (other[otherAt + Field.Flags] & ReadFlag.FirstOrLast) ||
      order === 0 ||
      order === ReadFlag.FirstOrLast) &&
    Math.abs(words[at + Field.Start] - other[otherAt + Field.Start]) <= MAX_MATE_DISTANCE
  );
}

export const awaitsMate = (flags: number): boolean =>
  (flags & (ReadFlag.Dropped | ReadFlag.ExpectsMate | ReadFlag.Unnamed)) === ReadFlag.ExpectsMate;

/** Whether the read at `at` would take the one at `earlierAt`, had that just been added. So it is in most unsorted files. */
export const wouldTake = (words: Int32Array, at: number, earlierAt: number): boolean =>
  areMates(words, at, words, earlierAt) &&
  awaitsMate(words[at + Field.Flags]) &&
  words[earlierAt + Field.Start] === words[at + Field.MateStart];

/** Compact reads whose mates are still to come: a chained hash table in pages of words, which never move. */
export class WaitingMates {
  /** Where the mate that `take` found lies, until the next `add`. */
  foundWords: Int32Array = new Int32Array(0);
  foundAt = 0;
  /** Large from the start, since each step along a chain is a miss of the processor's cache. */
  private heads = new Int32Array(2 ** 17);
  private count = 0;
  private readonly pages = [new Int32Array(PAGE_WORDS)];
  private pageUsed = 0;
  /** By size, the first of a chain of places that are free again. */
  private vacant = new Int32Array(256);

  /**
   * Removes the mate of a read, if it is waiting. Among reads that share a name, the one at the position that the record
   * gives for its mate is preferred. It is not required, because clipping primers leaves that field stale.
   */
  take(words: Int32Array, at: number): boolean {
    let linkWords: Int32Array = this.heads;
    let linkAt = words[at + Field.HashLow] & (linkWords.length - 1);
    let foundLinkWords = linkWords;
    let foundLinkAt = -1;
    for (let address = linkWords[linkAt]; address !== 0; address = linkWords[linkAt]) {
      const page = this.pages[address >>> PAGE_SHIFT];
      const offset = address & OFFSET_MASK;
      if (areMates(words, at, page, offset)) {
        foundLinkWords = linkWords;
        foundLinkAt = linkAt;
        this.foundWords = page;
        this.foundAt = offset;
        if (page[offset + Field.Start] === words[at + Field.MateStart]) break;
      }
      linkWords = page;
      linkAt = offset + LINK;
    }
    if (foundLinkAt < 0) return false;
    const address = foundLinkWords[foundLinkAt];
    foundLinkWords[foundLinkAt] = this.foundWords[this.foundAt + LINK];
    this.release(address, this.foundWords, this.foundAt);
    return true;
  }

  add(words: Int32Array, at: number): void {
    if (++this.count > this.heads.length) this.rehash(4 * this.heads.length);
    const size = words[at + Field.Size];
    const address = this.allocate(size);
    const page = this.pages[address >>> PAGE_SHIFT];
    const offset = address & OFFSET_MASK;
    for (let index = 0; index < size; index++) page[offset + index] = words[at + index];
    this.link(address, page, offset);
  }

  /** Removes each read for which `isDone` says so. */
  sweep(isDone: (words: Int32Array, at: number) => boolean): void {
    if (this.count > 0) this.rehash(this.heads.length, isDone);
  }

  private link(address: number, page: Int32Array, offset: number): void {
    const slot = page[offset + Field.HashLow] & (this.heads.length - 1);
    page[offset + LINK] = this.heads[slot];
    this.heads[slot] = address;
  }

  private allocate(size: number): number {
    if (size >= this.vacant.length) {
      const larger = new Int32Array(2 * size);
      larger.set(this.vacant);
      this.vacant = larger;
    }
    const reused = this.vacant[size];
    if (reused !== 0) {
      this.vacant[size] = this.pages[reused >>> PAGE_SHIFT][(reused & OFFSET_MASK) + LINK];
      return reused;
    }
    if (this.pageUsed + size + 1 > PAGE_WORDS) {
      if (this.pages.push(new Int32Array(PAGE_WORDS)) > MAX_PAGES) {
        throw new DataError('Over 16 GB of reads are waiting for their mates. Group them with `samtools collate`.');
      }
      this.pageUsed = 0;
    }
    this.pageUsed += size + 1;
    return ((this.pages.length - 1) << PAGE_SHIFT) | (this.pageUsed - size);
  }

  private release(address: number, page: Int32Array, offset: number): void {
    const size = page[offset + Field.Size];
    page[offset + LINK] = this.vacant[size];
    this.vacant[size] = address;
    this.count--;
  }

  private rehash(slots: number, isDone?: (words: Int32Array, at: number) => boolean): void {
    const old = this.heads;
    this.heads = new Int32Array(slots);
    for (let slot = 0; slot < old.length; slot++) {
      for (let address = old[slot], next; address !== 0; address = next) {
        const page = this.pages[address >>> PAGE_SHIFT];
        const offset = address & OFFSET_MASK;
        next = page[offset + LINK];
        if (isDone?.(page, offset)) this.release(address, page, offset);
        else this.link(address, page, offset);
      }
    }
  }
}
