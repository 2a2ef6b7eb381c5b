// The one estimator of molecules, and its one test. With D the mean size of a fragment's family, the others that share
// a fragment's barcode number chance + genuine × repeatable × (D − 1).
import { sum } from '../../base/summaries.js';
import type { Barcode } from './barcodes.js';

/** The shares by which chance, and the barcodes that are sequencing errors, may be misjudged throughout. */
const CHANCE_MARGIN = 0.4;
const ERROR_MARGIN = 0.2;
/** So many barcodes may be methylation rather than failures. */
const MOST_METHYLATED = 3;
/** No family is this many times D. */
const OUTSIZED = 5;
/** Standard errors at which a region contradicts a figure. */
export const CONTRADICTION = 3;

/** Sums over the fragments of barcodes with about the same chance. */
export interface Matches {
  fragments: number;
  /** Other fragments that share a barcode: those that chance explains, and the rest. */
  chance: number;
  excess: number;
  /** The excess that each further copy would add. */
  exposure: number;
  /** Fragments whose barcode is due to a sequencing error. */
  spoilt: number;
  /** It holds the commonest barcode alone. */
  isCommonest: boolean;
}

/**
 * The excess that `designEffect` leaves unexplained, and its fall for each further copy. If that is the truth, its variance
 * has a part from the sizes of the families, taken as geometric, and a part from all that is misjudged or due to chance.
 */
export function residualAt(all: readonly Matches[], designEffect: number) {
  const copies = designEffect - 1;
  // The 1 is for a lone match where none is expected.
  let [residual, exposure, families, noise, chances, spoilings] = [0, 0, 0, 1, 0, 0];
  for (const part of all) {
    // Chance is only roughly known, so a barcode counts the less, the more molecules would have it by chance.
    const weight = 1 / (1 + (2 * part.chance) / part.fragments / designEffect) ** 2;
    residual += weight * (part.excess - copies * part.exposure);
    exposure += weight * part.exposure;
    families += (weight * designEffect) ** 2 * (copies * part.exposure + 2 * part.chance);
    noise += (weight * copies) ** 2 * part.spoilt;
    chances += weight * part.chance;
    spoilings += weight * part.spoilt;
  }
  return {
    residual,
    exposure,
    families,
    noise: noise + (CHANCE_MARGIN * chances) ** 2 + (ERROR_MARGIN * copies * spoilings) ** 2,
  };
}

/** By how many standard errors the matches show more copies than `designEffect`, or below 0, fewer. */
export function scoreAt(all: readonly Matches[], designEffect: number): number {
  const { residual, exposure, families, noise } = residualAt(all, designEffect);
  // Family sizes are skewed, and the cube root of their mean much less so (Wilson and Hilferty 1931).
  const root = Math.cbrt(Math.max(0, 1 + residual / (designEffect * exposure)));
  return exposure > 0 ? residual / Math.sqrt(families * ((1 + root + root ** 2) / 3) ** 2 + noise) : 0;
}

/** That score, less what rests on one barcode, which methylation or a variant could make. */
export function contradiction(all: readonly Matches[], designEffect: number): number {
  const score = scoreAt(all, designEffect);
  if (score <= 0) return score;
  const [largest] = all.filter(({ isCommonest }) => isCommonest).sort((a, b) => b.excess - a.excess);
  return Math.max(
    0,
    Math.min(
      score,
      scoreAt(
        all.filter((part) => part !== largest),
        designEffect,
      ),
    ),
  );
}

/** The design effect that leaves nothing unexplained. The weights depend on it, so it is approached from above. */
export function familySizeOf(all: readonly Matches[]): number {
  let designEffect = 1 + sum(all.map(({ fragments }) => fragments));
  for (let round = 0, last = Infinity; round < 50 && Math.abs(designEffect - last) > 0.01 * designEffect; round++) {
    const { residual, exposure } = residualAt(all, (last = designEffect));
    designEffect = exposure > 0 ? Math.max(1, designEffect + residual / exposure) : 1;
  }
  return designEffect;
}

function summed(barcodes: readonly Barcode[]): Matches[] {
  const parts = new Map<number, Matches>();
  barcodes.forEach(({ count, chance, genuine, repeatable }, at) => {
    const key = at === 0 ? -1 : Math.round(Math.log2(1 + chance));
    const part = parts.get(key) ?? {
      fragments: 0,
      chance: 0,
      excess: 0,
      exposure: 0,
      spoilt: 0,
      isCommonest: at === 0,
    };
    parts.set(key, part);
    part.fragments += count;
    part.chance += count * chance;
    part.excess += count * (count - 1 - chance);
    part.exposure += count * genuine * repeatable;
    part.spoilt += count * (1 - genuine);
  });
  return [...parts.values()];
}

/** Less those with a cytosine of the `common` ones. Errors spread evenly, so the share that those were given stays behind. */
function without(barcodes: readonly Barcode[], common: readonly Barcode[]): Barcode[] {
  const cytosines = new Set(common.flatMap(({ positions }) => [...positions]));
  const rest = barcodes.filter(({ positions }) => !positions.some((position) => cytosines.has(position)));
  const errors = sum(common.map(({ count, genuine }) => count * (1 - genuine)));
  const factor = Math.max(0, 1 - errors / sum(rest.map(({ count, genuine }) => count * genuine))) || 0;
  return rest.map((barcode) => ({ ...barcode, genuine: factor * barcode.genuine }));
}

/** Without the cytosines of the commonest few barcodes, if the others contradict families of that size. */
export function matchesOf(barcodes: readonly Barcode[]): Matches[] {
  const sorted = barcodes.toSorted((a, b) => b.count * (b.count - b.chance) - a.count * (a.count - a.chance));
  for (let dropped = Math.min(MOST_METHYLATED, sorted.length); dropped > 0; dropped--) {
    const { count } = sorted[dropped - 1];
    if (count <= OUTSIZED ** 2) continue;
    const rest = summed(without(sorted, sorted.slice(0, dropped)));
    // What speaks against small families speaks against larger ones too.
    const least = Math.min(count / OUTSIZED, OUTSIZED * familySizeOf(rest));
    if (Math.min(scoreAt(rest, least), scoreAt(rest, count / OUTSIZED)) < -CONTRADICTION) return rest;
  }
  return summed(sorted);
}
