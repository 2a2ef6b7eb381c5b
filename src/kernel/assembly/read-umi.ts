// Finds the record's UMI.
import { UmiSource } from '../layout/interface.js';
import { byteAt, halfWordAt } from './memory.js';
import { singleStem } from './read-name.js';
import * as record from './record.js';
import { umiSource } from './settings.js';
import { Letter } from './text.js';

/** Anything shorter at the end of a name is more likely a part of it. */
const LEAST_BASES = 3;
/** As long as a read's name can be. */
const MOST_BYTES = 254;
const REVERSED = Letter.R | Letter.LowerCase;

export let textAt = 0;
/** 0 if the record has none. */
export let length = 0;

function isBase(byte: i32): boolean {
  return byte === Letter.A || byte === Letter.C || byte === Letter.G || byte === Letter.T || byte === Letter.N;
}

export function find(): void {
  length = 0;
  // The stem lacks Illumina's comment, whose sample index would pass for a UMI.
  if (umiSource === UmiSource.Name) return findInName(record.nameAt, record.nameAt + singleStem());
  for (let at = record.tagsAt, end = 0; at < record.nextAt; at = end) {
    end = record.skipTag(at);
    if (halfWordAt(at) !== umiSource || byteAt(at + 2) !== Letter.Z) continue;
    textAt = at + 3;
    length = min(end - textAt - 1, MOST_BYTES);
  }
}

function findInName(start: i32, end: i32): void {
  let at = end;
  for (let parts = 0; parts < 2; parts++) {
    const partEnd = at - parts;
    for (at = partEnd; at > start && isBase(byteAt(at - 1));) at--;
    if (partEnd - at < LEAST_BASES) return;
    if (byteAt(at - 1) === REVERSED) at--;
    if (byteAt(at - 1) !== Letter.Plus && byteAt(at - 1) !== Letter.Minus) break;
  }
  if (at <= start || (byteAt(at - 1) !== Letter.Colon && byteAt(at - 1) !== Letter.Underscore)) return;
  textAt = at;
  length = end - at;
}
