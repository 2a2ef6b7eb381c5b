// The reference under the record.
import { Fault, SpanField } from '../layout/interface.js';
import { Plane } from '../layout/planes.js';
import { loadSegment, refuse } from './host.js';
import { newWords, WordList, Words } from './memory.js';
import * as record from './record.js';
import { SpanTable } from './spans.js';

/** BAM's codes for the bases of the first four planes. */
export const BASE_CODES: StaticArray<i32> = [2, 4, 8, 1];

export let firstWord = 0;
/** Reference words that the read shares with the panel; 0 if none. */
export let words = 0;

/** For each of those words, the address of its row. */
const rows = new WordList();
/** Row 0 is empty. The others are filled when a read first needs them, so that the rest is seldom resident. */
let planesAt = 0;
let segments = new SpanTable(newWords(0), 0);
let isLoaded = newWords(0);
let mostBases = 0;

/** A segment's value is its `planeBase`. */
export function setReference(planes: i32, segmentRows: Words, count: i32, mostAlignedBases: i32): void {
  planesAt = planes;
  segments = new SpanTable(segmentRows, count);
  isLoaded = newWords(count);
  mostBases = mostAlignedBases;
}

/** The planes of the read's word number `index`. */
export function row(index: i32): Words {
  return changetype<Words>(rows.words[index]);
}

/** BAM's code for the base at `position`; 0 where it is not known. */
export function code(position: i32): i32 {
  const index = (position >> 5) - firstWord;
  for (let plane = 0; index >= 0 && index < words && plane < BASE_CODES.length; plane++) {
    if ((row(index)[plane] >>> position) & 1) return BASE_CODES[plane];
  }
  return 0;
}

export function moveToRecord(): void {
  words = 0;
  for (let at = segments.seek(record.contig, record.start); segments.reaches(at, record.contig, record.end); at++) {
    if (!isLoaded[at]) loadSegment(at);
    isLoaded[at] = 1;
    const first = max(record.start, segments.field(at, SpanField.Start)) >> 5;
    const last = (min(record.end, segments.field(at, SpanField.End)) - 1) >> 5;
    if (words === 0) firstWord = first;
    const reached = last - firstWord + 1;
    if (reached - 2 > mostBases >> 5) refuse(Fault.LongAlignment, 0, 0);
    rows.length = words;
    rows.extend(reached - words);
    const list = rows.words;
    const planeBase = segments.field(at, SpanField.Value);
    for (let index = words; index < first - firstWord; index++) list[index] = planesAt;
    for (let word = first; word <= last; word++)
      list[word - firstWord] = planesAt + 4 * Plane.Count * (planeBase + word);
    words = reached;
  }
}
