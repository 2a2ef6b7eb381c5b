// What a run needs of each contig of the reference.
import { groupBy } from '../base/group-by.js';
import type { ReferenceUse } from '../formats/alignments/cram-checksums.js';
import type { Alignments } from '../formats/alignments/file.js';
import { headerLines } from '../formats/alignments/header.js';
import type { Contig, Span } from '../formats/coordinates.js';
import { intervalKey } from '../formats/reference/types.js';
import { SpanIndex } from './spans.js';

export interface ContigNeed extends Contig {
  spans: Span[];
  /** All of the contig, with the checksum that a CRAM's header gives, if any. */
  whole: ReferenceUse;
  /** Stretches whose checksums, if all agree, show that the bases in use are those that a CRAM was made with. */
  checks: ReferenceUse[];
}

/**
 * The slices' own checksums come first, since a header can be replaced. The whole contig's covers the slices that have
 * none, and those that would have it read more than once over, as they would in an unsorted file.
 */
function checksOf(slices: readonly ReferenceUse[], whole: ReferenceUse): ReferenceUse[] {
  const distinct = [...new Map(slices.map((slice) => [`${intervalKey(slice)} ${slice.md5}`, slice])).values()];
  const summed = distinct.filter(({ md5 }) => md5 !== undefined);
  if (whole.md5 === undefined) return summed;
  let bases = 0;
  const checked = summed.filter(({ start, end }) => (bases += end - start) <= whole.end);
  return checked.length === distinct.length ? checked : [...checked, whole];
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
      return { ...contigs[contig], spans: own, whole, checks: checksOf(slices.get(contig) ?? [], whole) };
    },
  );
}
