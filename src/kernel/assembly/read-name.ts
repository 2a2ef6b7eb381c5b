// The part of a read's name that it shares with its mate.
import { byteAt, wordAt } from './memory.js';
import { nameAt, nameLength } from './record.js';
import { isDigit, Letter, packed } from './text.js';

const LENGTH_START = packed('_len');
const LENGTH_END = packed('gth=');

function isMateNumber(byte: i32): boolean {
  return byte === Letter.One || byte === Letter.Two;
}

export function isUnnamed(): boolean {
  return nameLength === 0 || (nameLength === 1 && byteAt(nameAt) === Letter.Star);
}

/**
 * The length of a mate's name without `/1` or `/2`, or without the `.1` or `.2` of `SRR1.7.2`. Only behind a number is
 * that surely the mate's: `SRR1.1` and `SRR1.2` are two pairs.
 */
export function pairedStem(): i32 {
  const mark = nameAt + nameLength - 2;
  if (nameLength <= 2 || !isMateNumber(byteAt(mark + 1))) return nameLength;
  if (byteAt(mark) === Letter.Slash) return nameLength - 2;
  if (byteAt(mark) !== Letter.Dot) return nameLength;
  let at = mark - 1;
  while (at > nameAt && isDigit(byteAt(at))) at--;
  return at < mark - 1 && byteAt(at) === Letter.Dot ? nameLength - 2 : nameLength;
}

/**
 * The same for a read that is not flagged as a mate. It pairs nothing, so any `.1`, `.2`, `_R1` or `_R2` goes, and so
 * do the comments that Bismark joins on: Illumina's `_1:N:0:…` and the Sequence Read Archive's `_7_length=150`.
 */
export function singleStem(): i32 {
  let end = nameAt + nameLength;
  for (let at = nameAt + 1; at + 4 <= end; at++) {
    if (byteAt(at) !== Letter.Underscore) continue;
    const isIllumina = isMateNumber(byteAt(at + 1)) && byteAt(at + 2) === Letter.Colon;
    if (isIllumina && (byteAt(at + 3) === Letter.N || byteAt(at + 3) === Letter.Y)) return at - nameAt;
    let next = at + 1;
    while (next < end && isDigit(byteAt(next))) next++;
    if (next + 8 <= end && wordAt(next) === LENGTH_START && wordAt(next + 4) === LENGTH_END) end = at;
  }
  const length = end - nameAt;
  if (length <= 2 || !isMateNumber(byteAt(end - 1))) return length;
  if (byteAt(end - 2) === Letter.Slash || byteAt(end - 2) === Letter.Dot) return length - 2;
  return length > 3 && byteAt(end - 2) === Letter.R && byteAt(end - 3) === Letter.Underscore ? length - 3 : length;
}
