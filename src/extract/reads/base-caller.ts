import { grouped } from '../../errors.js';
import { FLAG, HARD_CLIP, RecordFault } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { LIMITS } from '../../limits.js';
import { countBits } from '../bits.js';
import type { Counters } from '../counters.js';
import { CONVERTED, CONVERTIBLE, NON_CPG, PLANE_COUNT, SITE } from '../panel.js';
import type { Panel } from '../panel.js';
import { BOTTOM, TOP } from '../settings.js';
import type { ExtractSettings } from '../settings.js';
import { SpanIndex } from '../spans.js';
import { visitPartedPositions } from './broken-sites.js';
import { CONTRADICTED, GUESSED } from './compact-read.js';
import { READ_PLANES, ReadPlanes } from './read-planes.js';
import type { ReadTags } from './read-tags.js';

/** Fewer conversions of the other strand than this could be sequencing errors or variants. */
const CONTRADICTING_CONVERSIONS = 3;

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
    const ignored = flag & FLAG.paired && flag & FLAG.last ? this.settings.ignoreR2 : this.settings.ignoreR1;
    const reversed = tags.reversed >= 0 ? tags.reversed : flag & FLAG.reverse ? 1 : 0;
    const from = Math.max(0, ignored[reversed] - hardClip(record, 0));
    const to = record.length - Math.max(0, ignored[1 - reversed] - hardClip(record, record.cigarLength - 1));
    this.read.fill(record, from, to, this.firstWord, this.words);
  }

  /** The strand, with `GUESSED` or `CONTRADICTED` where they apply. Also counts mismatches and resolves `=`. */
  decideStrand(record: RecordCursor, tagged: number, counters: Counters): number {
    const { reference, rows } = this;
    const { aligned } = this.read;
    let topConversions = 0;
    let bottomConversions = 0;
    let compared = 0;
    for (let word = 0; word < this.words; word++) {
      const row = rows[word];
      const at = (word + 1) * READ_PLANES;
      const sameAsReference = aligned[at] & aligned[at + 1];
      if (sameAsReference !== 0) {
        for (let plane = 0; plane < READ_PLANES; plane++)
          aligned[at + plane] &= ~sameAsReference | reference[row + plane];
      }
      const c = aligned[at];
      const g = aligned[at + 1];
      const t = aligned[at + 2];
      const a = aligned[at + 3];
      const referenceC = reference[row];
      const referenceG = reference[row + 1];
      const referenceT = reference[row + 2];
      const referenceA = reference[row + 3];
      const known = (c | g | t | a) & (referenceC | referenceG | referenceT | referenceA);
      const explained = ((c | t) & referenceC) | ((g | a) & referenceG) | (t & referenceT) | (a & referenceA);
      compared += countBits(known);
      if (known !== explained) counters.mismatchedBases += countBits(known & ~explained);
      if ((t & referenceC) !== 0) topConversions += countBits(t & referenceC);
      if ((a & referenceG) !== 0) bottomConversions += countBits(a & referenceG);
    }
    counters.comparedBases += compared;

    const shown = topConversions > bottomConversions ? TOP : bottomConversions > topConversions ? BOTTOM : -1;
    if (tagged >= 0) {
      const strong = Math.max(topConversions, bottomConversions) >= CONTRADICTING_CONVERSIONS;
      return strong && shown === 1 - tagged ? tagged | CONTRADICTED : tagged;
    }
    counters.untagged++;
    if (shown >= 0) return shown;
    return GUESSED | (((record.flag & FLAG.reverse) === 0) === ((record.flag & FLAG.last) === 0) ? TOP : BOTTOM);
  }

  /** Writes the two planes of a compact read. */
  writeCalls(record: RecordCursor, strand: number, out: Int32Array, outAt: number): void {
    const { reference, rows, words } = this;
    const { aligned } = this.read;
    const other = 1 - strand;
    for (let word = 0; word < words; word++) {
      const row = rows[word];
      const at = (word + 1) * READ_PLANES;
      const partnerBase = aligned[at + CONVERTIBLE + other];
      // A cytosine that the read shows in a CpG, though the reference does not, may be methylated.
      const inNewCpg =
        strand === TOP
          ? (partnerBase >>> 1) | (aligned[at + READ_PLANES + CONVERTIBLE + other] << 31)
          : (partnerBase << 1) | (aligned[at - READ_PLANES + CONVERTIBLE + other] >>> 31);
      const informative =
        reference[row + SITE + strand] |
        (reference[row + NON_CPG + strand] & ~inNewCpg) |
        reference[row + CONVERTED + strand];
      const partners = reference[row + SITE + other];
      const kept = aligned[at + CONVERTIBLE + strand];
      const converted = aligned[at + CONVERTED + strand];
      out[outAt + 2 * word] = (kept & informative) | ((kept | converted | aligned[at + CONVERTED + other]) & partners);
      out[outAt + 2 * word + 1] = (converted & informative) | (partnerBase & partners);
    }
    if (words > 0 && this.read.stretches > 1) this.uncallBrokenSites(record, strand, out, outAt);
  }

  private uncallBrokenSites(record: RecordCursor, strand: number, out: Int32Array, outAt: number): void {
    visitPartedPositions(record, strand, (position) => {
      const word = (position >> 5) - this.firstWord;
      if (word < 0 || word >= this.words) return;
      const site = this.reference[this.rows[word] + SITE + strand] & (1 << position);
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
      for (let word = first; word <= last; word++) rows[word - firstWord] = (this.planeBases[at] + word) * PLANE_COUNT;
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
  return (operation & 15) === HARD_CLIP ? operation >>> 4 : 0;
}
