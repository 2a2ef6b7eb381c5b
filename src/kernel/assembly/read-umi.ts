// Finds the record's UMI.
import { UmiSource } from '../layout/interface.js';
import { allocate, byteAt, halfWordAt, wordAt } from './memory.js';
import * as record from './record.js';
import { umiSource } from './settings.js';
import { isDigit, Letter, packed } from './text.js';

/** A shorter field of a name is more likely something else. */
const LEAST_BASES = 3;
/** As long as a read's name can be. */
const MOST_BYTES = 254;
export const MOST_TEXT_BYTES = 2 * MOST_BYTES + 1;
const REVERSED = Letter.R | Letter.LowerCase;
const SEQUENCE_TAG = packed('RX');
const FAMILY_TAG = packed('MI');

/** The UMI's bases; or the name of a family that another tool has assigned, a tab, and the bases in RX. */
export const textAt = allocate(MOST_TEXT_BYTES);
/** 0 if the record has none. */
export let length = 0;

function isBase(byte: i32): boolean {
  return byte === Letter.A || byte === Letter.C || byte === Letter.G || byte === Letter.T || byte === Letter.N;
}

function append(byte: i32): void {
  store<u8>(textAt + length++, byte);
}

export function find(): void {
  length = 0;
  if (umiSource === UmiSource.Name) return findInName(record.nameAt, record.nameAt + record.nameLength);
  appendTag(umiSource);
  let isAssigned = length > 0 && umiSource === FAMILY_TAG;
  for (let at = 0; at < length; at++) if (isDigit(byteAt(textAt + at))) isAssigned = true;
  if (!isAssigned) return;
  append(Letter.Tab);
  if (umiSource !== SEQUENCE_TAG) appendTag(SEQUENCE_TAG);
}

function appendTag(code: i32): void {
  for (let at = record.tagsAt, end = 0; at < record.nextAt; at = end) {
    end = record.skipTag(at);
    if (halfWordAt(at) !== code) continue;
    const type = byteAt(at + 2);
    const kind = type & ~Letter.LowerCase;
    if (type === Letter.Z) {
      for (let next = at + 3; next < min(end - 1, at + 3 + MOST_BYTES); next++) append(byteAt(next));
    } else if (kind === Letter.C || kind === Letter.S || kind === Letter.I) {
      // One number may be stored in several widths. A type in lower case has a sign.
      const spare = 32 - 8 * (end - at - 3);
      const value = wordAt(at + 3) << spare;
      const isNegative = type !== kind && value < 0;
      if (isNegative) append(Letter.Minus);
      appendNumber(isNegative ? -(value >> spare) : value >>> spare);
    }
    return;
  }
}

function appendNumber(value: u32): void {
  if (value >= 10) appendNumber(value / 10);
  append(Letter.Zero + (value % 10));
}

function isSeparator(byte: i32): boolean {
  return byte === Letter.Colon || byte === Letter.Underscore || byte === Letter.Plus;
}

/** Whether the field at `at` is the sample's index, behind the `1:N:0:` of Illumina's comment. */
function followsComment(at: i32): boolean {
  let flag = at - 2;
  while (isDigit(byteAt(flag))) flag--;
  if (byteAt(at - 1) !== Letter.Colon || flag === at - 2 || byteAt(flag) !== Letter.Colon) return false;
  return (byteAt(flag - 1) === Letter.N || byteAt(flag - 1) === Letter.Y) && byteAt(flag - 2) === Letter.Colon;
}

/** Tools put a UMI before the comment or behind it, whole or in parts. So it is every field of bases but the index. */
function findInName(start: i32, end: i32): void {
  let isIndex = false;
  for (let at = start + 1, fieldEnd = -1; at < end; at++) {
    const before = byteAt(at - 1);
    const isSecondPart = at === fieldEnd + 1 && (before === Letter.Plus || before === Letter.Minus);
    if (!isSecondPart && !isSeparator(before)) continue;
    const first = byteAt(at) === REVERSED ? at + 1 : at;
    let last = first;
    while (last < end && isBase(byteAt(last))) last++;
    const after = byteAt(last);
    const isWhole = last === end || isSeparator(after) || (after >= Letter.Minus && after <= Letter.Slash);
    if (last - first < LEAST_BASES || !(isWhole || after === Letter.Hash)) continue;
    if (!isSecondPart) isIndex = followsComment(at);
    fieldEnd = last;
    if (isIndex) continue;
    if (length > 0) append(Letter.Plus);
    for (let next = first; next < last; next++) append(byteAt(next));
  }
}
