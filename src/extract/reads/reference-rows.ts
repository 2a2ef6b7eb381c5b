import { grouped } from '../../errors.js';
import { RecordFault } from '../../formats/alignments/record.js';
import type { RecordCursor } from '../../formats/alignments/record.js';
import { LIMITS } from '../../limits.js';
import { Plane } from '../panel.js';
import type { Panel } from '../panel.js';
import { SpanIndex } from '../spans.js';

/** BAM's codes for the bases of the first four planes. */
const BASE_CODES = [2, 4, 8, 1];

/** The reference under one read at a time. */
export class ReferenceRows {
  firstWord = 0;
  /** Reference words that the read shares with the panel; 0 if none. */
  words = 0;
  /** For each of those words, the offset of its row in `planes`. Row 0 is empty. */
  rows = new Int32Array(256);
  readonly planes: Int32Array;
  private readonly segments: SpanIndex;
  private readonly planeBases: Int32Array;

  constructor(panel: Panel) {
    this.planes = panel.planes;
    this.segments = new SpanIndex(panel.segments, panel.contigs.length);
    this.planeBases = new Int32Array(panel.segments.map(({ planeBase }) => planeBase));
  }

  /** BAM's code for the base at `position`; 0 where it is not known. */
  code(position: number): number {
    const word = (position >> 5) - this.firstWord;
    for (let plane = 0; word >= 0 && word < this.words && plane < BASE_CODES.length; plane++) {
      if ((this.planes[this.rows[word] + plane] >>> position) & 1) return BASE_CODES[plane];
    }
    return 0;
  }

  moveTo({ contig, start, end }: RecordCursor): void {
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
