// Where reads pile up outside the regions. An index lets the main pass skip those, so they take a look of their own.
import { ChunkDecoder } from '../formats/alignments/chunk.js';
import type { AlignmentFile } from '../formats/alignments/file.js';
import { refuseRecord, sortKey } from '../formats/alignments/record.js';
import type { Span } from '../formats/coordinates.js';
import { Kernel } from '../kernel/kernel.js';
import { Flag } from '../kernel/layout/bam.js';
import type { Panel } from './panel.js';
import { NEARBY_BASES } from './settings.js';
import { SpanIndex, mergeSpans } from './spans.js';

/** The look ends after so many records, to take about a second. */
const MOST_RECORDS = { BAM: 1_000_000, SAM: 100_000, CRAM: 50_000 };
/** It ends sooner where reads start everywhere, as no amplicons do. */
const MOST_STARTS = 100_000;
/** Reads that start at one position: this many, and this share of those seen, are an amplicon's. */
const LEAST_READS = 5;
const LEAST_SHARE = 0.001;

export interface Pile extends Span {
  chrom: string;
  reads: number;
}

/** Deepest first. `file` must not have been read yet. */
export async function findPiles(file: AlignmentFile, { contigs, targets }: Panel): Promise<Pile[]> {
  const regions = new SpanIndex(targets, contigs.length);
  const byStart = new Map<number, Span & { reads: number }>();
  let [records, outside] = [0, 0];
  const kernel = new Kernel({ refuse: refuseRecord });
  const record = kernel.exports;
  const visit = (): void => {
    const [flag, contig, start, end] = [record.flag.value, record.contig.value, record.start.value, record.end.value];
    const [mateContig, mateStart] = [record.mateContig.value, record.mateStart.value];
    if (++records > MOST_RECORDS[file.format] || flag & Flag.Unmapped || contig < 0 || start < 0) return;
    const followsMate = flag & Flag.Paired && mateContig === contig && mateStart >= Math.max(0, start - NEARBY_BASES);
    const first = followsMate ? Math.min(start, mateStart) : start;
    if (regions.first(contig, first, end) >= 0) return;
    const pile = byStart.get(sortKey(contig, first)) ?? { contig, start: first, end, reads: 0 };
    byStart.set(sortKey(contig, first), pile);
    pile.end = Math.max(pile.end, end);
    pile.reads++;
    outside++;
  };

  const spans = contigs.map(({ length }, contig) => ({ contig, start: 0, end: length }));
  const referenceBases = ({ start, end }: Span): string => 'N'.repeat(end - start);
  const decoder = new ChunkDecoder(file.name, contigs, kernel);
  let carried: Uint8Array | undefined;
  for await (const chunk of (await file.read({ spans, useIndex: false, referenceBases })).chunks) {
    carried = decoder.decode({ ...chunk, start: chunk.start ?? 0, carried }, () => {
      while (record.nextRecord()) visit();
    })?.tail;
    if (records >= MOST_RECORDS[file.format] || byStart.size > MOST_STARTS) break;
  }

  const deep = [...byStart.values()].filter(({ reads }) => reads >= Math.max(LEAST_READS, LEAST_SHARE * outside));
  return mergeSpans(deep)
    .map((span) => {
      const within = deep.filter(
        ({ contig, start }) => contig === span.contig && start >= span.start && start < span.end,
      );
      return { ...span, chrom: contigs[span.contig].name, reads: within.reduce((sum, { reads }) => sum + reads, 0) };
    })
    .sort((a, b) => b.reads - a.reads);
}
