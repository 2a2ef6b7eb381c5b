import { Cigar, Flag } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { AlleleCaller } from '../alleles/allele-caller.js';
import { countBits } from '../bits.js';
import { Plane } from '../panel.js';
import type { Panel } from '../panel.js';
import { Strand } from '../settings.js';
import type { ExtractSettings } from '../settings.js';
import { Miss, ReadFlag } from './compact-read.js';
import type { WordBuffer } from './compact-read.js';
import { ReadPlane, ReadPlanes, Stretch } from './read-planes.js';
import type { ReadTags } from './read-tags.js';
import { ReferenceRows } from './reference-rows.js';
import { reverseComplement } from './reverse-complement.js';
import { SiteNotes } from './site-notes.js';

/** Fewer conversions of the other strand than this could be sequencing errors or variants. */
const CONTRADICTING_CONVERSIONS = 3;
/** Conversions aside, a read differs from its genome at a few percent of bases, and from other sequence at over 60%. */
const MOST_MISMATCHES = 0.3;
const LEAST_MISMATCHES = 8;

/** Compares one read at a time with the reference: `load`, then `decideStrand`, `writeCalls` and `unload`. */
export class BaseCaller {
  readonly reference: ReferenceRows;
  private readonly read: ReadPlanes;
  private readonly notes: SiteNotes;
  private readonly alleles: AlleleCaller | undefined;
  private isTurned = false;

  constructor(
    panel: Panel,
    private readonly settings: ExtractSettings,
  ) {
    this.reference = new ReferenceRows(panel);
    this.read = new ReadPlanes(settings.minBaseQuality);
    this.notes = new SiteNotes(this.reference, this.read, settings.minBaseQuality);
    this.alleles = panel.snvs.length > 0 ? new AlleleCaller(panel) : undefined;
  }

  load(record: RecordCursor, tags: ReadTags): void {
    this.reference.moveTo(record);
    if (this.reference.words === 0) return;
    this.fill(record, tags);
    if (!tags.mayBeAsSequenced) return;
    // Files of several versions can be merged, and headers are lost, so each read shows which way round it is stored.
    const asStored = this.countDifferences(tags.strand);
    if (asStored < CONTRADICTING_CONVERSIONS) return;
    reverseComplement(record);
    this.isTurned = true;
    this.fill(record, tags);
    if (this.countDifferences(tags.strand) < asStored) return;
    this.unload(record);
    this.fill(record, tags);
  }

  /** Leaves the record's bytes as they were, since a chunk may be called again. */
  unload(record: RecordCursor): void {
    if (this.isTurned) reverseComplement(record);
    this.isTurned = false;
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

  /** Appends the two planes of a compact read, and its notes. Gives `ReadFlag.Noted` or 0. */
  writeCalls(record: RecordCursor, strand: number, output: WordBuffer): number {
    const { notes } = this;
    const { planes: reference, rows, words } = this.reference;
    if (words === 0) return 0;
    notes.hasMisses = false;
    const outAt = output.extend(2 * words);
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
      const neither = aligned[at + Plane.Converted + other];
      output.words[outAt + 2 * word] = (kept & informative) | ((kept | converted | neither) & partners);
      output.words[outAt + 2 * word + 1] = (converted & informative) | (partnerBase & partners);
      const changed = (partnerBase | neither) & reference[row + Plane.Site + strand];
      if (changed !== 0) notes.addMisses(word, changed, Miss.OtherBase, output);
    }
    if (this.read.stretches.length > Stretch.Count) notes.addGaps(record, strand, output, outAt);
    if (record.cigarLength > 1) notes.addClips(record, strand, output);
    notes.addQualities(record, strand, output);
    this.alleles?.addNotes(record, strand, aligned, this.reference, output);
    return notes.hasMisses || this.alleles ? ReadFlag.Noted : 0;
  }

  private fill(record: RecordCursor, tags: ReadTags): void {
    const { flag } = record;
    const ignored = flag & Flag.Paired && flag & Flag.Last ? this.settings.ignoreR2 : this.settings.ignoreR1;
    const reversed = tags.reversed >= 0 ? tags.reversed : flag & Flag.Reverse ? 1 : 0;
    const from = Math.max(0, ignored[reversed] - hardClip(record, 0));
    const to = record.length - Math.max(0, ignored[1 - reversed] - hardClip(record, record.cigarLength - 1));
    this.read.fill(record, from, to, this.reference.firstWord, this.reference.words);
  }

  /** Bases that differ from the reference, other than by conversion of the `tagged` strand. Resolves `=` too. */
  private countDifferences(tagged: number): number {
    const { planes: reference, rows, words } = this.reference;
    const { aligned } = this.read;
    const topMask = tagged === Strand.Top ? -1 : 0;
    const bottomMask = tagged === Strand.Bottom ? -1 : 0;
    let differences = 0;
    for (let word = 0; word < words; word++) {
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
    const { planes, rows, words } = this.reference;
    let count = 0;
    for (let word = 0; word < words; word++) {
      const converted = this.read.aligned[(word + 1) * ReadPlane.Count + Plane.Converted + strand];
      count += countBits(converted & planes[rows[word] + Plane.Convertible + strand]);
    }
    return count;
  }
}

/** Hard-clipped bases were sequenced too, so they use up the bases to be ignored at their end. */
function hardClip(record: RecordCursor, index: number): number {
  const operation = record.operation(index);
  return (operation & 15) === Cigar.HardClip ? operation >>> 4 : 0;
}
