// The part of a read's name that it shares with its mate.
import type { RecordCursor } from '../../formats/alignments/record.js';

const [SLASH, DOT, UNDERSCORE, COLON, STAR, ZERO, ONE, TWO, NINE, PASSED, FILTERED] = Buffer.from('/._:*0129NY');

const isMateNumber = (byte: number): boolean => byte === ONE || byte === TWO;

export const isUnnamed = ({ bytes, nameAt, nameLength }: RecordCursor): boolean =>
  nameLength === 0 || (nameLength === 1 && bytes[nameAt] === STAR);

/**
 * The length of a mate's name without `/1` or `/2`, or without the `.1` or `.2` of `SRR1.7.2`. Only behind a number is
 * that surely the mate's: `SRR1.1` and `SRR1.2` are two pairs.
 */
export function pairedStem({ bytes, nameAt, nameLength }: RecordCursor): number {
  const mark = nameAt + nameLength - 2;
  if (nameLength <= 2 || !isMateNumber(bytes[mark + 1])) return nameLength;
  if (bytes[mark] === SLASH) return nameLength - 2;
  if (bytes[mark] !== DOT) return nameLength;
  let at = mark - 1;
  while (at > nameAt && bytes[at] >= ZERO && bytes[at] <= NINE) at--;
  return at < mark - 1 && bytes[at] === DOT ? nameLength - 2 : nameLength;
}

/**
 * The same for a read that is not flagged as a mate. It pairs nothing, so any `.1` or `.2` goes, and so does
 * Illumina's comment, which Bismark joins on as `_1:N:0:…`.
 */
export function singleStem({ bytes, nameAt, nameLength }: RecordCursor): number {
  const mark = nameAt + nameLength - 2;
  for (let at = nameAt + 1; at + 2 <= mark; at++) {
    if (bytes[at] !== UNDERSCORE || !isMateNumber(bytes[at + 1]) || bytes[at + 2] !== COLON) continue;
    if (bytes[at + 3] === PASSED || bytes[at + 3] === FILTERED) return at - nameAt;
  }
  const isNumbered = nameLength > 2 && isMateNumber(bytes[mark + 1]) && (bytes[mark] === SLASH || bytes[mark] === DOT);
  return isNumbered ? nameLength - 2 : nameLength;
}
