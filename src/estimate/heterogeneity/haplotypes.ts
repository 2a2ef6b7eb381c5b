import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import type { Observations } from '../observations.js';

/** A fragment with fewer calls is neither concordant nor discordant. */
const FEWEST_CALLS = 4;
/** A product of indicators this small stays negligible however it continues. */
const NEGLIGIBLE = 1e-12;

export interface Stretches {
  /** At i, how many stretches of i neighbouring called sites the fragments hold. */
  stretches: Float64Array;
  /** The greatest length that has enough of them. */
  longest: number;
  /** The most sites that one fragment calls. */
  mostCalls: number;
}

export function countStretches({ called, counts, rows, sites, words }: Observations, leastCoverage: number): Stretches {
  const stretches = floats(sites + 1);
  let mostCalls = 0;
  for (let row = 0; row < rows; row++) {
    let calls = 0;
    for (let site = 0, run = 0; site < sites; site++) {
      calls += bitAt(called, row * words, site);
      run = bitAt(called, row * words, site) * (run + 1);
      stretches[run] += counts[row];
    }
    mostCalls = Math.max(mostCalls, calls);
  }
  // A site that ends a run of r calls ends one stretch of each length up to r.
  for (let length = sites - 1; length >= 1; length--) stretches[length] += stretches[length + 1];
  return { stretches, longest: stretches.findLastIndex((count) => count >= leastCoverage), mostCalls };
}

/** The share of fragments whose called sites are not all in one state. */
export function discordance(
  { bits, called, counts, rows, sites, words }: Observations,
  indicators: Float64Array,
): number {
  let eligible = 0;
  let discordant = 0;
  for (let row = 0; row < rows; row++) {
    let calls = 0;
    let allMethylated = 1;
    let allUnmethylated = 1;
    for (let site = 0; site < sites; site++) {
      if (bitAt(called, row * words, site) === 0) continue;
      const indicator = indicators[2 * site + bitAt(bits, row * words, site)];
      calls++;
      allMethylated *= indicator;
      allUnmethylated *= 1 - indicator;
    }
    if (calls < FEWEST_CALLS) continue;
    eligible += counts[row];
    discordant += counts[row] * (1 - allMethylated - allUnmethylated);
  }
  return discordant / eligible;
}

/** The share of stretches that are fully methylated, averaged over their lengths with the length as the weight. */
export function haplotypeLoad(
  { bits, called, counts, rows, sites, words }: Observations,
  indicators: Float64Array,
  { stretches, longest }: Stretches,
): number {
  const methylated = floats(sites + 1);
  const factors = floats(sites);
  for (let row = 0; row < rows; row++) {
    for (let site = 0; site < sites; site++) {
      factors[site] = bitAt(called, row * words, site) * indicators[2 * site + bitAt(bits, row * words, site)];
    }
    for (let first = 0; first < sites; first++) {
      for (let site = first, product = 1; site < sites && Math.abs(product) > NEGLIGIBLE; site++) {
        product *= factors[site];
        methylated[site - first + 1] += counts[row] * product;
      }
    }
  }
  let load = 0;
  for (let length = 1; length <= longest; length++) load += (length * methylated[length]) / stretches[length];
  return load / ((longest * (longest + 1)) / 2);
}
