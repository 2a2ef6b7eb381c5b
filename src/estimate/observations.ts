import { DataError } from '../base/errors.js';
import { isComplete, sortedPatterns, stateAt } from '../base/pattern-counts.js';
import { countBits, lowestBit } from '../base/word-bits.js';
import { floats, integers } from './arrays.js';
import { allSites, hammingDistance, wordsFor } from './bits.js';
import type { PatternCount } from './types.js';

/** Patterns as they are read, bit-packed. */
export interface Rows {
  sites: number;
  words: number;
  rows: number;
  /** Sites read as methylated. */
  bits: Int32Array;
  /** Sites read at all. */
  called: Int32Array;
}

export interface CountedRows extends Rows {
  counts: Float64Array;
  fragments: number;
}

/** The distinct observed patterns, called rows: complete ones first, each kind by falling count, then by pattern. */
export interface Observations extends CountedRows {
  completeRows: number;
  patterns: string[];
  /** `counts` over `fragments`. */
  shares: Float64Array;
  completeFragments: number;
  /** Once it has been needed. */
  thinned?: Observations;
}

/** A fragment that calls this share of the sites is long enough to show what its molecule is like. */
export const LONG_SHARE = 0.75;
/** Rows enough to learn a rate, or the effect of one, from. */
const THINNED_ROWS = 3000;

const PATTERN = /^m?[01-]+$/;
const ANY_CALL = /[01]/;

function sumRepeatedRows(table: readonly PatternCount[]): Map<string, number> {
  const sums = new Map<string, number>();
  let sites = 0;
  for (const { pattern, count } of table) {
    if (typeof pattern !== 'string' || !PATTERN.test(pattern)) {
      throw new DataError(`Pattern "${pattern}" must be made of 0, 1 and -, after an optional m.`);
    }
    if (!Number.isSafeInteger(count) || count < 0) {
      throw new DataError(`The count of pattern ${pattern} is ${count}: it must be a whole number, 0 or more.`);
    }
    const calls = pattern.startsWith('m') ? pattern.slice(1) : pattern;
    sites ||= calls.length;
    if (calls.length !== sites) {
      throw new DataError(
        `Pattern ${pattern} has ${calls.length} sites, but the first has ${sites}. Write - for an uncalled site.`,
      );
    }
    if (count > 0 && ANY_CALL.test(calls)) sums.set(calls, (sums.get(calls) ?? 0) + count);
  }
  if (sums.size === 0) throw new DataError('There is no fragment with a called site, so nothing can be estimated.');
  return sums;
}

/** Checks a count table and packs it. The fixed row order makes every result independent of the input's order. */
export function packObservations(table: readonly PatternCount[]): Observations {
  const all = sortedPatterns(sumRepeatedRows(table));
  const complete = all.filter(isComplete);
  const sorted = complete.concat(all.filter((row) => !isComplete(row)));
  const rows = sorted.length;
  const sites = sorted[0].pattern.length;
  const words = wordsFor(sites);
  const bits = integers(rows * words);
  const called = integers(rows * words);
  const counts = floats(rows);
  let fragments = 0;
  let completeFragments = 0;
  for (let row = 0; row < rows; row++) {
    const { pattern, count } = sorted[row];
    packCalls(pattern, bits, called, row * words);
    counts[row] = count;
    fragments += count;
    if (row < complete.length) completeFragments += count;
  }
  const shares = floats(rows);
  for (let row = 0; row < rows; row++) shares[row] = counts[row] / fragments;
  return {
    sites,
    words,
    rows,
    completeRows: complete.length,
    patterns: sorted.map(({ pattern }) => pattern),
    bits,
    called,
    counts,
    shares,
    fragments,
    completeFragments,
    thinned: undefined,
  };
}

function packCalls(pattern: string, bits: Int32Array, called: Int32Array, offset: number): void {
  for (let site = 0; site < pattern.length; site++) {
    const state = stateAt(pattern, site);
    if (state < 0) continue;
    called[offset + (site >> 5)] |= 1 << (site & 31);
    bits[offset + (site >> 5)] |= state << (site & 31);
  }
}

export function packPattern(pattern: string): Int32Array {
  const bits = integers(wordsFor(pattern.length));
  packCalls(pattern, bits, integers(bits.length), 0);
  return bits;
}

/** The number of sites that some fragment calls. */
export const calledSites = (observations: Observations): number =>
  hammingDistance(allSites(observations.sites), neverCalled(observations));

/** The sites that no fragment calls. */
export function neverCalled({ called, rows, sites, words }: Observations): Int32Array {
  const uncalled = allSites(sites);
  for (let at = 0; at < rows * words; at++) uncalled[at % words] &= ~called[at];
  return uncalled;
}

/** The Hamming distance between a row and a complete pattern, over the sites that the row calls. */
export function distanceTo({ bits, called, words }: Observations, row: number, pattern: Int32Array): number {
  return hammingDistance(pattern, bits, row * words, called);
}

/** Puts in `found` those of `rows` that differ from `pattern` at no more than `radius` called sites; returns how many. */
export function rowsNear(
  { bits, called, words }: Rows,
  rows: Int32Array,
  pattern: Int32Array,
  radius: number,
  found: Int32Array,
): number {
  let size = 0;
  for (let at = 0; at < rows.length; at++) {
    let distance = 0;
    for (let word = 0, own = rows[at] * words; word < words && distance <= radius; word++, own++)
      distance += countBits((pattern[word] ^ bits[own]) & called[own]);
    if (distance <= radius) found[size++] = rows[at];
  }
  return size;
}

/** A complete pattern, read without error. */
export const asRow = (pattern: Int32Array, sites: number): Rows => ({
  sites,
  words: pattern.length,
  rows: 1,
  bits: pattern,
  called: allSites(sites),
});

function countIn(plane: Int32Array, words: number, row: number): number {
  let count = 0;
  for (let word = 0; word < words; word++) count += countBits(plane[row * words + word]);
  return count;
}

export const callsIn = ({ called, words }: Rows, row: number): number => countIn(called, words, row);
export const methylatedIn = ({ bits, words }: Rows, row: number): number => countIn(bits, words, row);

/** Adds each row's calls, times its weight, to those at 2 × site + the state read. */
export function addCalls(calls: Float64Array, { bits, called, words }: Rows, weights: Float64Array): void {
  for (let row = 0; row < weights.length; row++) {
    const weight = weights[row];
    for (let word = 0; weight !== 0 && word < words; word++) {
      const read = bits[row * words + word];
      for (let rest = called[row * words + word]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        calls[64 * word + 2 * bit + ((read >>> bit) & 1)] += weight;
      }
    }
  }
}

/** Every so-manieth fragment, so that a few thousand rows are left at most. */
export function thinned(observations: Observations): Observations {
  const { counts, patterns, rows } = observations;
  if (rows <= THINNED_ROWS) return observations;
  if (observations.thinned) return observations.thinned;
  const step = rows / THINNED_ROWS;
  let passed = step / 2;
  const table = patterns.map((pattern, row) => {
    const before = Math.floor(passed / step);
    return { pattern, count: Math.floor((passed += counts[row]) / step) - before };
  });
  return (observations.thinned = packObservations(table));
}
