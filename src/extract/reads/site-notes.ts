import { Cigar, Flag } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { lowestBit, rangeMask } from '../bits.js';
import { Plane } from '../panel.js';
import { Miss, Note, noteOn } from './compact-read.js';
import type { WordBuffer } from './compact-read.js';
import { CONVERTED_CODES, CONVERTIBLE_CODES, Gaps } from './gaps.js';
import { Stretch } from './read-planes.js';
import type { ReadPlanes } from './read-planes.js';
import type { ReferenceRows } from './reference-rows.js';

/** One mismatch costs an aligner as much as clipping a few bases. Longer clips are adapters, primers or other DNA. */
const SHORT_CLIP = 8;
const SITES_A_WORD = 16;

/** Appends a compact read's notes: the sites that it reaches and does not call, or calls weakly. */
export class SiteNotes {
  /** Set when a `Miss` is noted. */
  hasMisses = false;
  private readonly gaps: Gaps;

  constructor(
    private readonly reference: ReferenceRows,
    private readonly read: ReadPlanes,
    private readonly minBaseQuality: number,
  ) {
    this.gaps = new Gaps(reference);
  }

  /** Notes the sites that are the `bits` of the read's word number `word`. */
  addMisses(word: number, bits: number, miss: Miss, output: WordBuffer): void {
    const { firstWord } = this.reference;
    for (; bits !== 0; bits &= bits - 1) {
      this.hasMisses = true;
      output.push(noteOn(((firstWord + word) << 5) + lowestBit(bits), firstWord, Note.Missed + miss));
    }
  }

  /** Notes each site whose base fails the quality filter or, for a mate, falls short of `Note.FullQuality`. */
  addQualities({ bytes, qualitiesAt, flag }: RecordCursor, strand: number, output: WordBuffer): void {
    const { planes, rows, firstWord, words } = this.reference;
    const { stretches, from, to } = this.read;
    const { minBaseQuality } = this;
    const noted = Math.max(minBaseQuality, flag & Flag.Paired ? Note.FullQuality : 0);
    const stretch = stretches.words;
    // Which sites get a note cannot be predicted, so each is written, and kept or not without a branch.
    let next = output.extend(SITES_A_WORD * words + 1);
    const out = output.words;
    for (let at = 0; at < stretches.length; at += Stretch.Count) {
      const shift = stretch[at + Stretch.Shift];
      const start = Math.max(stretch[at + Stretch.Start], from + shift, firstWord << 5);
      const end = Math.min(stretch[at + Stretch.End], to + shift, 32 * (firstWord + words));
      for (let word = start >> 5; start < end && word <= (end - 1) >> 5; word++) {
        let sites = planes[rows[word - firstWord] + Plane.Site + strand] & rangeMask(word, start, end);
        for (; sites !== 0; sites &= sites - 1) {
          const position = (word << 5) + lowestBit(sites);
          const quality = bytes[qualitiesAt + position - shift];
          if (quality < minBaseQuality) this.hasMisses = true;
          out[next] = noteOn(position, firstWord, quality < minBaseQuality ? Note.Missed + Miss.LowQuality : quality);
          next += (quality - noted) >>> 31;
        }
      }
    }
    output.length = next;
  }

  /** Takes back the calls, at `callsAt` in `output`, that a gap puts in doubt, and notes the sites among them. */
  addGaps(record: RecordCursor, strand: number, output: WordBuffer, callsAt: number): void {
    const { gaps } = this;
    const { stretches } = this.read;
    const { planes, rows, firstWord, words } = this.reference;
    for (let at = Stretch.Count; at < stretches.length; at += Stretch.Count) {
      gaps.find(record, strand, stretches, at);
      const last = Math.min(firstWord + words - 1, Math.max(gaps.end - 1, gaps.beside) >> 5);
      for (let word = Math.max(firstWord, (gaps.start - 1) >> 5); word <= last; word++) {
        const index = word - firstWord;
        const overlaps = word >= gaps.start >> 5 && word <= (gaps.end - 1) >> 5;
        const inDoubt = overlaps ? rangeMask(word, gaps.start, gaps.end) : 0;
        const beside = word === gaps.beside >> 5 ? (1 << gaps.beside) & planes[rows[index] + Plane.NonCpg + strand] : 0;
        const sites = planes[rows[index] + Plane.Site + strand];
        const spared = word === gaps.spared >> 5 ? (1 << gaps.spared) & sites : 0;
        const keptAt = callsAt + 2 * index;
        const wasCalled = spared & (output.words[keptAt] | output.words[keptAt + 1]);
        output.words[keptAt] &= ~(inDoubt | beside);
        output.words[keptAt + 1] &= ~(inDoubt | beside);
        if (wasCalled !== 0 && this.isUsable(record, gaps.sparedOffset))
          output.words[keptAt + Number(record.base(gaps.sparedOffset) === CONVERTED_CODES[strand])] |= spared;
        if (!gaps.isSlip) this.addMisses(index, inDoubt & sites & ~spared, Miss.Gap, output);
      }
    }
  }

  private isUsable({ bytes, qualitiesAt }: RecordCursor, offset: number): boolean {
    return offset >= this.read.from && offset < this.read.to && bytes[qualitiesAt + offset] >= this.minBaseQuality;
  }

  /** Notes what the bases of short soft clips would call, were they aligned. Not all of them lie on sites. */
  addClips(record: RecordCursor, strand: number, output: WordBuffer): void {
    const { stretches, from, to } = this.read;
    if (stretches.length === 0) return;
    const [first, last] = [softClip(record, 0, 1), softClip(record, record.cigarLength - 1, -1)];
    if (first <= SHORT_CLIP)
      this.addClip(record, strand, from, Math.min(first, to), stretches.words[Stretch.Shift], output);
    const shift = stretches.words[stretches.length - Stretch.Count + Stretch.Shift];
    if (last <= SHORT_CLIP) this.addClip(record, strand, Math.max(from, record.length - last), to, shift, output);
  }

  private addClip(
    record: RecordCursor,
    strand: number,
    from: number,
    to: number,
    shift: number,
    output: WordBuffer,
  ): void {
    const { firstWord, words } = this.reference;
    for (let offset = from; offset < to; offset++) {
      const [code, word] = [record.base(offset), (offset + shift) >> 5];
      if (word < firstWord - 1 || word > firstWord + words) continue;
      if (record.bytes[record.qualitiesAt + offset] < this.minBaseQuality) continue;
      if (code !== CONVERTIBLE_CODES[strand] && code !== CONVERTED_CODES[strand]) continue;
      const miss = code === CONVERTIBLE_CODES[strand] ? Miss.ClippedKept : Miss.ClippedConverted;
      this.hasMisses = true;
      output.push(noteOn(offset + shift, firstWord, Note.Missed + miss));
    }
  }
}

/** The soft-clipped bases at the end where the CIGAR has operation number `index`; `step` leads inwards. */
function softClip(record: RecordCursor, index: number, step: number): number {
  let operation = record.operation(index);
  if ((operation & 15) === Cigar.HardClip) operation = record.operation(index + step);
  return (operation & 15) === Cigar.SoftClip ? operation >>> 4 : 0;
}
