import { floats, sum } from '../arrays.js';
import { bitAt } from '../bits.js';
import type { ErrorModel } from '../error-model.js';
import { transform } from '../matrix/kronecker-matrix.js';
import type { Observations } from '../observations.js';

/** Entropy and epipolymorphism are defined on four neighbouring CpGs. */
export const WINDOW = 4;
const EPIALLELES = 2 ** WINDOW;

/** The corrected frequencies of the 16 epialleles, in each window that enough fragments call. */
export function epialleleFrequencies(
  observations: Observations,
  { match, mismatch }: ErrorModel,
  leastCoverage: number,
): Float64Array[] {
  const { bits, called, counts, rows, sites, words } = observations;
  const tallies = Array.from({ length: Math.max(sites - WINDOW + 1, 0) }, () => floats(EPIALLELES));
  for (let row = 0; row < rows; row++) {
    for (let site = 0, run = 0, epiallele = 0; site < sites; site++) {
      run = bitAt(called, row * words, site) * (run + 1);
      epiallele = (epiallele >> 1) | (bitAt(bits, row * words, site) << (WINDOW - 1));
      if (run >= WINDOW) tallies[site - WINDOW + 1][epiallele] += counts[row];
    }
  }
  const inverse = floats(2 * WINDOW);
  return tallies.filter((tally, first) => {
    if (sum(tally) < leastCoverage) return false;
    for (let site = 0; site < WINDOW; site++) {
      for (let cell = 0; cell < EPIALLELES; cell++) tally[cell] /= match[2 * (first + site) + ((cell >> site) & 1)];
    }
    // Up to a constant, negating the off-diagonal entries inverts a site's matrix.
    for (let call = 0; call < inverse.length; call++) inverse[call] = -mismatch[2 * first + call];
    transform(tally, inverse);
    projectOntoSimplex(tally);
    return true;
  });
}

/** Scales to a sum of 1, then moves to the nearest distribution: one amount comes off every entry that has it. */
function projectOntoSimplex(values: Float64Array): void {
  const total = sum(values);
  for (let index = 0; index < values.length; index++) values[index] /= total;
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
