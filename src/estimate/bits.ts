// A pattern is a run of 32-bit words in a flat array: site s is bit s % 32 of word ⌊s / 32⌋.

export const wordsFor = (sites: number): number => (sites + 31) >> 5;

export const bitAt = (bits: Int32Array, offset: number, site: number): number =>
  (bits[offset + (site >> 5)] >>> (site & 31)) & 1;

/** The position of the lowest bit that is set. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The pattern with every site set. */
export function allSites(sites: number): Int32Array {
  const mask = new Int32Array(wordsFor(sites)).fill(-1);
  if (sites % 32 !== 0) mask[mask.length - 1] = -1 >>> (32 - (sites % 32));
  return mask;
}
