// The reference, for workers that decode CRAM. The planes will not do, since they lack the excluded positions.
import type { Panel } from '../../extract/panel.js';
import { SpanIndex } from '../../extract/spans.js';
import type { ReferenceBases } from '../../formats/alignments/cram-container.js';

/** The bases of every segment, laid out like the planes, in memory that all threads share. */
export function shareBases({ segments }: Panel, referenceBases: ReferenceBases): Uint8Array {
  const last = segments.at(-1);
  const bases = Buffer.from(new SharedArrayBuffer(last ? 32 * last.planeBase + last.end : 0));
  for (const segment of segments)
    bases.write(referenceBases(segment), 32 * segment.planeBase + segment.start, 'latin1');
  return bases;
}

/** Gives from the `shared` bases what the function given to `shareBases` does. */
export function sharedBasesReader({ segments, contigs }: Panel, shared: Uint8Array): ReferenceBases {
  const index = new SpanIndex(segments, contigs.length);
  return ({ contig, start, end }) => {
    const bases = Buffer.allocUnsafe(end - start).fill('N');
    for (let at = index.first(contig, start, end); at >= 0; at = index.after(at, contig, start, end)) {
      const segment = segments[at];
      const [from, to, shift] = [Math.max(start, segment.start), Math.min(end, segment.end), 32 * segment.planeBase];
      bases.set(shared.subarray(shift + from, shift + to), from - start);
    }
    return bases.toString('latin1');
  };
}
