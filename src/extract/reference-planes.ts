import { rangeMask } from '../base/word-bits.js';
import type { Span } from '../formats/coordinates.js';
import { Plane, Strand } from '../kernel/layout/planes.js';
import type { Segment } from './panel.js';
import { SpanIndex } from './spans.js';

const [C, G, T, A] = [
  Plane.Convertible + Strand.Top,
  Plane.Convertible + Strand.Bottom,
  Plane.Converted + Strand.Top,
  Plane.Converted + Strand.Bottom,
];
const PLANE_OF_BASE = new Int8Array(256).fill(-1);
for (const [base, plane] of Object.entries({ C, G, T, A })) PLANE_OF_BASE[base.charCodeAt(0)] = plane;

export function layOutSegments(spans: readonly Span[]): { segments: Segment[]; rows: number } {
  // An empty row either side of each segment stands for the unknown bases there.
  let rows = 1;
  const segments = spans.map(({ contig, start, end }) => {
    const planeBase = rows - (start >> 5);
    rows += Math.ceil((end - start) / 32) + 1;
    return { contig, start, end, planeBase };
  });
  return { segments, rows };
}

function markContexts(planes: Int32Array): void {
  const known = (row: number): number => planes[row + A] | planes[row + C] | planes[row + G] | planes[row + T];
  for (let row = Plane.Count; row + Plane.Count < planes.length; row += Plane.Count) {
    const [before, after] = [row - Plane.Count, row + Plane.Count];
    const nextIsG = (planes[row + G] >>> 1) | (planes[after + G] << 31);
    const previousIsC = (planes[row + C] << 1) | (planes[before + C] >>> 31);
    planes[row + Plane.Site + Strand.Top] = planes[row + C] & nextIsG;
    planes[row + Plane.Site + Strand.Bottom] = planes[row + G] & previousIsC;
    planes[row + Plane.NonCpg + Strand.Top] = planes[row + C] & ~nextIsG & ((known(row) >>> 1) | (known(after) << 31));
    planes[row + Plane.NonCpg + Strand.Bottom] =
      planes[row + G] & ~previousIsC & ((known(row) << 1) | (known(before) >>> 31));
  }
}

/** The planes of `segments`, whose upper-case bases are `pieces`, in memory that all threads share. */
export function buildPlanes(segments: readonly Segment[], rows: number, pieces: readonly Uint8Array[]): Int32Array {
  const planes = new Int32Array(new SharedArrayBuffer(4 * Plane.Count * rows));
  segments.forEach(({ start, planeBase }, index) => {
    const bases = pieces[index];
    const firstRow = planeBase + (start >> 5);
    for (let offset = 0; offset < bases.length; offset++) {
      const plane = PLANE_OF_BASE[bases[offset]];
      if (plane >= 0) planes[(firstRow + (offset >> 5)) * Plane.Count + plane] |= 1 << offset;
    }
  });
  markContexts(planes);
  return planes;
}

/** Removes the positions in `excluded` from every plane, and with either base of a CpG the other too. */
export function excludePositions(planes: Int32Array, segments: Segment[], contigs: number, excluded: Span[]): void {
  const index = new SpanIndex(segments, contigs);
  for (const { contig, start, end } of excluded) {
    for (let at = index.first(contig, start, end); at >= 0; at = index.after(at, contig, start, end)) {
      const segment = segments[at];
      const row = (position: number): number => (segment.planeBase + (position >> 5)) * Plane.Count;
      let [from, to] = [Math.max(start, segment.start), Math.min(end, segment.end)];
      from -= (planes[row(from) + Plane.Site + Strand.Bottom] >>> from) & 1;
      to += (planes[row(to - 1) + Plane.Site + Strand.Top] >>> (to - 1)) & 1;
      for (let word = from >> 5; word <= (to - 1) >> 5; word++) {
        for (let plane = 0; plane < Plane.Count; plane++) planes[row(word << 5) + plane] &= ~rangeMask(word, from, to);
      }
    }
  }
}
