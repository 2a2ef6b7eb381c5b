import { floats } from '../arrays.js';
import { normalise, sum } from '../vectors.js';
import type { RowVisitor } from './completed-rows.js';
import { SiteSymbol } from './completed-rows.js';

/** Entropy and epipolymorphism are defined on four neighbouring CpGs. */
export const WINDOW = 4;
const EPIALLELES = 2 ** WINDOW;

/** Counts what each window of neighbouring sites shows. */
export class EpialleleTally {
  /** For each window, counts by its states, in the low bits, and by which of them are filled in. */
  private readonly tallies: Float64Array[];

  constructor(sites: number) {
    this.tallies = Array.from({ length: Math.max(sites - WINDOW + 1, 0) }, () => floats(EPIALLELES * EPIALLELES));
  }

  readonly add: RowVisitor = (symbols, count) => {
    for (let site = 0, run = 0, states = 0, filled = 0; site < symbols.length; site++) {
      run = symbols[site] === SiteSymbol.Unknown ? 0 : run + 1;
      states = (states >> 1) | ((symbols[site] & 1) << (WINDOW - 1));
      filled = (filled >> 1) | (symbols[site] >= SiteSymbol.Filled ? 1 << (WINDOW - 1) : 0);
      if (run >= WINDOW) this.tallies[site - WINDOW + 1][filled * EPIALLELES + states] += count;
    }
  };

  /** For each window, the fragments that were counted in it. */
  get coverages(): number[] {
    return this.tallies.map((tally) => sum(tally));
  }

  /** The corrected frequencies of the 16 epialleles, in each window that enough fragments call. */
  frequencies(indicators: Float64Array, leastCoverage: number): Float64Array[] {
    const parts = floats(EPIALLELES);
    return this.tallies.flatMap((tally, first) => {
      if (sum(tally.subarray(0, EPIALLELES)) < leastCoverage) return [];
      const frequencies = floats(EPIALLELES);
      for (let cell = 0; cell < tally.length; cell++) {
        if (!(tally[cell] > 0)) continue;
        // Each site splits the parts so far in two, by its true state.
        parts[0] = tally[cell];
        for (let site = 0; site < WINDOW; site++) {
          const state = (cell >> site) & 1;
          const methylated = (cell >> (WINDOW + site)) & 1 ? state : indicators[2 * (first + site) + state];
          for (let earlier = 0; earlier < 1 << site; earlier++) {
            parts[earlier + (1 << site)] = parts[earlier] * methylated;
            parts[earlier] *= 1 - methylated;
          }
        }
        for (let epiallele = 0; epiallele < EPIALLELES; epiallele++) frequencies[epiallele] += parts[epiallele];
      }
      projectOntoSimplex(frequencies);
      return [frequencies];
    });
  }
}

/** Scales to a sum of 1, then moves to the nearest distribution: one amount comes off every entry that has it. */
function projectOntoSimplex(values: Float64Array): void {
  normalise(values);
  let cut = 0;
  for (let previous = Infinity; ;) {
    let kept = 0;
    let mass = 0;
    for (let index = 0; index < values.length; index++) {
      if (values[index] <= cut) continue;
      kept++;
      mass += values[index];
    }
    if (kept >= previous) break;
    previous = kept;
    cut = Math.max((mass - 1) / kept, 0);
  }
  for (let index = 0; index < values.length; index++) values[index] = Math.max(values[index] - cut, 0);
}
