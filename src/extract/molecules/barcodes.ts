// Copies of one template share its conversion failures. This sets each barcode's count beside what chance would give.
import { sum } from '../../base/summaries.js';
import { BarcodeTable } from '../fragments/barcode-table.js';
import { called, kept, type PositionCalls } from '../rates/calls.js';
import { expectedErrors, type ErrorRates } from '../rates/sequencing-error.js';

/** Cytosines this near each other often fail together, so two of them make no barcode. */
const NEIGHBOURING_BASES = 10;
/** The squared coefficient of variation of ε between positions, as real amplicons have it. */
const USUAL_VARIATION = 0.7;

export interface Barcode {
  positions: Int32Array;
  /** Fragments that show it. */
  count: number;
  /** The others that one of them would share it with, if all were independent. */
  chance: number;
  /** The share of them that owe it to their template, and not to a sequencing error. */
  genuine: number;
  /** The chance that another copy of that template shows it too. */
  repeatable: number;
}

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
 * The barcodes of one strand. `cytosines` are the calls of the same fragments. `sharesEnds` says that copies of a
 * template cover the same stretch, as in capture data, and not any part of an amplicon.
 */
export function describeBarcodes(
  table: BarcodeTable,
  cytosines: readonly PositionCalls[],
  rates: ErrorRates,
  sharesEnds: boolean,
): Barcode[] {
  const list = table
    .list()
    .filter(
      ({ positions }) => positions.length === 1 || positions[positions.length - 1] - positions[0] > NEIGHBOURING_BASES,
    );
  if (list.length === 0) return [];
  const fragments = sum(table.lengths);
  const errors = sum(cytosines.map((calls) => expectedErrors(calls, rates))) / fragments;
  const [genuine, factors] = [genuineShares(table.lengths, errors), chanceFactors(table.lengths)];
  const byPosition = new Map(cytosines.map((calls) => [calls.position, calls]));
  // A position's own rate would explain any count of that position alone, so there the rate of all stands in.
  const alone = ((1 + USUAL_VARIATION * genuine[1] ** 2) * (table.lengths[1] - 1)) / sum(cytosines.map(called));
  return list.map(({ positions, count }) => {
    const own = Array.from(positions, (position) => byPosition.get(position)).filter((calls) => calls !== undefined);
    const depths = own.map(called);
    const depth = Math.min(...depths);
    // Without the fragment itself, which would make every barcode look likely in a thin region.
    const rate = own.reduce((product, calls) => (product * (kept(calls) - 1)) / Math.max(1, called(calls) - 1), 1);
    return {
      positions,
      count,
      chance: depth * (own.length === 1 ? alone : rate * factors[own.length]),
      genuine: genuine[own.length],
      repeatable: (Math.exp(-errors) * depth) / (sharesEnds ? Math.max(...depths) : fragments),
    };
  });
}
