// Appends a compact read's notes: the sites that it reaches and does not call, or calls weakly.
import { Cigar, Flag } from '../layout/bam.js';
import { Miss, Note } from '../layout/compact-read.js';
import { Plane } from '../layout/planes.js';
import * as gap from './gaps.js';
import { byteAt, WordList } from './memory.js';
import { from, rangeMask, Stretch, stretches, to, usableEnd, usableStart } from './read-planes.js';
import * as record from './record.js';
import { firstWord, row, words } from './reference-rows.js';
import { minBaseQuality } from './settings.js';

/** One mismatch costs an aligner as much as clipping a few bases. Longer clips are adapters, primers or other DNA. */
const SHORT_CLIP = 8;
const SITES_A_WORD = 16;

/** Whether a `Miss` has been noted since `reset`. */
export let hasMisses = false;

export function reset(): void {
  hasMisses = false;
}

export function noteOn(position: i32, code: i32): i32 {
  return ((position - 32 * (firstWord - 1)) << 8) | code;
}

/** Notes the sites that are the `bits` of the read's word number `index`. */
export function addMisses(index: i32, bits: i32, miss: i32, output: WordList): void {
  for (; bits !== 0; bits &= bits - 1) {
    hasMisses = true;
    output.push(noteOn(((firstWord + index) << 5) + ctz(bits), Note.Missed + miss));
  }
}

/** Notes each site whose base fails the quality filter or, for a mate, falls short of `Note.FullQuality`. */
export function addQualities(strand: i32, output: WordList): void {
  const least = minBaseQuality;
  const noted = max(least, record.flag & Flag.Paired ? Note.FullQuality : 0);
  const stretch = stretches.words;
  // Which sites get a note cannot be predicted, so each is written, and kept or not without a branch.
  let next = output.extend(SITES_A_WORD * words + 1);
  const out = output.words;
  for (let at = 0; at < stretches.length; at += Stretch.Count) {
    const shift = stretch[at + Stretch.Shift];
    const start = usableStart(stretch[at + Stretch.Start], stretch[at + Stretch.End], shift);
    const end = usableEnd(stretch[at + Stretch.End], shift);
    for (let word = start >> 5; start < end && word <= (end - 1) >> 5; word++) {
      let sites = row(word - firstWord)[Plane.Site + strand] & rangeMask(word, start, end);
      for (; sites !== 0; sites &= sites - 1) {
        const position = (word << 5) + ctz(sites);
        const quality = byteAt(record.qualitiesAt + position - shift);
        if (quality < least) hasMisses = true;
        out[next] = noteOn(position, quality < least ? Note.Missed + Miss.LowQuality : quality);
        next += (quality - noted) >>> 31;
      }
    }
  }
  output.length = next;
}

/** Takes back the calls, at `callsAt` in `output`, that a gap puts in doubt, and notes the sites among them. */
export function addGaps(strand: i32, output: WordList, callsAt: i32): void {
  for (let at = Stretch.Count; at < stretches.length; at += Stretch.Count) {
    gap.find(strand, at);
    const last = min(firstWord + words - 1, max(gap.end - 1, gap.beside) >> 5);
    for (let word = max(firstWord, (gap.start - 1) >> 5); word <= last; word++) {
      const index = word - firstWord;
      const overlaps = word >= gap.start >> 5 && word <= (gap.end - 1) >> 5;
      const inDoubt = overlaps ? rangeMask(word, gap.start, gap.end) : 0;
      const beside = word === gap.beside >> 5 ? (1 << gap.beside) & row(index)[Plane.NonCpg + strand] : 0;
      const sites = row(index)[Plane.Site + strand];
      const spared = word === gap.spared >> 5 ? (1 << gap.spared) & sites : 0;
      const keptAt = callsAt + 2 * index;
      const wasCalled = spared & (output.words[keptAt] | output.words[keptAt + 1]);
      output.words[keptAt] &= ~(inDoubt | beside);
      output.words[keptAt + 1] &= ~(inDoubt | beside);
      if (wasCalled !== 0 && isUsable(gap.sparedOffset))
        output.words[keptAt + (record.base(gap.sparedOffset) === gap.convertedCode(strand) ? 1 : 0)] |= spared;
      if (!gap.isSlip) addMisses(index, inDoubt & sites & ~spared, Miss.Gap, output);
    }
  }
}

function isUsable(offset: i32): boolean {
  return offset >= from && offset < to && byteAt(record.qualitiesAt + offset) >= minBaseQuality;
}

/** Notes what the bases of short soft clips would call, were they aligned. Not all of them lie on sites. */
export function addClips(strand: i32, output: WordList): void {
  if (stretches.length === 0) return;
  const first = softClip(0, 1);
  const last = softClip(record.cigarLength - 1, -1);
  if (first <= SHORT_CLIP) addClip(strand, 0, first, stretches.words[Stretch.Shift], output);
  const shift = stretches.words[stretches.length - Stretch.Count + Stretch.Shift];
  if (last <= SHORT_CLIP) addClip(strand, record.length - last, record.length, shift, output);
}

function addClip(strand: i32, start: i32, end: i32, shift: i32, output: WordList): void {
  for (let offset = start; offset < end; offset++) {
    const code = record.base(offset);
    const word = (offset + shift) >> 5;
    if (word < firstWord - 1 || word > firstWord + words || !isUsable(offset)) continue;
    if (code !== gap.convertibleCode(strand) && code !== gap.convertedCode(strand)) continue;
    const miss = code === gap.convertibleCode(strand) ? Miss.ClippedKept : Miss.ClippedConverted;
    hasMisses = true;
    output.push(noteOn(offset + shift, Note.Missed + miss));
  }
}

/** The soft-clipped bases at the end where the CIGAR has operation number `index`; `step` leads inwards. */
function softClip(index: i32, step: i32): i32 {
  let operation = record.operation(index);
  if ((operation & 15) === Cigar.HardClip) operation = record.operation(index + step);
  return (operation & 15) === Cigar.SoftClip ? operation >>> 4 : 0;
}
