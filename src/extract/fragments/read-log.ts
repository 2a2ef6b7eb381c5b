import { sum } from '../../base/summaries.js';
import { Course, Field, ReadFlag } from '../../kernel/layout/compact-read.js';
import { REGION_DROPS } from '../counters.js';
import { CycleTable } from '../ends/cycle-table.js';
import type { Target } from '../panel.js';
import { LONGEST_PRIMER, MAX_MATE_DISTANCE } from '../settings.js';
import type { WordBuffer } from '../word-buffer.js';
import { Mates, type Fragment } from './fragment.js';
import { NameSample } from './name-sample.js';
import { SiteBit, symbolAt, type PackedPattern } from './packed-pattern.js';
import { PatternTable, visitEntries } from './pattern-table.js';

/** The reads that a log counts. */
export const enum Logged {
  Kept = 0,
  /** Kept, in a fragment with a mapping quality of 0. */
  Ambiguous = 1,
  /** First and last reads that stood alone, though their mates are said to lie in the target. */
  LoneFirst = 2,
  LoneLast = 3,
  /** Dropped reads that call a site. */
  DroppedCalling = 4,
  /** Lone reads whose ends are logged. */
  Lone = 5,
  /** UMI families that are given as one fragment, since they join different molecules. */
  Joined = 6,
  /** Then a count for each of `REGION_DROPS`. */
  Dropped = 7,
}

/** The first word of an entry in `ReadLog.places`. The second is a position, a site's index, or a family's size. */
export const enum Place {
  Start = 0,
  End = 1,
  DroppedUnmethylated = 2,
  DroppedMethylated = 3,
  Family = 4,
  /** A code for what the copies of a fragment have in common. */
  Ends = 5,
}

const entry = new Int32Array(2);

/** What became of the reads that reach one target, and where they lie. Logs add up in any order. */
export class ReadLog {
  readonly counts = new Array<number>(Logged.Dropped + REGION_DROPS.length).fill(0);
  /** The names of reads that are not flagged as mates. */
  names?: NameSample;
  readonly cycles = new CycleTable();
  private readonly places = new PatternTable();
  /** Fragments come in runs with the same ends, and a run is entered when it stops. */
  private runStart = 0;
  private runEnd = 0;
  private run = 0;

  constructor(private readonly target: Target) {}

  addKept({ start, end, reads, flags, nameHash, mateStart }: Fragment): void {
    const { counts, target } = this;
    counts[Logged.Kept] += reads;
    if (flags & ReadFlag.Ambiguous) counts[Logged.Ambiguous] += reads;
    if (start !== this.runStart || end !== this.runEnd) this.startRun(start, end);
    this.run++;
    if (reads > 1) return;
    if ((flags & (ReadFlag.Paired | ReadFlag.Unnamed)) === 0) (this.names ??= new NameSample()).add(nameHash >>> 2, 1);
    if (flags & ReadFlag.ExpectsMate && mateStart >= target.start - LONGEST_PRIMER && mateStart < target.end) {
      counts[flags & ReadFlag.Last ? Logged.LoneLast : Logged.LoneFirst]++;
    }
  }

  /** Copies have the same strand and outer ends. Of a lone read only one end is such, and it is not known which. */
  addEnds({ start, end, reads, strand }: Fragment): void {
    if (!this.isShort) return;
    const first = 2 * (start - this.target.start) + strand;
    if (reads > 1) return this.enter(Place.Ends, ((end - start) << 16) + first, 1);
    this.enter(Place.Ends, first, 1);
    this.enter(Place.Ends, 2 * (end - this.target.start) + strand - (1 << 16), 1);
    this.counts[Logged.Lone]++;
  }

  /** The mean number of fragments with a fragment's ends, itself included. Infinite where ends were not logged. */
  mostByEnds(): number {
    const counts = this.list(Place.Ends).map(({ count }) => count);
    const fragments = sum(counts) - this.counts[Logged.Lone];
    return fragments > 0 ? 1 + sum(counts.map((count) => count * (count - 1))) / fragments : Infinity;
  }

  addCycles({ first, firstAt, second, secondAt, used, strand }: Fragment): void {
    // An allele with a gap has its sites at other places in the read, and may be the methylated one.
    if ((first[firstAt + Field.Course] | second[secondAt + Field.Course]) & Course.Gapped) return;
    if (used & Mates.First) this.cycles.addRead(first, firstAt, strand, this.target.sites);
    if (used & Mates.Second) this.cycles.addRead(second, secondAt, strand, this.target.sites);
  }

  addFamily(fragments: number, isJoined: boolean): void {
    if (isJoined) this.counts[Logged.Joined]++;
    this.enter(Place.Family, fragments, 1);
  }

  /** `reason` is an index in `REGION_DROPS`. `pattern` is given where the reads' calls can be believed. */
  addDropped(reason: number, reads: number, pattern?: PackedPattern): void {
    this.counts[Logged.Dropped + reason] += reads;
    if (!pattern || pattern.length === 0) return;
    this.counts[Logged.DroppedCalling] += reads;
    for (let offset = 0; offset < 8 * (pattern.length - 1); offset++) {
      const symbol = symbolAt(pattern.words, offset);
      const place = symbol & SiteBit.Methylated ? Place.DroppedMethylated : Place.DroppedUnmethylated;
      if (symbol !== 0) this.enter(place, pattern.words[0] + offset, 1);
    }
  }

  /** The counts of one kind, by rising position. */
  list(place: Place): { at: number; count: number }[] {
    const list: { at: number; count: number }[] = [];
    visitEntries(this.places.packed, ([kind, at], count) => kind === place && list.push({ at, count }));
    return list.sort((a, b) => a.at - b.at);
  }

  /** Appends its size, and then what `merge` takes. */
  pack(out: WordBuffer): void {
    this.startRun(0, 0);
    const head = [...this.counts, ...(this.names?.list().flat() ?? [])];
    const cycles = this.cycles.entries();
    out.append([2 + head.length + cycles.length + this.places.packed.length, head.length, cycles.length, ...head]);
    out.append(cycles);
    out.append(this.places.packed);
  }

  merge(packed: Int32Array): void {
    const { counts } = this;
    const head = packed.subarray(2, 2 + packed[0]);
    const cycles = packed.subarray(2 + head.length, 2 + head.length + packed[1]);
    this.cycles.merge(cycles);
    counts.forEach((_, index) => (counts[index] += head[index]));
    for (let at = counts.length; at < head.length; at += 2)
      (this.names ??= new NameSample()).add(head[at], head[at + 1]);
    visitEntries(packed.subarray(2 + head.length + cycles.length), (words, count) =>
      this.places.add(words, words.length, count),
    );
  }

  /** The ends in a longer target would fill the memory. */
  private get isShort(): boolean {
    return this.target.end - this.target.start <= MAX_MATE_DISTANCE;
  }

  private startRun(start: number, end: number): void {
    if (this.run > 0 && this.isShort) {
      this.enter(Place.Start, this.runStart, this.run);
      this.enter(Place.End, this.runEnd, this.run);
    }
    this.runStart = start;
    this.runEnd = end;
    this.run = 0;
  }

  private enter(place: Place, at: number, count: number): void {
    entry[0] = place;
    entry[1] = at;
    this.places.add(entry, entry.length, count);
  }
}
