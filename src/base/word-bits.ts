/** The position of the lowest bit that is set. */
export const lowestBit = (word: number): number => 31 - Math.clz32(word & (~word + 1));

export function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The bits of word number `word` whose positions lie in [start, end). The two must overlap. */
export function rangeMask(word: number, start: number, end: number): number {
  return (word === start >> 5 ? -1 << start : -1) & (word === end >> 5 ? ~(-1 << end) : -1);
}
