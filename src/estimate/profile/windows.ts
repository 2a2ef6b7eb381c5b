// The 16 epialleles of each run of four neighbouring sites, on which entropy and epipolymorphism are defined.
import { mean } from '../../base/summaries.js';
import { floats, integers } from '../arrays.js';
import { bitAt } from '../bits.js';
import type { CountedRows, Rows } from '../observations.js';
import { LEAST_COVERAGE } from './completion.js';
import { momentOf, type Measure } from './interval.js';

export const WINDOW = 4;
const EPIALLELES = 2 ** WINDOW;

/** Puts in `cells` each window that a row calls, as 16 × its first site + the states read. Gives their number. */
function listCells({ bits, called, sites, words }: Rows, row: number, cells: Int32Array): number {
  let count = 0;
  for (let site = 0, run = 0, states = 0; site < sites; site++) {
    run = bitAt(called, row * words, site) * (run + 1);
    states = (states >> 1) | (bitAt(bits, row * words, site) << (WINDOW - 1));
    if (run >= WINDOW) cells[count++] = (site - WINDOW + 1) * EPIALLELES + states;
  }
  return count;
}

/** Turns the 16 numbers at `at` by the states read into numbers by the true states, or `backwards`. `squared` is for second moments. */
function correct(
  values: Float64Array,
  at: number,
  indicators: Float64Array,
  first: number,
  squared: boolean,
  backwards: boolean,
): void {
  for (let site = 0; site < WINDOW; site++) {
    const ifZero = indicators[2 * (first + site)];
    const ifOne = indicators[2 * (first + site) + 1];
    const stay = (1 - ifZero) * (squared ? 1 - ifZero : 1);
    const up = ifZero * (squared ? ifZero : 1);
    const down = (1 - ifOne) * (squared ? 1 - ifOne : 1);
    const keep = ifOne * (squared ? ifOne : 1);
    for (let low = 0; low < EPIALLELES; low = (low + 1 + (1 << site)) & ~(1 << site)) {
      const zero = values[at + low];
      const one = values[at + (low | (1 << site))];
      values[at + low] = stay * zero + (backwards ? up : down) * one;
      values[at + (low | (1 << site))] = (backwards ? down : up) * zero + keep * one;
    }
  }
}

function tallyOf(table: CountedRows): Float64Array {
  const [tally, cells] = [floats(Math.max(0, table.sites - WINDOW + 1) * EPIALLELES), integers(table.sites)];
  for (let row = 0; row < table.rows; row++)
    for (let at = listCells(table, row, cells) - 1; at >= 0; at--) tally[cells[at]] += table.counts[row];
  return tally;
}

function depthAt(tally: Float64Array, first: number): number {
  let depth = 0;
  for (let state = 0; state < EPIALLELES; state++) depth += tally[first * EPIALLELES + state];
  return depth;
}

/**
 * The fragments that call each window and, 16 numbers for each, their shares by the states `read` and the unbiased moments
 * of the true states.
 */
function windowsOf(table: CountedRows, indicators: Float64Array, firsts: readonly number[]) {
  const tally = tallyOf(table);
  const depths = firsts.map((first) => depthAt(tally, first));
  const size = firsts.length * EPIALLELES;
  const windows = { depths, read: floats(size), frequencies: floats(size), squares: floats(size) };
  const { read, frequencies, squares } = windows;
  for (let index = 0, at = 0; index < firsts.length; index++, at += EPIALLELES) {
    for (let cell = at, own = firsts[index] * EPIALLELES; cell < at + EPIALLELES; cell++)
      read[cell] = frequencies[cell] = squares[cell] = tally[own++] / depths[index];
    correct(frequencies, at, indicators, firsts[index], false, false);
    correct(squares, at, indicators, firsts[index], true, false);
  }
  return windows;
}

/** The one amount that comes off every entry that has it, to leave the nearest distribution. */
function cutOf(values: Float64Array, at: number): number {
  for (let cut = 0, previous = Infinity; ;) {
    let kept = 0;
    let total = 0;
    for (let cell = at; cell < at + EPIALLELES; cell++) {
      if (!(values[cell] > cut)) continue;
      kept++;
      total += values[cell];
    }
    if (kept >= previous) return cut;
    previous = kept;
    cut = Math.max((total - 1) / kept, 0);
  }
}

/** Sums over windows: as reported, and with less bias. With the slope in each frequency. */
interface Disorder {
  value: number;
  centre: number;
  slopes: Float64Array;
}

/** Adds the part of window number `index` in entropy and in epipolymorphism. */
function addDisorder(
  entropy: Disorder,
  polymorphism: Disorder,
  { depths, frequencies, squares }: ReturnType<typeof windowsOf>,
  index: number,
  designEffect: number,
): void {
  const molecules = depths[index] / designEffect;
  const bits = WINDOW * Math.LN2;
  const cut = cutOf(frequencies, index * EPIALLELES);
  polymorphism.value++;
  polymorphism.centre++;
  for (let cell = index * EPIALLELES; cell < (index + 1) * EPIALLELES; cell++) {
    const frequency = frequencies[cell];
    const nearest = Math.max(frequency - cut, 0);
    const variance = Math.max(0, squares[cell] - frequency * frequency) / molecules;
    // Within the noise of the correction the logarithm is held still, so that chance above and below 0 cancels.
    const floor = Math.max(1 / molecules, Math.sqrt(Math.max(0, squares[cell] - frequency) / molecules));
    const held = Math.max(frequency, floor);
    const logarithm = Math.log(held);
    // An epiallele seen once stands for others unseen. It doubles Miller and Madow's term, and was 0 without that molecule.
    const rarity = 1 / (molecules * held * (molecules * held));
    const bias = frequency > floor / 2 ? (variance / 2 / held) * (1 + rarity) : 0;
    entropy.value -= nearest && (nearest * Math.log(nearest)) / bits;
    entropy.centre += (bias - frequency * logarithm) / bits;
    entropy.slopes[cell] = (2 * rarity - logarithm) / bits;
    polymorphism.slopes[cell] = -2 * frequency;
    polymorphism.value -= nearest * nearest;
    polymorphism.centre -= frequency * frequency - variance;
  }
}

/** The variance between the rows of what their windows add to a mean. */
function varianceOf(table: CountedRows, influences: Float64Array): number {
  const cells = integers(table.sites);
  let variance = 0;
  for (let row = 0; row < table.rows; row++) {
    let influence = 0;
    for (let at = 0, count = listCells(table, row, cells); at < count; at++) influence += influences[cells[at]];
    variance += table.counts[row] * (influence * influence);
  }
  return variance;
}

/** The first sites of the windows that enough fragments call. */
export function shownWindows(table: CountedRows): number[] {
  const tally = tallyOf(table);
  const isShown = (first: number): boolean => depthAt(tally, first) >= Math.min(LEAST_COVERAGE, table.fragments) - 0.5;
  return [...Array(tally.length / EPIALLELES).keys()].filter(isShown);
}

/** The frequency of each epiallele, in the windows that start at `firsts`. */
export const epiallelesIn =
  (firsts: readonly number[]): Measure =>
  (table, indicators) => {
    const { depths, frequencies, squares } = windowsOf(table, indicators, firsts);
    return Array.from(frequencies, (frequency, cell) => {
      const depth = depths[cell >> WINDOW];
      return momentOf(depth * frequency, depth * squares[cell], depth);
    });
  };

/** Entropy and epipolymorphism, as means over those. */
export const disorderOver =
  (firsts: readonly number[]): Measure =>
  (table, indicators, designEffect) => {
    const windows = windowsOf(table, indicators, firsts);
    const { depths, read } = windows;
    const kinds = [0, 1].map((): Disorder => ({ value: 0, centre: 0, slopes: floats(read.length) }));
    for (let index = 0; index < firsts.length; index++) addDisorder(kinds[0], kinds[1], windows, index, designEffect);
    return kinds.map(({ value, centre, slopes }) => {
      const influences = floats(table.sites * EPIALLELES);
      for (let index = 0, at = 0; index < firsts.length; index++, at += EPIALLELES) {
        correct(slopes, at, indicators, firsts[index], false, true);
        let middle = 0;
        for (let cell = at; cell < at + EPIALLELES; cell++) middle += slopes[cell] * read[cell];
        for (let state = 0; state < EPIALLELES; state++)
          influences[firsts[index] * EPIALLELES + state] =
            (slopes[at + state] - middle) / depths[index] / firsts.length;
      }
      const variance = varianceOf(table, influences);
      return {
        value: value / firsts.length,
        centre: centre / firsts.length,
        variance,
        depth: mean(depths),
        length: WINDOW,
      };
    });
  };
