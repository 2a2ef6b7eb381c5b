// A plane holds one bit for each reference position: position p is bit (p & 31) of word (p >> 5).

export function countBits(word: number): number {
  let sums = (word - ((word >>> 1) & 0x55555555)) | 0;
  sums = (sums & 0x33333333) + ((sums >>> 2) & 0x33333333);
  return Math.imul((sums + (sums >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const lowestBit = (word: number): number => 31 - Math.clz32(word & (~word + 1));

/** The bits of word number `word` whose positions lie in [start, end). The two must overlap. */
export function rangeMask(word: number, start: number, end: number): number {
  return (word === start >> 5 ? -1 << start : -1) & (word === end >> 5 ? ~(-1 << end) : -1);
}
