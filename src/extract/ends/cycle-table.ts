// Each read's calls at the CpGs of one target, by where in the read they lie.
import { Course, Field, ReadFlag } from '../../kernel/layout/compact-read.js';
import { firstSiteFrom } from '../fragments/packed-pattern.js';

/** A call lies in the first zone whose edge is above its distance from the read's nearer end, or else in the last. */
export const ZONE_EDGES = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48];
const FARTHEST = 48;
const ZONE_AT = Uint8Array.from({ length: FARTHEST + 1 }, (_, at) => ZONE_EDGES.filter((edge) => edge <= at).length);

/** The parts of a key. A side is the 5′ or 3′ end of first reads, and then of last reads. */
export const enum Cycle {
  Methylated = 1,
  ZoneShift = 1,
  ZoneMask = 15,
  SideShift = 5,
  SideMask = 3,
  StrandShift = 7,
  /** That side faces the 3′ end of the converted strand, which end repair fills in. */
  RepairedShift = 8,
  SiteShift = 9,
}

/** Counts by key, with open addressing. A slot is a key and its count, which is 0 while it is free. */
export class CycleTable {
  private slots = new Int32Array(64);
  private size = 0;

  addRead(read: Int32Array, at: number, strand: number, sites: readonly number[]): void {
    const flags = read[at + Field.Flags];
    const course = read[at + Field.Course];
    const firstWord = read[at + Field.FirstWord];
    const left = read[at + Field.Start] - ((course >> Course.LeftShift) & Course.MostClipped);
    const right = read[at + Field.End] - 1 + (course >> Course.RightShift);
    const leftSide = (flags & ReadFlag.Last ? 2 : 0) | (course & Course.Reversed);
    const from = Math.max(left, 32 * firstWord) - strand;
    const to = Math.min(right + 1, 32 * (firstWord + (flags >>> ReadFlag.WordsShift))) - strand;
    for (
      let site = sites[0] >= from ? 0 : firstSiteFrom(sites, from);
      site < sites.length && sites[site] < to;
      site++
    ) {
      const position = sites[site] + strand;
      const row = at + Field.Calls + 2 * ((position >> 5) - firstWord);
      const kept = (read[row] >>> position) & 1;
      if ((kept | ((read[row + 1] >>> position) & 1)) === 0) continue;
      const isLeft = position - left <= right - position;
      const zone = ZONE_AT[Math.min(FARTHEST, isLeft ? position - left : right - position)];
      const place = ((isLeft ? leftSide : leftSide ^ 1) << Cycle.SideShift) | (zone << Cycle.ZoneShift);
      const facing = ((isLeft ? 0 : 1) ^ strand) << Cycle.RepairedShift;
      this.add((site << Cycle.SiteShift) | facing | (strand << Cycle.StrandShift) | place | kept, 1);
    }
  }

  merge(entries: Int32Array): void {
    for (let at = 0; at < entries.length; at += 2) if (entries[at + 1] > 0) this.add(entries[at], entries[at + 1]);
  }

  /** Each key and its count, by rising key. */
  entries(): Int32Array {
    const { slots } = this;
    const keys = new Int32Array(this.size);
    for (let at = 0, next = 0; at < slots.length; at += 2) if (slots[at + 1] > 0) keys[next++] = slots[at];
    const entries = new Int32Array(2 * keys.length);
    keys.sort().forEach((key, at) => {
      entries[2 * at] = key;
      entries[2 * at + 1] = slots[this.slotOf(key) + 1];
    });
    return entries;
  }

  private slotOf(key: number): number {
    const { slots } = this;
    let at = (Math.imul(key, 0x9e3779b1) >>> (Math.clz32(slots.length) + 1)) & ~1;
    while (slots[at] !== key && slots[at + 1] > 0) at = (at + 2) & (slots.length - 1);
    return at;
  }

  private add(key: number, count: number): void {
    const { slots } = this;
    const at = this.slotOf(key);
    slots[at] = key;
    if ((slots[at + 1] += count) > count || 4 * ++this.size <= slots.length) return;
    [this.slots, this.size] = [new Int32Array(2 * slots.length), 0];
    this.merge(slots);
  }
}
