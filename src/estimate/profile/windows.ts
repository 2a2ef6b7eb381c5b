// The 16 epialleles of each run of four neighbouring sites, on which entropy and epipolymorphism are defined.
import { mean } from '../../base/summaries.js';
import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import type { CountedRows, Rows } from '../observations.js';
import { dot, normalise, sum } from '../vectors.js';
import { LEAST_COVERAGE } from './completion.js';
import type { Measure } from './interval.js';

export const WINDOW = 4;
const EPIALLELES = 2 ** WINDOW;

/** Visits each window that a row calls, with 16 × its first site + the states read. */
function forEachCell({ bits, called, sites, words }: Rows, row: number, visit: (cell: number) => void): void {
  for (let site = 0, run = 0, states = 0; site < sites; site++) {
    run = bitAt(called, row * words, site) * (run + 1);
    states = (states >> 1) | (bitAt(bits, row * words, site) << (WINDOW - 1));
    if (run >= WINDOW) visit((site - WINDOW + 1) * EPIALLELES + states);
  }
}

/** From numbers by the states read to numbers by the true states, or `backwards`. With `power` 2, for second moments. */
function corrected(
  values: Float64Array,
  indicators: Float64Array,
  first: number,
  power = 1,
  backwards = false,
): Float64Array {
  const out = floats(EPIALLELES);
  out.set(values);
  for (let site = 0; site < WINDOW; site++) {
    const [ifZero, ifOne] = [indicators[2 * (first + site)], indicators[2 * (first + site) + 1]];
    const [stay, up, down, keep] = [(1 - ifZero) ** power, ifZero ** power, (1 - ifOne) ** power, ifOne ** power];
    for (let low = 0; low < EPIALLELES; low = (low + 1 + (1 << site)) & ~(1 << site)) {
      const [zero, one] = [out[low], out[low | (1 << site)]];
      out[low] = stay * zero + (backwards ? up : down) * one;
      out[low | (1 << site)] = (backwards ? down : up) * zero + keep * one;
    }
  }
  return out;
}

export interface Window {
  first: number;
  /** The fragments that call it, and their shares by the states read. */
  depth: number;
  read: Float64Array;
  /** Unbiased, so some may be below 0. */
  frequencies: Float64Array;
}

/** Every window, whatever its depth. */
export function windowsOf(table: CountedRows, indicators: Float64Array): Window[] {
  const tally = floats(Math.max(0, table.sites - WINDOW + 1) * EPIALLELES);
  for (let row = 0; row < table.rows; row++) forEachCell(table, row, (cell) => (tally[cell] += table.counts[row]));
  return Array.from({ length: tally.length / EPIALLELES }, (_, first) => {
    const read = tally.subarray(first * EPIALLELES, (first + 1) * EPIALLELES);
    return { first, depth: sum(read), read: normalise(read), frequencies: corrected(read, indicators, first) };
  });
}

/** One amount comes off every entry that has it. */
export function nearestDistribution(values: Float64Array): Float64Array {
  let cut = 0;
  for (let previous = Infinity, kept; (kept = values.filter((value) => value > cut)).length < previous;) {
    [previous, cut] = [kept.length, Math.max((sum(kept) - 1) / kept.length, 0)];
  }
  return values.map((value) => Math.max(value - cut, 0));
}

/** A window's part in entropy and in epipolymorphism: as reported, with less bias, and its slope in each frequency. */
function disorderIn({ first, depth, read, frequencies }: Window, indicators: Float64Array, designEffect: number) {
  const molecules = depth / designEffect;
  const squares = corrected(read, indicators, first, 2);
  const entropy = { value: 0, centre: 0, slopes: floats(EPIALLELES) };
  const polymorphism = { value: 1, centre: 1, slopes: floats(EPIALLELES) };
  const bits = WINDOW * Math.LN2;
  nearestDistribution(frequencies).forEach((nearest, state) => {
    const frequency = frequencies[state];
    const variance = Math.max(0, squares[state] - frequency ** 2) / molecules;
    // Within the noise of the correction the logarithm is held still, so that chance above and below 0 cancels.
    const floor = Math.max(1 / molecules, Math.sqrt(Math.max(0, squares[state] - frequency) / molecules));
    const held = Math.max(frequency, floor);
    // An epiallele seen once stands for others unseen. It doubles Miller and Madow's term, and was 0 without that molecule.
    const rarity = (molecules * held) ** -2;
    const bias = frequency > floor / 2 ? (variance / 2 / held) * (1 + rarity) : 0;
    entropy.value -= nearest && (nearest * Math.log(nearest)) / bits;
    entropy.centre += (bias - frequency * Math.log(held)) / bits;
    entropy.slopes[state] = (2 * rarity - Math.log(held)) / bits;
    polymorphism.slopes[state] = -2 * frequency;
    polymorphism.value -= nearest ** 2;
    polymorphism.centre -= frequency ** 2 - variance;
  });
  return [entropy, polymorphism];
}

/** Entropy and epipolymorphism, as means over the windows that enough fragments call. */
export const disorder: Measure = (table, indicators, designEffect) => {
  const all = windowsOf(table, indicators);
  const windows = all.filter(({ depth }) => depth >= Math.min(LEAST_COVERAGE, table.fragments) - 0.5);
  const parts = windows.map((window) => disorderIn(window, indicators, designEffect));
  return [0, 1].map((kind) => {
    const influences = floats(all.length * EPIALLELES);
    windows.forEach(({ first, depth, read }, at) => {
      const slopes = corrected(parts[at][kind].slopes, indicators, first, 1, true);
      const middle = dot(slopes, read);
      slopes.forEach(
        (slope, state) => (influences[first * EPIALLELES + state] = (slope - middle) / depth / windows.length),
      );
    });
    let variance = 0;
    for (let row = 0; row < table.rows; row++) {
      let influence = 0;
      forEachCell(table, row, (cell) => (influence += influences[cell]));
      variance += table.counts[row] * influence ** 2;
    }
    const [value, centre] = (['value', 'centre'] as const).map((name) => mean(parts.map((part) => part[kind][name])));
    return { value, centre, variance, depth: mean(windows.map(({ depth }) => depth)) };
  });
};
