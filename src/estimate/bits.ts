// A pattern is a run of 32-bit words in a flat array: site s is bit s % 32 of word ⌊s / 32⌋.
import { countBits } from '../base/word-bits.js';

export const wordsFor = (sites: number): number => (sites + 31) >> 5;

export const bitAt = (bits: Int32Array, offset: number, site: number): number =>
  (bits[offset + (site >> 5)] >>> (site & 31)) & 1;

/** The sites at which `pattern` differs from the one at `offset` in `bits`, among those set there in `called`. */
export function hammingDistance(pattern: Int32Array, bits: Int32Array, offset = 0, called?: Int32Array): number {
  let distance = 0;
  for (let word = 0; word < pattern.length; word++) {
    distance += countBits((pattern[word] ^ bits[offset + word]) & (called ? called[offset + word] : -1));
  }
  return distance;
}

/** The pattern with every site set. */
export function allSites(sites: number): Int32Array {
  const mask = new Int32Array(wordsFor(sites)).fill(-1);
  if (sites % 32 !== 0) mask[mask.length - 1] = -1 >>> (32 - (sites % 32));
  return mask;
}
