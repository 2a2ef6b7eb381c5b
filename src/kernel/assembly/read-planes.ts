// The record's trusted bases as planes along the reference.
import { Cigar } from '../layout/bam.js';
import { addBases, passingQualities } from './decode-bases.js';
import { byteAt, WordList, Words } from './memory.js';
import * as record from './record.js';
import * as reference from './reference-rows.js';
import { minBaseQuality } from './settings.js';

/** A read has the first four planes of the reference: C, G, T and A. */
export const READ_PLANES = 4;

/** A run of aligned bases with no gap: the positions [start, end), where a position less `shift` is the offset in the read. */
export const enum Stretch {
  Start,
  End,
  Shift,
  Count,
}

const ABSENT_QUALITY = 0xff;

/** `Stretch.Count` words for each. */
export const stretches = new WordList();
/** The bases [from, to) of SEQ are not masked. */
export let from = 0;
export let to = 0;
/** How many of those fall in the reference's words. */
export let bases = 0;
const aligned = new WordList();

/** The planes of the read's word number `index`. Those just outside its words are empty. */
export function row(index: i32): Words {
  return changetype<Words>(changetype<i32>(aligned.words) + 4 * READ_PLANES * (index + 1));
}

/** The bits of word number `word` whose positions lie in [start, end). The two must overlap. */
export function rangeMask(word: i32, start: i32, end: i32): i32 {
  return select(-1 << start, -1, word === start >> 5) & select(~(-1 << end), -1, word === end >> 5);
}

/**
 * The part of the stretch [start, end) that is neither masked nor outside the reference's words. Bounds are taken as
 * offsets in the read, and as last positions, since a sum could pass 2^31.
 */
export function usableStart(start: i32, end: i32, shift: i32): i32 {
  return max(min(max(start - shift, from), end - shift) + shift, reference.firstWord << 5);
}

export function usableEnd(end: i32, shift: i32): i32 {
  return min(min(end - shift, to) + shift - 1, ((reference.firstWord + reference.words) << 5) - 1) + 1;
}

/** Fills the rows with the bases [first, last) of SEQ. */
export function fill(first: i32, last: i32): void {
  aligned.reuse((reference.words + 2) * READ_PLANES);
  for (let index = -1; index <= reference.words; index++) {
    const planes = row(index);
    planes[0] = planes[1] = planes[2] = planes[3] = 0;
  }
  stretches.length = bases = 0;
  from = first;
  to = last;
  let position = record.start;
  let offset = 0;
  let lastShift = 0;
  let lastEnd = -1;
  for (let index = 0; index < record.cigarLength; index++) {
    const operation = record.operation(index);
    const kind = operation & 15;
    const length = operation >>> 4;
    if ((Cigar.ConsumesBoth >> kind) & 1 && length > 0) {
      const shift = position - offset;
      if (shift !== lastShift || position !== lastEnd) {
        const at = stretches.extend(Stretch.Count);
        stretches.words[at + Stretch.Start] = position;
        stretches.words[at + Stretch.Shift] = lastShift = shift;
      }
      stretches.words[stretches.length - Stretch.Count + Stretch.End] = lastEnd = position + length;
      decode(usableStart(position, lastEnd, shift), usableEnd(lastEnd, shift), shift);
    }
    if ((Cigar.ConsumesRead >> kind) & 1) offset += length;
    if ((Cigar.ConsumesReference >> kind) & 1) position += length;
  }
}

function decode(start: i32, end: i32, shift: i32): void {
  if (start >= end) return;
  const least = byteAt(record.qualitiesAt) === ABSENT_QUALITY ? 0 : minBaseQuality;
  bases += end - start;
  for (let word = start >> 5; word <= (end - 1) >> 5; word++) {
    const offset = (word << 5) - shift;
    addBases(row(word - reference.firstWord), offset, rangeMask(word, start, end) & passingQualities(offset, least));
  }
}
