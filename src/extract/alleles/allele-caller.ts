import type { RecordCursor } from '../../formats/alignments/record.js';
import type { Panel } from '../panel.js';
import { Note, noteOn } from '../reads/compact-read.js';
import type { WordBuffer } from '../reads/compact-read.js';
import { ReadPlane } from '../reads/read-planes.js';
import type { ReferenceRows } from '../reads/reference-rows.js';
import { Strand } from '../settings.js';
import { SpanIndex } from '../spans.js';
import { isReadable, readAs } from './snv.js';

/** The order of a read's planes. */
const BASES = 'CGTA';

/** Notes which allele a read shows at each variant. */
export class AlleleCaller {
  private readonly index: SpanIndex;
  /** For each variant, strand and base: the allele that the base shows, or -1. */
  private readonly alleles: Int8Array;

  constructor({ snvs, contigs }: Panel) {
    const read = snvs.filter(({ isMultiallelic }) => !isMultiallelic);
    this.index = new SpanIndex(read, contigs.length);
    this.alleles = Int8Array.from(
      read.flatMap((snv) =>
        [Strand.Top, Strand.Bottom].flatMap((strand) =>
          Array.from(BASES, (base) =>
            isReadable(snv, strand)
              ? [snv.ref, snv.alt].findIndex((allele) => readAs(allele, strand).includes(base))
              : -1,
          ),
        ),
      ),
    );
  }

  /** `aligned` holds the read's trusted bases, as `ReadPlanes` has them. */
  addNotes(
    { contig, start, end }: RecordCursor,
    strand: number,
    aligned: Int32Array,
    { firstWord }: ReferenceRows,
    output: WordBuffer,
  ): void {
    const { index, alleles } = this;
    for (let at = index.first(contig, start, end); at >= 0; at = index.after(at, contig, start, end)) {
      const position = index.starts[at];
      const row = ((position >> 5) - firstWord + 1) * ReadPlane.Count;
      for (let plane = 0; plane < ReadPlane.Count; plane++) {
        const allele = alleles[(2 * at + strand) * ReadPlane.Count + plane];
        if (allele >= 0 && (aligned[row + plane] >>> position) & 1)
          output.push(noteOn(position, firstWord, Note.Allele + allele));
      }
    }
  }
}
