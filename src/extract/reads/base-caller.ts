import { grouped } from '../../errors.js';
import { Cigar, Flag, RecordFault } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { LIMITS } from '../../limits.js';
import { countBits, lowestBit, rangeMask } from '../bits.js';
import { Plane } from '../panel.js';
import type { Panel } from '../panel.js';
import { Strand } from '../settings.js';
import type { ExtractSettings } from '../settings.js';
import { SpanIndex } from '../spans.js';
import { visitPartedPositions } from './broken-sites.js';
import { Miss, Note, ReadFlag, noteOn } from './compact-read.js';
import type { WordBuffer } from './compact-read.js';
import { ReadPlane, ReadPlanes, Stretch } from './read-planes.js';
import type { ReadTags } from './read-tags.js';

/** Fewer conversions of the other strand than this could be sequencing errors or variants. */
const CONTRADICTING_CONVERSIONS = 3;
/** Conversions aside, a read differs from its genome at a few percent of bases, and from other sequence at over 60%. */
const MOST_MISMATCHES = 0.3;
const LEAST_MISMATCHES = 8;
/** BAM's codes for the bases of the first four planes. */
const BASE_CODES = [2, 4, 8, 1];

/** Compares one read at a time with the reference: `load`, then `decideStrand`, then `writeCalls`. */
export class BaseCaller {
  firstWord = 0;
  /** Reference words that the read shares with the panel; 0 if none. */
  words = 0;
  /** For each of those words, the offset of its row in the reference planes. Row 0 is empty. */
  private rows = new Int32Array(256);
  private readonly reference: Int32Array;
  private readonly segments: SpanIndex;
  private readonly planeBases: Int32Array;
  private readonly read: ReadPlanes;

  constructor(
    panel: Panel,
    private readonly settings: ExtractSettings,
  ) {
    this.reference = panel.planes;
    this.segments = new SpanIndex(panel.segments, panel.contigs.length);
    this.planeBases = new Int32Array(panel.segments.map(({ planeBase }) => planeBase));
    this.read = new ReadPlanes(settings.minBaseQuality);
  }

  load(record: RecordCursor, tags: ReadTags): void {
    this.findRows(record);
    if (this.words === 0) return;
    const { flag } = record;
    const ignored = flag & Flag.Paired && flag & Flag.Last ? this.settings.ignoreR2 : this.settings.ignoreR1;
    const reversed = tags.reversed >= 0 ? tags.reversed : flag & Flag.Reverse ? 1 : 0;
    const from = Math.max(0, ignored[reversed] - hardClip(record, 0));
    const to = record.length - Math.max(0, ignored[1 - reversed] - hardClip(record, record.cigarLength - 1));
    this.read.fill(record, from, to, this.firstWord, this.words);
  }

  /** The strand, with `ReadFlag.Guessed` or `ReadFlag.Contradicted` where they apply; -1 if the read is not from here. */
  decideStrand(record: RecordCursor, tagged: number): number {
    const differences = this.countDifferences(tagged);
    // A read that is all but free of differences from its tagged strand cannot contradict the tag.
    if (tagged >= 0 && differences < CONTRADICTING_CONVERSIONS) return tagged;
    const top = this.countConversions(Strand.Top);
    const bottom = this.countConversions(Strand.Bottom);
    const mismatches = differences - (tagged === Strand.Top ? 0 : top) - (tagged === Strand.Bottom ? 0 : bottom);
    if (mismatches >= LEAST_MISMATCHES && mismatches > MOST_MISMATCHES * this.read.bases) return -1;
    const shown: number = top > bottom ? Strand.Top : bottom > top ? Strand.Bottom : -1;
    if (tagged >= 0) {
      const strong = Math.max(top, bottom) >= CONTRADICTING_CONVERSIONS;
      return strong && shown === 1 - tagged ? tagged | ReadFlag.Contradicted : tagged;
    }
    if (shown >= 0) return Math.abs(top - bottom) > 1 ? shown : shown | ReadFlag.Guessed;
    const agree = ((record.flag & Flag.Reverse) === 0) === ((record.flag & Flag.Last) === 0);
    return ReadFlag.Guessed | (agree ? Strand.Top : Strand.Bottom);
  }

  /** Appends the two planes of a compact read, and its notes. */
  writeCalls(record: RecordCursor, strand: number, output: WordBuffer): void {
    const { reference, rows, words } = this;
    if (words === 0) return;
    const outAt = output.extend(2 * words);
    const out = output.words;
    const { aligned } = this.read;
    const other = 1 - strand;
    for (let word = 0; word < words; word++) {
      const row = rows[word];
      const at = (word + 1) * ReadPlane.Count;
      const partnerBase = aligned[at + Plane.Convertible + other];
      // A cytosine that the read shows in a CpG, though the reference does not, may be methylated.
      const inNewCpg =
        strand === Strand.Top
          ? (partnerBase >>> 1) | (aligned[at + ReadPlane.Count + Plane.Convertible + other] << 31)
          : (partnerBase << 1) | (aligned[at - ReadPlane.Count + Plane.Convertible + other] >>> 31);
      const informative =
        reference[row + Plane.Site + strand] |
        (reference[row + Plane.NonCpg + strand] & ~inNewCpg) |
        reference[row + Plane.Converted + strand];
      const partners = reference[row + Plane.Site + other];
      const kept = aligned[at + Plane.Convertible + strand];
      const converted = aligned[at + Plane.Converted + strand];
      out[outAt + 2 * word] =
        (kept & informative) | ((kept | converted | aligned[at + Plane.Converted + other]) & partners);
      out[outAt + 2 * word + 1] = (converted & informative) | (partnerBase & partners);
    }
    if (this.read.stretches.length > Stretch.Count) this.uncallBrokenSites(record, strand, out, outAt);
    this.noteQualities(record, strand, output);
  }

  /** Notes each site whose base fails the quality filter or, for a mate, falls short of `Note.FullQuality`. */
  private noteQualities({ bytes, qualitiesAt, flag }: RecordCursor, strand: number, output: WordBuffer): void {
    const { reference, rows, firstWord } = this;
    const { stretches, from, to } = this.read;
    const { minBaseQuality } = this.settings;
    const noted = Math.max(minBaseQuality, flag & Flag.Paired ? Note.FullQuality : 0);
    for (let at = 0; at < stretches.length; at += Stretch.Count) {
      const shift = stretches.words[at + Stretch.Shift];
      const start = Math.max(stretches.words[at + Stretch.Start], from + shift, firstWord << 5);
      const end = Math.min(stretches.words[at + Stretch.End], to + shift, 32 * (firstWord + this.words));
      for (let word = start >> 5; start < end && word <= (end - 1) >> 5; word++) {
        let sites = reference[rows[word - firstWord] + Plane.Site + strand] & rangeMask(word, start, end);
        for (; sites !== 0; sites &= sites - 1) {
          const position = (word << 5) + lowestBit(sites);
          const quality = bytes[qualitiesAt + position - shift];
          if (quality >= noted) continue;
          output.push(noteOn(position, firstWord, quality < minBaseQuality ? Note.Missed + Miss.LowQuality : quality));
        }
      }
    }
  }

  /** Bases that differ from the reference, other than by conversion of the `tagged` strand. Resolves `=` too. */
  private countDifferences(tagged: number): number {
    const { reference, rows } = this;
    const { aligned } = this.read;
    const topMask = tagged === Strand.Top ? -1 : 0;
    const bottomMask = tagged === Strand.Bottom ? -1 : 0;
    let differences = 0;
    for (let word = 0; word < this.words; word++) {
      const row = rows[word];
      const at = (word + 1) * ReadPlane.Count;
      const sameAsReference = aligned[at] & aligned[at + 1];
      for (let plane = 0; sameAsReference !== 0 && plane < ReadPlane.Count; plane++) {
        aligned[at + plane] &= ~sameAsReference | reference[row + plane];
      }
      const c = reference[row];
      const g = reference[row + 1];
      const t = reference[row + 2];
      const a = reference[row + 3];
      const unexplained =
        (aligned[at] & ~c) |
        (aligned[at + 1] & ~g) |
        (aligned[at + 2] & ~(t | (c & topMask))) |
        (aligned[at + 3] & ~(a | (g & bottomMask)));
      if (unexplained !== 0) differences += countBits(unexplained & (c | g | t | a));
    }
    return differences;
  }

  private countConversions(strand: number): number {
    let count = 0;
    for (let word = 0; word < this.words; word++) {
      const converted = this.read.aligned[(word + 1) * ReadPlane.Count + Plane.Converted + strand];
      count += countBits(converted & this.reference[this.rows[word] + Plane.Convertible + strand]);
    }
    return count;
  }

  private uncallBrokenSites(record: RecordCursor, strand: number, out: Int32Array, outAt: number): void {
    const referenceCode = (position: number): number => {
      const row = this.rows[(position >> 5) - this.firstWord] ?? 0;
      return BASE_CODES.find((_, plane) => (this.reference[row + plane] >>> position) & 1) ?? 0;
    };
    visitPartedPositions(record, strand, referenceCode, (position) => {
      const word = (position >> 5) - this.firstWord;
      if (word < 0 || word >= this.words) return;
      const site = this.reference[this.rows[word] + Plane.Site + strand] & (1 << position);
      out[outAt + 2 * word] &= ~site;
      out[outAt + 2 * word + 1] &= ~site;
    });
  }

  private findRows({ contig, start, end }: RecordCursor): void {
    const { segments } = this;
    this.words = 0;
    for (let at = segments.first(contig, start, end); at >= 0; at = segments.after(at, contig, start, end)) {
      const first = Math.max(start, segments.starts[at]) >> 5;
      const last = (Math.min(end, segments.ends[at]) - 1) >> 5;
      if (this.words === 0) this.firstWord = first;
      const words = last - this.firstWord + 1;
      if (words > this.rows.length) this.growRows(words);
      const { rows, firstWord } = this;
      for (let word = this.words; word < first - firstWord; word++) rows[word] = 0;
      for (let word = first; word <= last; word++) rows[word - firstWord] = (this.planeBases[at] + word) * Plane.Count;
      this.words = words;
    }
  }

  private growRows(words: number): void {
    if (32 * (words - 2) > LIMITS.spanBases) {
      throw new RecordFault(`its alignment is over the limit of ${grouped(LIMITS.spanBases)} bases`);
    }
    const rows = new Int32Array(words);
    rows.set(this.rows);
    this.rows = rows;
  }
}

/** Hard-clipped bases were sequenced too, so they use up the bases to be ignored at their end. */
function hardClip(record: RecordCursor, index: number): number {
  const operation = record.operation(index);
  return (operation & 15) === Cigar.HardClip ? operation >>> 4 : 0;
}
