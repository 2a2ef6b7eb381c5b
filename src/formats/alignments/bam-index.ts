import { readFile, stat } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { DataError, errorMessage, fileError, lacksMemory } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { END_OF_FILE_BLOCK, MAX_BLOCK_BYTES, blockLength, inflateBlocks, wholeBlocks } from '../bgzf.js';
import { isGzip, type ByteSource } from '../byte-source.js';
import type { Span } from '../coordinates.js';
import { memoryHandle } from '../file-handle.js';
import { prepareWebAssembly } from '../web-assembly.js';
import type { OpenOptions, RecordTotals } from './file.js';
import type { AlignmentHeader } from './header.js';
import { compareOffsets, summariseIndex, type IndexSummary, type VirtualOffset } from './index-summary.js';
import { sortKey } from './record.js';

export interface Range {
  from: VirtualOffset;
  to: VirtualOffset;
  /** No record with this sort key or a later one is needed from the range. */
  lastKey: number;
}

export interface IndexedRead {
  path: string;
  /** In file order; no two share a block. */
  ranges: Range[];
  totals?: RecordTotals;
}

/** Copying a BAM and its index can stamp them in either order, a moment apart. */
const COPY_TOLERANCE_MILLISECONDS = 1000;

export const indexCandidates = (bam: string): string[] =>
  ['bai', 'csi'].flatMap((suffix) => [`${bam}.${suffix}`, `${bam.replace(/\.bam$/i, '')}.${suffix}`]);

/** The newest index beside the BAM, or the one that the user named. */
async function findIndex(bam: string, given?: string): Promise<{ path: string; modified: number } | undefined> {
  const found = [];
  for (const path of given === undefined ? indexCandidates(bam) : [given]) {
    try {
      found.push({ path, modified: (await stat(path)).mtimeMs });
    } catch (error) {
      if (given !== undefined) throw fileError('read', path, error);
    }
  }
  return found.sort((a, b) => b.modified - a.modified)[0];
}

/** The contig and start of the record at an offset; undefined at the end of the file. */
async function recordAt(source: ByteSource, { block, data }: VirtualOffset): Promise<Span | undefined> {
  const origin = { name: source.name, offset: block };
  const bytes = await source.readAt(block, 2 * MAX_BLOCK_BYTES);
  const inflated = inflateBlocks(bytes.subarray(0, wholeBlocks(bytes, origin, Infinity, data + 12).length), origin);
  if (inflated.length === data && block <= (source.size ?? 0)) return undefined;
  if (inflated.length < data + 12) throw new DataError('no record starts there');
  const start = inflated.readInt32LE(data + 8);
  return { contig: inflated.readInt32LE(data + 4), start, end: start + 1 };
}

/** An index of another file, however alike, does not put its contigs' first records and its end where this one has. */
async function describes(source: ByteSource, { extents }: IndexSummary, first: VirtualOffset): Promise<boolean> {
  const present = extents.flatMap((extent, contig) => (extent ? [{ ...extent, contig }] : []));
  try {
    if (((await recordAt(source, first))?.contig ?? -1) !== (present[0]?.contig ?? -1)) return false;
    const last = present.at(-1);
    if (!last) return true;
    if (((await recordAt(source, last.to))?.contig ?? -1) !== -1) return false;
    for (const { from, contig } of [present[0], last]) {
      if ((await recordAt(source, from))?.contig !== contig) return false;
    }
    return true;
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

function mergeRanges(ranges: Range[]): Range[] {
  const merged: Range[] = [];
  for (const range of ranges.sort((a, b) => compareOffsets(a.from, b.from))) {
    const last = merged.at(-1);
    if (!last || range.from.block > last.to.block) {
      merged.push(range);
      continue;
    }
    if (compareOffsets(range.to, last.to) > 0) last.to = range.to;
    last.lastKey = Math.max(last.lastKey, range.lastKey);
  }
  return merged;
}

async function queryIndex(
  source: ByteSource,
  path: string,
  header: AlignmentHeader,
  first: VirtualOffset,
  spans: readonly Span[],
): Promise<IndexedRead> {
  const stored = await readFile(path);
  const summary = summariseIndex(isGzip(stored) ? gunzipSync(stored, { maxOutputLength: LIMITS.headerBytes }) : stored);
  const mismatch = new Error('it was made from another file');
  if (summary.extents.length !== header.contigs.length || !(await describes(source, summary, first))) throw mismatch;

  if (summary.format === 'CSI') prepareWebAssembly('Reading a CSI index');
  const index = new (await import('@gmod/bam'))[summary.format]({ filehandle: memoryHandle(stored) });
  const rangesFor = async ({ contig, start, end }: Span): Promise<Range[]> =>
    (await index.blocksForRange(contig, start, end)).map(({ minv, maxv }) => ({
      from: { block: minv.blockPosition, data: minv.dataPosition },
      to: { block: maxv.blockPosition, data: maxv.dataPosition },
      lastKey: sortKey(contig, end),
    }));

  const firstRecord = await recordAt(source, first);
  if (firstRecord && firstRecord.contig >= 0 && (await rangesFor(firstRecord)).length === 0) throw mismatch;
  const ranges: Range[][] = [];
  for (const span of spans) ranges.push(await rangesFor(span));
  return { path, ranges: mergeRanges(ranges.flat()), totals: summary.totals };
}

/** The parts of a BAM that hold the records in `spans`; undefined if it has no index that can be trusted. */
export async function planIndexedRead(
  source: ByteSource,
  header: AlignmentHeader,
  first: VirtualOffset,
  spans: readonly Span[],
  options: OpenOptions,
): Promise<IndexedRead | undefined> {
  const found = await findIndex(source.name, options.index);
  if (!found) return undefined;
  try {
    if (found.modified + COPY_TOLERANCE_MILLISECONDS < (await stat(source.name)).mtimeMs) {
      throw new Error('it is older than its BAM');
    }
    const indexed = await queryIndex(source, found.path, header, first, spans);
    // An index saves nothing on a single block, and the indexes of two such files are often alike but for their bins.
    const rest = await source.readAt(first.block, 2 * MAX_BLOCK_BYTES);
    return rest.length - blockLength(rest, 0) > END_OF_FILE_BLOCK.length ? indexed : undefined;
  } catch (error) {
    options.messages.add(lacksMemory(error) ? 'index_too_large' : 'index_unused', {
      file: source.name,
      index: found.path,
      cause: errorMessage(error),
    });
    return undefined;
  }
}
