export { countBits, lowestBit } from '../word-bits.js';

/** The bits of word number `word` whose positions lie in [start, end). The two must overlap. */
export function rangeMask(word: number, start: number, end: number): number {
  return (word === start >> 5 ? -1 << start : -1) & (word === end >> 5 ? ~(-1 << end) : -1);
}
