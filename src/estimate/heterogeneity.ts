import { bitAt } from './bits.js';
import type { Heterogeneity } from './types.js';

/** A complete pattern, bit-packed, with its frequency. */
export interface WeightedPattern {
  pattern: Int32Array;
  frequency: number;
}

/** Entropy and epipolymorphism are defined on four neighbouring CpGs, and discordance on at least four. */
const WINDOW = 4;
const EPIALLELES = 2 ** WINDOW;

/** The four measures of a distribution whose frequencies sum to 1. docs/estimator.md gives the definitions. */
export function heterogeneityOf(distribution: readonly WeightedPattern[], sites: number): Heterogeneity {
  const windows = Math.max(sites - WINDOW + 1, 0);
  const epialleles = new Float64Array(windows * EPIALLELES);
  /** At r, the expected number of sites that end exactly r methylated sites in a row. */
  const runs = new Float64Array(sites + 1);
  let discordant = 0;
  for (const { pattern, frequency } of distribution) {
    let methylated = 0;
    for (let site = 0, run = 0, epiallele = 0; site < sites; site++) {
      const state = bitAt(pattern, 0, site);
      methylated += state;
      run = state * (run + 1);
      runs[run] += frequency;
      epiallele = (2 * epiallele + state) % EPIALLELES;
      if (site >= WINDOW - 1) epialleles[(site - WINDOW + 1) * EPIALLELES + epiallele] += frequency;
    }
    if (methylated > 0 && methylated < sites) discordant += frequency;
  }
  let information = 0;
  let homozygosity = 0;
  for (const frequency of epialleles) {
    if (frequency > 0) information -= frequency * Math.log2(frequency);
    homozygosity += frequency * frequency;
  }
  let load = 0;
  for (let length = sites, stretches = 0; length >= 1; length--) {
    stretches += runs[length];
    load += (length * stretches) / (sites - length + 1);
  }
  const withinUnit = (value: number): number => Math.min(Math.max(value, 0), 1);
  return {
    entropy: withinUnit(information / WINDOW / windows),
    epipolymorphism: withinUnit(1 - homozygosity / windows),
    pdr: sites >= WINDOW ? withinUnit(discordant) : NaN,
    mhl: withinUnit(load / ((sites * (sites + 1)) / 2)),
  };
}
