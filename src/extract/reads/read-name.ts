// The part of a read's name that it shares with its mate.
import type { RecordCursor } from '../../formats/alignments/record.js';

const [SLASH, DOT, UNDERSCORE, COLON, STAR, ZERO, ONE, TWO, NINE, PASSED, FILTERED, READ] = Buffer.from('/._:*0129NYR');
const LENGTH = Buffer.from('_length=');

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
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
  while (at > nameAt && isDigit(bytes[at])) at--;
  return at < mark - 1 && bytes[at] === DOT ? nameLength - 2 : nameLength;
}

/**
 * The same for a read that is not flagged as a mate. It pairs nothing, so any `.1`, `.2`, `_R1` or `_R2` goes, and so
 * do the comments that Bismark joins on: Illumina's `_1:N:0:…` and the Sequence Read Archive's `_7_length=150`.
 */
export function singleStem({ bytes, nameAt, nameLength }: RecordCursor): number {
  let end = nameAt + nameLength;
  for (let at = nameAt + 1; at + 4 <= end; at++) {
    if (bytes[at] !== UNDERSCORE) continue;
    const isIllumina = isMateNumber(bytes[at + 1]) && bytes[at + 2] === COLON;
    if (isIllumina && (bytes[at + 3] === PASSED || bytes[at + 3] === FILTERED)) return at - nameAt;
    let next = at + 1;
    while (next < end && isDigit(bytes[next])) next++;
    if (next + LENGTH.length <= end && LENGTH.every((byte, offset) => bytes[next + offset] === byte)) end = at;
  }
  const length = end - nameAt;
  if (length <= 2 || !isMateNumber(bytes[end - 1])) return length;
  if (bytes[end - 2] === SLASH || bytes[end - 2] === DOT) return length - 2;
  return length > 3 && bytes[end - 2] === READ && bytes[end - 3] === UNDERSCORE ? length - 3 : length;
}
