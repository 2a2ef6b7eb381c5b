import { sortKey } from '../../formats/alignments/record.js';
import { Field, ReadFlag } from '../../kernel/layout/compact-read.js';
import type { ExtractPlan } from '../chunk-caller.js';
import { REGION_DROPS, emptyCounters } from '../counters.js';
import type { Counters } from '../counters.js';
import { MAX_MATE_DISTANCE } from '../settings.js';
import { Backlog } from './backlog.js';
import { nameOf, umiOf } from './compact-read.js';
import { Fragment, Mates } from './fragment.js';
import { FragmentCounter } from './fragment-counter.js';
import type { FragmentCall } from './fragment-counter.js';
import { WaitingMates, awaitsMate, wouldTake } from './waiting-mates.js';

const CONFLICT_DROP = REGION_DROPS.indexOf('strand_conflict');

/** Joins the mates among one share of the reads, and counts the fragments. */
export class MateJoiner {
  readonly counters: Counters = emptyCounters();
  private readonly counter: FragmentCounter;
  private readonly waiting = new WaitingMates();
  private readonly fragment = new Fragment();
  private readonly hasUmis: boolean;
  private readonly backlog: Backlog | undefined;

  constructor({ panel, settings, hasBacklog }: ExtractPlan, onCall: (call: FragmentCall) => void) {
    this.counter = new FragmentCounter(panel, settings);
    if (settings.fragments) this.counter.onCall = onCall;
    this.hasUmis = settings.umi !== undefined;
    this.backlog = hasBacklog ? new Backlog(panel, this.count.bind(this)) : undefined;
  }

  /** Takes compact reads, in file order. */
  add(reads: Int32Array): void {
    const { waiting } = this;
    for (let at = 0, next; at < reads.length; at = next) {
      const flags = reads[at + Field.Flags];
      next = at + reads[at + Field.Size];
      if (flags & ReadFlag.Dropped) this.logDropped(reads, at);
      else if (!awaitsMate(flags)) this.take(reads, at, reads, at, 1);
      else if (waiting.take(reads, at)) this.take(waiting.foundWords, waiting.foundAt, reads, at, 2);
      else if (next < reads.length && wouldTake(reads, next, at)) {
        this.take(reads, at, reads, next, 2);
        next += reads[next + Field.Size];
      } else waiting.add(reads, at);
    }
  }

  /** Lets each read stand alone whose mate cannot come, now that all records of its file before `key` have been added. */
  releaseLoneReads(key: number): void {
    this.waiting.sweep((words, at) => {
      if (sortKey(words[at + Field.Contig], words[at + Field.Start] + MAX_MATE_DISTANCE) >= key) return false;
      this.take(words, at, words, at, 1);
      return true;
    });
  }

  /** Closes UMI families too, which span the files of a library. */
  stopWaiting(key: number): void {
    this.releaseLoneReads(key);
    this.counter.closeFamilies(key, this.counters);
  }

  takeTallies(from: number, to: number): Int32Array {
    this.backlog?.releaseBefore(to);
    return this.counter.take(from, to);
  }

  private take(first: Int32Array, firstAt: number, second: Int32Array, secondAt: number, reads: number): void {
    if (this.backlog) this.backlog.add(first, firstAt, second, secondAt, reads);
    else this.count(first, firstAt, second, secondAt, reads);
  }

  private logDropped(read: Int32Array, at: number): void {
    const { fragment } = this;
    const flags = read[at + Field.Flags];
    fragment.merge(read, at, read, at, flags & ReadFlag.Contradicted ? Mates.None : Mates.First);
    fragment.strand = flags & ReadFlag.Strand;
    fragment.reads = 1;
    this.counter.addDropped(fragment, ((flags & ReadFlag.Dropped) >> ReadFlag.DroppedShift) - 1);
  }

  private count(first: Int32Array, firstAt: number, second: Int32Array, secondAt: number, reads: number): void {
    const { fragment, counters } = this;
    const firstFlags = first[firstAt + Field.Flags];
    const secondFlags = second[secondAt + Field.Flags];
    // A strand that is only guessed yields to the mate's.
    const strand = (firstFlags & ReadFlag.Guessed ? secondFlags : firstFlags) & ReadFlag.Strand;
    const differing = firstFlags ^ secondFlags;
    if (reads === 1 && firstFlags & ReadFlag.Paired) counters.orphans++;
    const isConflict =
      ((firstFlags | secondFlags) & ReadFlag.Contradicted) !== 0 ||
      (differing & (ReadFlag.Strand | ReadFlag.Guessed)) === ReadFlag.Strand;
    const onStrand =
      ((firstFlags & ReadFlag.Strand) === strand ? Mates.First : Mates.None) |
      (reads === 2 && (secondFlags & ReadFlag.Strand) === strand ? Mates.Second : Mates.None);
    fragment.merge(first, firstAt, second, secondAt, isConflict ? Mates.None : onStrand);
    fragment.strand = strand;
    fragment.reads = reads;
    if (isConflict) {
      counters.strand_conflict += reads;
      this.counter.addDropped(fragment, CONFLICT_DROP);
    } else {
      if (this.counter.onCall) fragment.name = nameOf(first, firstAt);
      if (this.hasUmis) {
        // Where mates disagree, the order of the records must not decide.
        fragment.umi =
          firstFlags & ReadFlag.Last
            ? umiOf(second, secondAt) || umiOf(first, firstAt)
            : umiOf(first, firstAt) || umiOf(second, secondAt);
      }
      this.counter.add(fragment, counters);
    }
  }
}
