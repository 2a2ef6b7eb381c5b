// What a run needs of each contig of the reference.
import { groupBy } from '../base/group-by.js';
import { sum } from '../base/summaries.js';
import type { ReferenceUse } from '../formats/alignments/cram-checksums.js';
import type { Alignments } from '../formats/alignments/file.js';
import { headerLines } from '../formats/alignments/header.js';
import type { Contig, Span } from '../formats/coordinates.js';
import { intervalKey } from '../formats/reference/types.js';
import { SpanIndex } from './spans.js';

/** Stretches whose checksums, if all agree, show that the bases in use are those that a CRAM was made with. */
export type Proof = ReferenceUse[];

export interface ContigNeed extends Contig {
  spans: Span[];
  /** Any one will do, and the first takes the least reading. An empty one means that there is nothing to check. */
  proofs: Proof[];
}

/** `whole` has the checksum that the header gives, if any. */
function proofsOf(slices: readonly ReferenceUse[], whole: ReferenceUse): Proof[] {
  const summed = slices.filter(({ md5 }) => md5 !== undefined);
  const distinct = [...new Map(summed.map((slice) => [`${intervalKey(slice)} ${slice.md5}`, slice])).values()];
  if (whole.md5 === undefined) return [distinct];
  const isShorter = sum(distinct.map(({ start, end }) => end - start)) < whole.end;
  return summed.length === slices.length && isShorter ? [distinct, [whole]] : [[whole]];
}

/** CRAM stores only differences from the reference, so another reference would give other reads without a sign. */
export async function needsOf(file: Alignments, spans: readonly Span[]): Promise<ContigNeed[]> {
  const { contigs, text } = file.header;
  const described = file.format === 'CRAM' ? headerLines(text, 'SQ') : [];
  const index = new SpanIndex(spans, contigs.length);
  const uses = (await file.referenceUses?.(spans)) ?? [];
  const slices = groupBy(
    uses.filter(({ contig, start, end }) => index.first(contig, start, end) >= 0),
    ({ contig }) => contig,
  );
  return Array.from(
    groupBy(spans, ({ contig }) => contig),
    ([contig, own]) => {
      const whole = {
        contig,
        start: 0,
        end: contigs[contig].length,
        md5: described.at(contig)?.get('M5')?.toLowerCase(),
      };
      return { ...contigs[contig], spans: own, proofs: proofsOf(slices.get(contig) ?? [], whole) };
    },
  );
}
