// The 16 epialleles of each run of four neighbouring sites, on which entropy and epipolymorphism are defined.
import { mean } from '../../base/summaries.js';
import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import type { CountedRows, Rows } from '../observations.js';
import { dot, normalise, sum } from '../vectors.js';
import { LEAST_COVERAGE } from './completion.js';
import { momentOf, type Measure } from './interval.js';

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

function tallyOf(table: CountedRows): Float64Array {
  const tally = floats(Math.max(0, table.sites - WINDOW + 1) * EPIALLELES);
  for (let row = 0; row < table.rows; row++) forEachCell(table, row, (cell) => (tally[cell] += table.counts[row]));
  return tally;
}

const cellsOf = (tally: Float64Array, first: number): Float64Array =>
  tally.subarray(first * EPIALLELES, (first + 1) * EPIALLELES);

/** The fragments that call each window, their shares by the states `read`, and the unbiased moments of the true states. */
function windowsOf(table: CountedRows, indicators: Float64Array, firsts: readonly number[]) {
  const tally = tallyOf(table);
  return firsts.map((first) => {
    const [depth, read] = [sum(cellsOf(tally, first)), normalise(cellsOf(tally, first))];
    const [frequencies, squares] = [1, 2].map((power) => corrected(read, indicators, first, power));
    return { first, depth, read, frequencies, squares };
  });
}

/** One amount comes off every entry that has it. */
function nearestDistribution(values: Float64Array): Float64Array {
  let cut = 0;
  for (let previous = Infinity, kept; (kept = values.filter((value) => value > cut)).length < previous;) {
    [previous, cut] = [kept.length, Math.max((sum(kept) - 1) / kept.length, 0)];
  }
  return values.map((value) => Math.max(value - cut, 0));
}

/** A window's part in entropy and in epipolymorphism: as reported, with less bias, and its slope in each frequency. */
function disorderIn({ depth, frequencies, squares }: ReturnType<typeof windowsOf>[number], designEffect: number) {
  const molecules = depth / designEffect;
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

/** The first sites of the windows that enough fragments call. */
export function shownWindows(table: CountedRows): number[] {
  const tally = tallyOf(table);
  const isShown = (first: number): boolean =>
    sum(cellsOf(tally, first)) >= Math.min(LEAST_COVERAGE, table.fragments) - 0.5;
  return [...Array(tally.length / EPIALLELES).keys()].filter(isShown);
}

/** The frequency of each epiallele, in the windows that start at `firsts`. */
export const epiallelesIn =
  (firsts: readonly number[]): Measure =>
  (table, indicators) =>
    windowsOf(table, indicators, firsts).flatMap(({ depth, frequencies, squares }) =>
      Array.from(frequencies, (frequency, state) => momentOf(depth * frequency, depth * squares[state], depth)),
    );

/** Entropy and epipolymorphism, as means over those. */
export const disorderOver =
  (firsts: readonly number[]): Measure =>
  (table, indicators, designEffect) => {
    const windows = windowsOf(table, indicators, firsts);
    const parts = windows.map((window) => disorderIn(window, designEffect));
    return [0, 1].map((kind) => {
      const influences = floats(table.sites * EPIALLELES);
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
      return { value, centre, variance, depth: mean(windows.map(({ depth }) => depth)), length: WINDOW };
    });
  };
