// Filters the records of a chunk, and deals the rest into lanes as compact reads.
import { Cigar, Flag } from '../layout/bam.js';
import { Course, Field, ReadFlag } from '../layout/compact-read.js';
import { Counter, UmiSource } from '../layout/interface.js';
import { decideStrand, isReversed, loadBases, writeCalls } from './base-caller.js';
import { allocate, newWords, wordAt, WordList, Words } from './memory.js';
import * as hash from './name-hash.js';
import { isUnnamed, pairedStem, singleStem } from './read-name.js';
import { Stretch, stretches } from './read-planes.js';
import * as tags from './read-tags.js';
import * as umi from './read-umi.js';
import * as record from './record.js';
import * as reference from './reference-rows.js';
import { dropsDuplicates, keepsFailed, keepsNames, minMapq, umiSource } from './settings.js';
import { SpanTable } from './spans.js';

const UNKNOWN_MAPPING_QUALITY = 255;
const KEPT = -1;
/** Only reads that skip far between regions fill this. */
const MOST_HELD_WORDS = 1 << 20;

export const counters = newWords(Counter.Count);
/** By reason, the `ReadFlag.Dropped` bits of a read that its region counts; else 0. The host fills them. */
export const dropFlags = newWords(Counter.Count);
/** The contig and start of the first record, and of the last. */
export const ends = newWords(4);
export let isSorted = true;
/** The name of the first read that lacks the UMI that was asked for; 0 if there is none. */
export let withoutUmiAt = 0;
/** The same for the first that has it, and that UMI. */
export let withUmiAt = 0;
export const firstUmiAt = allocate(umi.MOST_TEXT_BYTES + 1);

let heldWords = 0;
let nearby = new SpanTable(newWords(0), 0);
let lanes = new StaticArray<WordList>(0);

/** `rows` are the spans in which a read must lie to matter. */
export function setLanes(count: i32, rows: Words, spans: i32): void {
  nearby = new SpanTable(rows, spans);
  lanes = new StaticArray<WordList>(count);
  for (let lane = 0; lane < count; lane++) lanes[lane] = new WordList();
}

export function laneAt(lane: i32): Words {
  return lanes[lane].words;
}

export function laneLength(lane: i32): i32 {
  return lanes[lane].length;
}

/** Whether it stopped early for want of room. The host then takes the lanes' reads, and calls again. */
export function callRecords(): boolean {
  for (let lane = 0; lane < lanes.length; lane++) lanes[lane].length = 0;
  heldWords = 0;
  if (record.earlier < 0) {
    for (let counter = 0; counter < Counter.Count; counter++) counters[counter] = 0;
    isSorted = true;
    withoutUmiAt = withUmiAt = 0;
  }
  while (record.nextRecord()) {
    followOrder();
    const reason = dropReason();
    if (reason !== KEPT) counters[reason]++;
    if (reason === KEPT || (dropFlags[reason] !== 0 && hasSequence())) callRecord(reason);
    if (heldWords > MOST_HELD_WORDS) return true;
  }
  return false;
}

/** Unplaced reads come last, in any order. */
function followOrder(): void {
  const contig = record.contig;
  if (record.earlier === 0) {
    ends[0] = contig;
    ends[1] = record.start;
  } else if (<u32>contig < <u32>ends[2] || (contig === ends[2] && contig >= 0 && record.start < ends[3])) {
    isSorted = false;
  }
  ends[2] = contig;
  ends[3] = record.start;
}

function hasSequence(): boolean {
  return record.length > 0 && record.end > record.start;
}

function dropReason(): i32 {
  const flag = record.flag;
  const contig = record.contig;
  if (flag & Flag.Unmapped || contig < 0 || record.start < 0) return Counter.Unmapped;
  const span = nearby.seek(contig, record.start);
  if (!nearby.reaches(span, contig, max(record.end, record.start + 1))) return Counter.OffTarget;
  if (flag & Flag.Secondary) return Counter.Secondary;
  if (flag & Flag.Supplementary) return Counter.Supplementary;
  if (flag & Flag.QualityFailed && !keepsFailed) return Counter.QualityFailed;
  if (flag & Flag.Duplicate) {
    counters[Counter.FlaggedDuplicate]++;
    if (dropsDuplicates) return Counter.Duplicate;
  }
  const quality = record.mappingQuality;
  if (quality < minMapq && quality !== UNKNOWN_MAPPING_QUALITY) return Counter.LowMappingQuality;
  return hasSequence() ? KEPT : Counter.NoSequence;
}

/** A read that is dropped for `reason` is called too, so that its region can tell what it loses. */
function callRecord(reason: i32): void {
  tags.read();
  if (loadBases() && reason === KEPT) counters[Counter.DarkTail]++;
  const strand = decideStrand();
  if (tags.hasUmi) counters[Counter.WithUmiTag]++;
  if (tags.hasModifications) counters[Counter.WithModifications]++;
  if (reason === KEPT && strand < 0) {
    reason = Counter.ReferenceMismatch;
    counters[reason]++;
  }
  if (reason === KEPT && tags.strand < 0) counters[Counter.Untagged]++;
  const dropped = reason === KEPT ? 0 : dropFlags[reason];
  if (dropped === 0 || reference.words > 0) emit(max(0, strand) | dropped, strand >= 0);
}

function emit(flags: i32, withCalls: boolean): void {
  const flag = record.flag;
  const callWords = withCalls ? reference.words : 0;
  let nameLength = record.nameLength;
  flags |= callWords << ReadFlag.WordsShift;
  if (isUnnamed()) flags |= ReadFlag.Unnamed;
  if (record.mappingQuality === 0) flags |= ReadFlag.Ambiguous;
  hash.reset();
  if (flag & Flag.Paired) {
    const mateIsElsewhere =
      (flag & Flag.MateUnmapped) !== 0 || (record.mateContig >= 0 && record.mateContig !== record.contig);
    flags |= ReadFlag.Paired | (flag & ReadFlag.FirstOrLast) | (mateIsElsewhere ? 0 : ReadFlag.ExpectsMate);
    nameLength = pairedStem();
    hash.add(record.nameAt, nameLength);
    if (tags.groupLength > 0) hash.add(tags.groupAt, tags.groupLength);
  } else {
    hash.add(record.nameAt, singleStem());
  }

  const output = lanes[((hash.high >>> 16) * lanes.length) >>> 16];
  const at = output.extend(Field.Calls);
  if (withCalls) flags |= writeCalls(flags & ReadFlag.Strand, output);
  const notes = output.length - at - Field.Calls - 2 * callWords;
  if (keepsNames || umiSource !== UmiSource.None) appendText(output, record.nameAt, keepsNames ? nameLength : 0);
  if (umiSource !== UmiSource.None) appendUmi(output);
  const words = output.words;
  words[at + Field.Size] = output.length - at;
  heldWords += output.length - at;
  words[at + Field.Notes] = notes;
  words[at + Field.HashLow] = hash.low;
  words[at + Field.HashHigh] = hash.high;
  words[at + Field.Contig] = record.contig;
  words[at + Field.Start] = record.start;
  words[at + Field.End] = record.end;
  words[at + Field.MateStart] = record.mateStart;
  words[at + Field.Flags] = flags;
  words[at + Field.FirstWord] = reference.firstWord;
  words[at + Field.Course] =
    isReversed() |
    (stretches.length > Stretch.Count ? Course.Gapped : 0) |
    (clipped(0, 1) << Course.LeftShift) |
    (clipped(record.cigarLength - 1, -1) << Course.RightShift);
}

/** The clipped bases at the end where the CIGAR has operation number `index`; `step` leads inwards. */
function clipped(index: i32, step: i32): i32 {
  let bases = 0;
  for (; <u32>index < <u32>record.cigarLength; index += step) {
    const operation = record.operation(index);
    if ((operation & 15) !== Cigar.SoftClip && (operation & 15) !== Cigar.HardClip) break;
    bases = min(bases + (operation >>> 4), Course.MostClipped);
  }
  return bases;
}

function appendUmi(output: WordList): void {
  umi.find();
  appendText(output, umi.textAt, umi.length);
  if (umi.length === 0 && withoutUmiAt === 0) withoutUmiAt = record.nameAt;
  if (umi.length === 0 || withUmiAt !== 0) return;
  withUmiAt = record.nameAt;
  memory.copy(firstUmiAt, umi.textAt, umi.length);
  store<u8>(firstUmiAt + umi.length, 0);
}

/** Appends bytes as their number, and then four to a word. */
function appendText(output: WordList, textAt: i32, length: i32): void {
  const at = output.extend(1 + ((length + 3) >> 2));
  output.words[at] = length;
  for (let index = 0; index < length; index += 4) output.words[at + 1 + (index >> 2)] = wordAt(textAt + index);
}
