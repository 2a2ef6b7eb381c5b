import { lowestBit, rangeMask } from '../../base/word-bits.js';
import { Miss } from '../../kernel/layout/compact-read.js';
import type { Target } from '../panel.js';
import type { WordBuffer } from '../word-buffer.js';
import { BarcodeTable } from './barcode-table.js';
import { CallPlane, type Fragment } from './fragment.js';
import { firstSiteFrom, type PackedPattern } from './packed-pattern.js';
import { PatternTable } from './pattern-table.js';
import { ReadLog } from './read-log.js';

/** A target has a tally for each strand's converted fragments, then one for each strand's unconverted fragments. */
export const enum TallySlot {
  Unconverted = 2,
  Count = 4,
}

/** The counts at each position of an insert: fragments that call it and that keep the base, and those by both mates. */
export const enum Tallied {
  Called = 0,
  Double = 1,
  Kept = 2,
  DoubleKept = 3,
  Count = 4,
}

/**
 * Fragments of an amplicon nearly all call the same positions. So each word keeps the bits that the last fragment had,
 * and a position's count changes only where they differ: it loses the fragments so far on turning on, and gains them on
 * turning off.
 */
const enum Last {
  Called = 0,
  Double = 1,
  Fragments = 2,
  Count = 3,
}

/** What the fragments of one slot show in one target. All of it is integers, so tallies add up in any order. */
export class Tally {
  readonly barcodes = new BarcodeTable();
  private fragments = 0;
  private readonly start: number;
  private readonly end: number;
  private readonly counts: Int32Array;
  private readonly sites: readonly number[];
  private readonly misses: Int32Array;
  private readonly last: Int32Array;
  private readonly patterns = new PatternTable();
  /** Patterns, each behind a word for one allele that its fragment shows, twice the variant's offset in the insert, plus 1 for its other allele. */
  private byAllele?: PatternTable;

  constructor({ insertStart, insertEnd, sites }: Target) {
    this.sites = sites;
    this.misses = new Int32Array(sites.length * Miss.Count);
    this.start = insertStart;
    this.end = insertEnd;
    this.counts = new Int32Array((insertEnd - insertStart) * Tallied.Count);
    this.last = new Int32Array((((insertEnd - 1) >> 5) - (insertStart >> 5) + 1) * Last.Count);
  }

  /** `unmeasured` holds, for each word of the fragment, the positions that are not to be counted. */
  add(fragment: Fragment, pattern: PackedPattern, unmeasured: Int32Array): void {
    const { calls, firstWord, words } = fragment;
    const { start, end, counts, last } = this;
    this.fragments++;
    if (fragment.misses.length > 0) this.addMisses(fragment);
    if (pattern.length > 0) this.patterns.add(pattern.words, pattern.length);
    if (pattern.length > 0 && fragment.alleles.size > 0) this.addAlleles(fragment, pattern);
    const lastWord = Math.min((end - 1) >> 5, firstWord + words - 1);
    for (let word = Math.max(start >> 5, firstWord); word <= lastWord; word++) {
      const row = (word - firstWord) * CallPlane.Count;
      const mask = rangeMask(word, start, end) & ~unmeasured[word - firstWord];
      const double = calls[row + CallPlane.Double] & mask;
      const called = calls[row + CallPlane.Called] & mask;
      const at = (word - (start >> 5)) * Last.Count;
      if (called !== last[at + Last.Called] || double !== last[at + Last.Double]) this.turn(word, called, double);
      last[at + Last.Fragments]++;
      for (let kept = calls[row + CallPlane.Kept] & mask; kept !== 0; kept &= kept - 1) {
        const bit = lowestBit(kept);
        const offset = ((word << 5) + bit - start) * Tallied.Count;
        counts[offset + Tallied.Kept]++;
        counts[offset + Tallied.DoubleKept] += (double >>> bit) & 1;
      }
    }
  }

  /** Appends the number of fragments, the words of its three tables, and then the counts, the misses and those tables. */
  pack(out: WordBuffer): void {
    for (let word = this.start >> 5; word <= (this.end - 1) >> 5; word++) this.turn(word, 0, 0);
    const [patterns, barcodes, byAllele] = [this.patterns.packed, this.barcodes.pack(), this.byAllele?.packed ?? []];
    out.append([this.fragments, patterns.length, barcodes.length, byAllele.length]);
    out.append(this.counts);
    out.append(this.misses);
    out.append(patterns);
    out.append(barcodes);
    out.append(byAllele);
  }

  private addAlleles({ alleles }: Fragment, { words, length }: PackedPattern): void {
    const entry = new Int32Array(length + 1);
    entry.set(words.subarray(0, length), 1);
    for (const [position, votes] of alleles) {
      if (votes === 0 || position < this.start || position >= this.end) continue;
      entry[0] = 2 * (position - this.start) + (votes > 0 ? 1 : 0);
      (this.byAllele ??= new PatternTable()).add(entry, entry.length);
    }
  }

  private addMisses(fragment: Fragment): void {
    const { words, length } = fragment.misses;
    for (let at = 0; at < length; at += 2) {
      if (fragment.bit(CallPlane.Called, words[at])) continue;
      const site = firstSiteFrom(this.sites, words[at] - fragment.strand);
      if (this.sites[site] === words[at] - fragment.strand) this.misses[site * Miss.Count + words[at + 1]]++;
    }
  }

  private turn(word: number, called: number, double: number): void {
    const { counts, last } = this;
    const at = (word - (this.start >> 5)) * Last.Count;
    const fragments = last[at + Last.Fragments];
    const first = ((word << 5) - this.start) * Tallied.Count;
    for (let changed = called ^ last[at + Last.Called]; changed !== 0; changed &= changed - 1) {
      const bit = lowestBit(changed);
      counts[first + bit * Tallied.Count + Tallied.Called] += (called >>> bit) & 1 ? -fragments | 0 : fragments;
    }
    for (let changed = double ^ last[at + Last.Double]; changed !== 0; changed &= changed - 1) {
      const bit = lowestBit(changed);
      counts[first + bit * Tallied.Count + Tallied.Double] += (double >>> bit) & 1 ? -fragments | 0 : fragments;
    }
    last[at + Last.Called] = called;
    last[at + Last.Double] = double;
  }
}

/** The tallies of one slot in one target, summed over lanes. */
export interface SummedTally {
  slot: number;
  fragments: number;
  /** `Tallied.Count` numbers for each position of the insert. */
  counts: Int32Array;
  /** For each site, the fragments that leave it uncalled for each `Miss`. */
  misses: Int32Array;
  /** The entries of each lane's pattern table. */
  patterns: Int32Array[];
  byAllele: Int32Array[];
  barcodes: BarcodeTable;
}

export interface TargetTallies {
  tallies: SummedTally[];
  log: ReadLog;
}

function addInto(sum: Int32Array, addend: Int32Array): void {
  for (let index = 0; index < addend.length; index++) sum[index] += addend[index];
}

/** Reads the packed tallies of every lane, target by target. A log with no read, or a slot with no fragment, is a single 0. */
export function tallyReader(packed: readonly Int32Array[]): (target: Target) => TargetTallies {
  const offsets = packed.map(() => 0);
  return (target) => {
    const { insertStart, insertEnd, sites } = target;
    const log = new ReadLog(target);
    packed.forEach((words, lane) => {
      const size = words[offsets[lane]++];
      if (size > 0) log.merge(words.subarray(offsets[lane], (offsets[lane] += size)));
    });
    const sums: SummedTally[] = [];
    for (let slot = 0; slot < TallySlot.Count; slot++) {
      let sum: SummedTally | undefined;
      packed.forEach((words, lane) => {
        const take = (length: number): Int32Array => words.subarray(offsets[lane], (offsets[lane] += length));
        const fragments = words[offsets[lane]++];
        if (fragments === 0) return;
        const [patternWords, barcodeWords, alleleWords] = take(3);
        const counts = take((insertEnd - insertStart) * Tallied.Count);
        const misses = take(sites.length * Miss.Count);
        if (sum) {
          addInto(sum.counts, counts);
          addInto(sum.misses, misses);
        } else
          sums.push(
            (sum = { slot, fragments: 0, counts, misses, patterns: [], byAllele: [], barcodes: new BarcodeTable() }),
          );
        sum.fragments += fragments;
        sum.patterns.push(take(patternWords));
        sum.barcodes.merge(take(barcodeWords));
        sum.byAllele.push(take(alleleWords));
      });
    }
    return { tallies: sums, log };
  };
}
