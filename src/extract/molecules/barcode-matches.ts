// How many copies of its own template a fragment has beside it, from the fragments that share its barcode.
import { BarcodeLength } from '../fragments/barcode-table.js';
import type { BarcodeTable } from '../fragments/barcode-table.js';
import { called, kept } from '../rates/calls.js';
import type { PositionCalls } from '../rates/calls.js';
import { expectedErrors } from '../rates/sequencing-error.js';
import type { ErrorRates } from '../rates/sequencing-error.js';

/** Cytosines this near each other often fail together, so they make no barcode by themselves. */
const NEIGHBOURING_BASES = 10;
/** How far the share of barcodes that are sequencing errors may be off, beyond sampling. */
const ERROR_MARGIN = 0.2;

export interface Barcode {
  positions: Int32Array;
  /** Fragments that show it. */
  count: number;
  /** Those that would if all were independent. */
  chance: number;
  /** The share of them that owe it to their template, and not to a sequencing error. */
  genuine: number;
  /** The chance that another copy of that template shows it too. */
  repeatable: number;
}

export interface Families {
  /** The mean, over fragments, of the size of their template's family. Fragments over this are the molecules. */
  designEffect: number;
  /** The number of families that the figure surely rests on. */
  evidence: number;
}

export const NO_FAMILIES: Families = { designEffect: 1, evidence: 0 };

/** By length, the share of barcodes that hold no sequencing error, given the errors that a fragment has on average. */
function genuineShares(lengths: readonly number[], errors: number): number[] {
  const intact: number[] = [];
  return lengths.map((fragments, length) => {
    let spoilt = 0;
    for (let added = 1, poisson = errors; added <= length; poisson *= errors / ++added)
      spoilt += intact[length - added] * poisson;
    intact.push(Math.max(0, fragments - spoilt));
    return intact[length] / fragments;
  });
}

/** By length, the factor on the product of a barcode's rates, where conversion varies between molecules as a gamma does. */
function chanceFactors(lengths: readonly number[]): number[] {
  const sumOf = (term: (length: number) => number): number =>
    lengths.reduce((sum, count, length) => sum + count * term(length), 0);
  const mean = sumOf((length) => length) / sumOf(() => 1);
  const variance = Math.max(1e-6, sumOf((length) => length * (length - 1)) / sumOf(() => mean * mean) - 1);
  let factor = (1 + variance * mean) ** (-1 / variance);
  return lengths.map((_, length) =>
    length === 0 ? factor : (factor *= (1 + (length - 1) * variance) / (1 + variance * mean)),
  );
}

/**
 * The barcodes of one strand, commonest first. `cytosines` are the calls of the same fragments. `sharesEnds` says that
 * copies of a template cover the same stretch, as in capture data, and not any part of an amplicon.
 */
export function describeBarcodes(
  table: BarcodeTable,
  cytosines: readonly PositionCalls[],
  rates: ErrorRates,
  sharesEnds: boolean,
): Barcode[] {
  const list = table
    .list()
    .filter(({ positions }) => positions[positions.length - 1] - positions[0] > NEIGHBOURING_BASES);
  if (list.length === 0) return [];
  const fragments = table.lengths.reduce((sum, count) => sum + count);
  const errors = cytosines.reduce((sum, calls) => sum + expectedErrors(calls, rates), 0) / fragments;
  const [genuine, factors] = [genuineShares(table.lengths, errors), chanceFactors(table.lengths)];
  const byPosition = new Map(cytosines.map((calls) => [calls.position, calls]));
  return list.map(({ positions, count }) => {
    const own = Array.from(positions, (position) => byPosition.get(position)).filter((calls) => calls !== undefined);
    const depths = own.map(called);
    const depth = Math.min(...depths);
    // Without the fragment itself, which would make every barcode look likely in a thin region.
    const rate = own.reduce((product, calls) => (product * (kept(calls) - 1)) / Math.max(1, called(calls) - 1), 1);
    return {
      positions,
      count,
      chance: depth * rate * factors[Math.min(own.length, BarcodeLength.Most)],
      genuine: genuine[own.length],
      repeatable: (Math.exp(-errors) * depth) / (sharesEnds ? Math.max(...depths) : fragments),
    };
  });
}

/**
 * Solves matches = chance + genuine × repeatable × (D − 1) over the fragments with a barcode. Chance is only roughly
 * known, so a barcode counts the less, the more molecules would have it by chance; that depends on D, so it is repeated.
 */
export function measureFamilies(barcodes: readonly Barcode[]): Families {
  let families = NO_FAMILIES;
  for (let round = 0; round < 3; round++) {
    let [matches, chanceVariance, exposure, spoilt, spoiltVariance] = [0, 0, 0, 0, 0];
    for (const { count, chance, genuine, repeatable } of barcodes) {
      const weight = 1 / (1 + chance / families.designEffect) ** 2;
      matches += weight * count * (count - 1 - chance);
      chanceVariance += weight * weight * count * chance * (2 + chance);
      exposure += weight * count * genuine * repeatable;
      spoilt += weight * count * (1 - genuine);
      spoiltVariance += weight * weight * count * (1 - genuine);
    }
    const sure = exposure - ERROR_MARGIN * spoilt - 2 * Math.sqrt(spoiltVariance);
    if (!(sure > 0)) return NO_FAMILIES;
    // Matches within two standard errors of chance show no copies, and the allowance fades beyond that.
    const designEffect = 1 + (matches > 0 ? Math.max(0, matches - (4 * chanceVariance) / matches) / exposure : 0);
    families = { designEffect, evidence: sure / designEffect };
  }
  return families;
}
