// What one region's own reads say of the sizes of its template families.
import { called, kept } from '../rates/calls.js';
import type { Calls } from '../rates/calls.js';
import { measureFamilies } from './barcode-matches.js';
import type { Barcode, Families } from './barcode-matches.js';
import { variationOf } from './variation.js';

/** Families with a barcode from which a region's figure stands by itself. */
export const ENOUGH_FAMILIES = 3;
/** The squared coefficient of variation of retention between positions: about 1 in real amplicons, and not above this. */
const MOST_VARIATION = 2;
/** A barcode this many times as common as the rest imply is no family, but cytosines that are methylated together. */
const OUTSIZED = 20;

/**
 * Among few templates, none may have two failures. They then show as a few positions that retain far more than positions
 * differ by. The highest is left out, since methylation or a variant could explain one.
 */
function fromJumps(cytosines: readonly Calls[], errorsAt: (calls: Calls) => number): Families {
  const highest = cytosines.reduce((most, calls) => Math.max(most, kept(calls)), 0);
  const others = cytosines.toSpliced(
    cytosines.findIndex((calls) => kept(calls) === highest),
    1,
  );
  const { depth, retention, variance } = variationOf(others, errorsAt);
  const variation = variance / retention ** 2;
  if (!(variation > MOST_VARIATION)) return { designEffect: 1, evidence: 0 };
  const jumps = others.filter((calls) => kept(calls) > 2 + 2 * retention * called(calls)).length;
  return { designEffect: 1 + depth * retention * (variation - 1), evidence: Math.min(jumps, ENOUGH_FAMILIES) };
}

/** `barcodes` come commonest first. */
function fromBarcodes(barcodes: readonly Barcode[], start: number): Families {
  for (let dropped = ENOUGH_FAMILIES; dropped > 0; dropped--) {
    const rest = measureFamilies(barcodes.slice(dropped), start);
    if (rest.evidence >= OUTSIZED && barcodes[dropped - 1].count > OUTSIZED * rest.designEffect) return rest;
  }
  return measureFamilies(barcodes, start);
}

export function ownFamilies(
  barcodes: readonly Barcode[],
  cytosines: readonly Calls[],
  errorsAt: (calls: Calls) => number,
): Families {
  const matched = fromBarcodes(barcodes, 1);
  if (matched.evidence >= ENOUGH_FAMILIES) return matched;
  const jumps = fromJumps(cytosines, errorsAt);
  if (jumps.evidence === 0) return matched;
  const again = fromBarcodes(barcodes, jumps.designEffect);
  const evidence = again.evidence + jumps.evidence;
  const mean = (again.evidence * again.designEffect + jumps.evidence * jumps.designEffect) / evidence;
  return { designEffect: Math.max(mean, jumps.designEffect), evidence };
}
