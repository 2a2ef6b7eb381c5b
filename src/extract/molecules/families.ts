// What one region's own reads say of the sizes of its template families.
import { called, kept } from '../rates/calls.js';
import type { Calls, PositionCalls } from '../rates/calls.js';
import { isImplausible } from '../rates/outliers.js';
import { NO_FAMILIES, measureFamilies } from './barcode-matches.js';
import type { Barcode, Families } from './barcode-matches.js';
import { mostCopies, variationOf } from './variation.js';

/** Families with a barcode from which a region's figure stands by itself. */
export const ENOUGH_FAMILIES = 3;
/** The squared coefficient of variation of ε between positions that is taken where it cannot be measured. */
const USUAL_VARIATION = 0.7;
/** A barcode this many times as common as the rest imply is no family, but cytosines that are methylated together. */
const OUTSIZED = 20;
/** Positions or barcodes that may be methylation rather than failures. */
const MOST_METHYLATED = 3;

/**
 * Among few templates, none may have two failures. Most positions then retain no more than sequencing errors give, and
 * the others jump by whole families. One jump shows nothing, since methylation or a variant could explain it.
 */
function fromJumps(cytosines: readonly Calls[], errorsAt: (calls: Calls) => number): Families {
  const floorOf = (calls: Calls): number => 1.5 * errorsAt(calls) + 0.3;
  const jumps = cytosines
    .filter((calls) => isImplausible(kept(calls), floorOf(calls)))
    .map(kept)
    .sort((a, b) => b - a);
  const raised = cytosines.filter((calls) => kept(calls) > floorOf(calls) + 2 * Math.sqrt(floorOf(calls)));
  if (jumps.length < 2 || 2 * raised.length >= cytosines.length) return NO_FAMILIES;
  let [retained, pairs, depth, squaredDepth] = [0, 0, 0, 0];
  for (const calls of cytosines) {
    const count = Math.min(kept(calls), 2 * jumps[1]);
    retained += count - errorsAt(calls);
    pairs += (count - errorsAt(calls)) ** 2 - count;
    depth += called(calls);
    squaredDepth += called(calls) ** 2;
  }
  // A fragment shares its position's count with its own family, and with the others that failed there.
  const shared = Math.min(pairs / retained, jumps[0]);
  const others = ((1 + USUAL_VARIATION) * retained * squaredDepth) / depth ** 2;
  // Otherwise uneven conversion could be all that there is to it.
  return others > 0 && shared > 2 * others
    ? { designEffect: 1 + shared - others, evidence: jumps.length - 1 }
    : NO_FAMILIES;
}

/** `barcodes` come commonest first. */
function fromBarcodes(barcodes: readonly Barcode[]): Families {
  for (let dropped = Math.min(MOST_METHYLATED, barcodes.length); dropped > 0; dropped--) {
    if (barcodes[dropped - 1].count <= OUTSIZED) continue;
    const rest = measureFamilies(barcodes.slice(dropped));
    if (rest.evidence >= OUTSIZED && barcodes[dropped - 1].count > OUTSIZED * rest.designEffect) return rest;
  }
  return measureFamilies(barcodes);
}

function combined(
  barcodes: readonly Barcode[],
  cytosines: readonly Calls[],
  errorsAt: (calls: Calls) => number,
): Families {
  const matched = fromBarcodes(barcodes);
  const jumps = fromJumps(cytosines, errorsAt);
  // Many barcodes that show no families outweigh the jumps, which are then methylation.
  if (jumps.evidence === 0 || matched.evidence >= Math.max(ENOUGH_FAMILIES, 2 * jumps.evidence)) return matched;
  const evidence = matched.evidence + jumps.evidence;
  return {
    designEffect: (matched.evidence * matched.designEffect + jumps.evidence * jumps.designEffect) / evidence,
    evidence,
  };
}

export function ownFamilies(
  barcodes: readonly Barcode[],
  cytosines: readonly PositionCalls[],
  errorsAt: (calls: Calls) => number,
): Families {
  const families = combined(barcodes, cytosines, errorsAt);
  if (families.designEffect < 2) return families;
  // Large families show at every position that fails. Where only the highest few have them, those are methylated.
  const others = cytosines.toSorted((a, b) => kept(b) - kept(a)).slice(MOST_METHYLATED);
  const most = mostCopies(variationOf(others, errorsAt));
  if (families.designEffect <= most) return families;
  const usual = new Set(others.map(({ position }) => position));
  const rest = combined(
    barcodes.filter(({ positions }) => positions.every((position) => usual.has(position))),
    others,
    errorsAt,
  );
  return { ...rest, designEffect: Math.min(rest.designEffect, most) };
}
