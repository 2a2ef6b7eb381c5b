import { Field, ReadFlag } from '../../kernel/layout/compact-read.js';
import { MAX_MATE_DISTANCE } from '../settings.js';
import { ReadPages, offsetOf } from './read-pages.js';

/** A slot holds a part of the hash, so that reads of other names are passed without fetching them from memory. */
const enum Slot {
  Hash = 0,
  /** 0 in an empty one. */
  Address = 1,
  Count = 2,
}

const FIRST_SLOTS = 2 ** 12;
const MOST_LOAD = 0.6;

const homeOf = (hash: number, slots: Int32Array): number => (hash << 1) & (slots.length - 1);
const after = (slot: number, slots: Int32Array): number => (slot + Slot.Count) & (slots.length - 1);

function insert(slots: Int32Array, hash: number, address: number): void {
  let slot = homeOf(hash, slots);
  while (slots[slot + Slot.Address] !== 0) slot = after(slot, slots);
  slots[slot + Slot.Hash] = hash;
  slots[slot + Slot.Address] = address;
}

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

/** Compact reads whose mates are still to come: a hash table with linear probing, in which those of one name keep their order. */
export class WaitingMates {
  /** Where the mate that `take` found lies, until the next `add`. */
  foundWords: Int32Array = new Int32Array(0);
  foundAt = 0;
  private slots = new Int32Array(Slot.Count * FIRST_SLOTS);
  private count = 0;
  private readonly reads = new ReadPages();

  /**
   * Removes the mate of a read, if it is waiting. Among reads that share a name, the last at the position that the record
   * gives for its mate is preferred. It is not required, because clipping primers leaves that field stale.
   */
  take(words: Int32Array, at: number): boolean {
    const { reads, slots } = this;
    const hash = words[at + Field.HashLow];
    let found = -1;
    for (
      let slot = homeOf(hash, slots), address;
      (address = slots[slot + Slot.Address]) !== 0;
      slot = after(slot, slots)
    ) {
      if (slots[slot + Slot.Hash] !== hash) continue;
      const page = reads.pageOf(address);
      const offset = offsetOf(address);
      if (!areMates(words, at, page, offset)) continue;
      if (found >= 0 && page[offset + Field.Start] !== words[at + Field.MateStart]) continue;
      found = slot;
      this.foundWords = page;
      this.foundAt = offset;
    }
    if (found >= 0) this.remove(found);
    return found >= 0;
  }

  add(words: Int32Array, at: number): void {
    if (++this.count * Slot.Count > MOST_LOAD * this.slots.length) this.grow();
    insert(this.slots, words[at + Field.HashLow], this.reads.keep(words, at));
  }

  /** Removes each read for which `isDone` says so. */
  sweep(isDone: (words: Int32Array, at: number) => boolean): void {
    const { reads, slots } = this;
    for (let slot = 0; slot < slots.length && this.count > 0;) {
      const address = slots[slot + Slot.Address];
      if (address !== 0 && isDone(reads.pageOf(address), offsetOf(address))) this.remove(slot);
      else slot += Slot.Count;
    }
  }

  /** The later slots of its run move up, unless that would put them before their home. */
  private remove(removed: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let hole = removed;
    this.reads.release(slots[hole + Slot.Address]);
    this.count--;
    for (let slot = after(hole, slots); slots[slot + Slot.Address] !== 0; slot = after(slot, slots)) {
      if (((slot - homeOf(slots[slot + Slot.Hash], slots)) & mask) < ((slot - hole) & mask)) continue;
      slots[hole + Slot.Hash] = slots[slot + Slot.Hash];
      slots[hole + Slot.Address] = slots[slot + Slot.Address];
      hole = slot;
    }
    slots[hole + Slot.Address] = 0;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    // From an empty slot on, so that a run which wraps round keeps its order.
    let first = 0;
    while (old[first + Slot.Address] !== 0) first += Slot.Count;
    for (let slot = after(first, old); slot !== first; slot = after(slot, old)) {
      if (old[slot + Slot.Address] !== 0) insert(this.slots, old[slot + Slot.Hash], old[slot + Slot.Address]);
    }
  }
}
