import type { Span } from '../formats/coordinates.js';

export const bySpan = (a: Span, b: Span): number => a.contig - b.contig || a.start - b.start || a.end - b.end;

/** The union of `spans`, sorted and disjoint. */
export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  for (const { contig, start, end } of spans.toSorted(bySpan)) {
    const last = merged.at(-1);
    if (last?.contig === contig && start <= last.end) last.end = Math.max(last.end, end);
    else merged.push({ contig, start, end });
  }
  return merged;
}

/** Finds, among sorted spans that may overlap one another, those that overlap a query. */
export class SpanIndex {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The greatest end so far on the contig, which only grows and so can be bisected. */
  private readonly reach: Int32Array;
  private readonly firstOfContig: Int32Array;
  private last = 0;

  constructor(spans: readonly Span[], contigCount: number) {
    this.starts = new Int32Array(spans.map(({ start }) => start));
    this.ends = new Int32Array(spans.map(({ end }) => end));
    this.reach = this.ends.slice();
    this.firstOfContig = new Int32Array(contigCount + 1);
    spans.forEach(({ contig, end }, index) => {
      if (index > 0 && spans[index - 1].contig === contig) this.reach[index] = Math.max(end, this.reach[index - 1]);
      this.firstOfContig[contig + 1]++;
    });
    for (let contig = 0; contig < contigCount; contig++) this.firstOfContig[contig + 1] += this.firstOfContig[contig];
  }

  /** The first span that overlaps [start, end), or -1. */
  first(contig: number, start: number, end: number): number {
    // Reads come in runs from one place, so the last answer is tried first.
    const { last, reach } = this;
    let low = this.firstOfContig[contig];
    let high = this.firstOfContig[contig + 1];
    if (last >= low && last < high && reach[last] > start && (last === low || reach[last - 1] <= start)) {
      return this.starts[last] < end ? last : -1;
    }
    while (low < high) {
      const middle = (low + high) >> 1;
      if (reach[middle] > start) high = middle;
      else low = middle + 1;
    }
    this.last = low;
    return this.after(low - 1, contig, start, end);
  }

  /** The next span behind `index` that overlaps [start, end), or -1. */
  after(index: number, contig: number, start: number, end: number): number {
    const bound = this.firstOfContig[contig + 1];
    for (let next = index + 1; next < bound && this.starts[next] < end; next++) {
      if (this.ends[next] > start) return next;
    }
    return -1;
  }
}
