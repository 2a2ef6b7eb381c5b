import { END_OF_FILE_BLOCK, MAX_BLOCK_BYTES, inflateBlocks, wholeBlocks } from '../bgzf.js';
import type { Blocks } from '../bgzf.js';
import type { ByteSource } from '../byte-source.js';
import { planIndexedRead } from './bam-index.js';
import type { IndexedRead } from './bam-index.js';
import type { Chunk } from './chunk.js';
import { cutOff, reportMissingEnd } from './file.js';
import type { AlignmentFile, OpenOptions, Reading } from './file.js';
import { parseBamHeader } from './header.js';
import type { AlignmentHeader } from './header.js';
import type { VirtualOffset } from './index-summary.js';

/** Large enough that messages between threads cost little, small enough to keep every thread's memory low. */
const CHUNK_BYTES = 2 ** 18;
const CHUNK_INFLATED_BYTES = 2 ** 22;

/** The next whole blocks that start within `bound` bytes; undefined at the end of the file. */
async function readBlocks(source: ByteSource, bound: number): Promise<(Blocks & { bytes: Buffer }) | undefined> {
  const origin = { name: source.name, offset: source.position };
  const bytes = await source.read(bound + MAX_BLOCK_BYTES);
  if (bytes.length === 0) return undefined;
  const blocks = wholeBlocks(bytes, origin, bound, CHUNK_INFLATED_BYTES);
  if (blocks.length === 0) throw cutOff(source.name, source.position, 'it ends inside a compressed block');
  source.unread(bytes.subarray(blocks.length));
  return { ...blocks, bytes: bytes.subarray(0, blocks.length) };
}

/** Reads the header, and leaves `source` at the block in which the records start. */
async function readHeader(source: ByteSource): Promise<{ header: AlignmentHeader; first: VirtualOffset }> {
  const inflated: Buffer[] = [];
  const taken: { bytes: Buffer; inflatedEnd: number }[] = [];
  let total = 0;
  // Parsing starts again from the top, so it is tried only each time the bytes have doubled.
  for (let tried = 0; ;) {
    const origin = { name: source.name, offset: source.position };
    const block = await readBlocks(source, 1);
    if (block) {
      inflated.push(inflateBlocks(block.bytes, origin));
      taken.push({ bytes: Buffer.from(block.bytes), inflatedEnd: (total += block.inflatedLength) });
      if (total <= 2 * tried) continue;
    }
    tried = total;
    const parsed = parseBamHeader(Buffer.concat(inflated), source.name);
    if (parsed) {
      const within = taken.filter(({ inflatedEnd }) => inflatedEnd <= parsed.length);
      source.unread(Buffer.concat(taken.slice(within.length).map(({ bytes }) => bytes)));
      const data = parsed.length - (within.at(-1)?.inflatedEnd ?? 0);
      return { header: parsed.header, first: { block: source.position, data } };
    }
    if (!block) throw cutOff(source.name, source.position, 'it ends inside its header');
  }
}

const endsWithMarker = (bytes: Buffer): boolean => bytes.subarray(-END_OF_FILE_BLOCK.length).equals(END_OF_FILE_BLOCK);

async function* streamChunks(source: ByteSource, first: VirtualOffset, options: OpenOptions): AsyncGenerator<Chunk> {
  source.position = first.block;
  let ended = false;
  for (let start: number | undefined = first.data; ; start = undefined) {
    const place = source.position;
    const blocks = await readBlocks(source, CHUNK_BYTES);
    if (!blocks) break;
    ended = endsWithMarker(blocks.bytes);
    yield { kind: 'blocks', bytes: blocks.bytes, place, start };
  }
  if (!ended && source.size === undefined) reportMissingEnd(source.name, source.position, options);
}

function readIndexed(source: ByteSource, { path, ranges, totals }: IndexedRead): Reading {
  let reachedKey = -Infinity;
  async function* chunks(): AsyncGenerator<Chunk> {
    for (const { from, to, lastKey } of ranges) {
      const bound = to.block + (to.data > 0 ? 1 : 0);
      source.position = from.block;
      for (let start: number | undefined = from.data; source.position < bound; start = undefined) {
        if (totals && reachedKey >= lastKey) break;
        const place = source.position;
        const blocks = await readBlocks(source, Math.min(CHUNK_BYTES, bound - place));
        if (!blocks) throw cutOff(source.name, place, 'its index points past its end');
        const rest = to.data > 0 ? blocks.lastInflatedLength - to.data : 0;
        const excess = source.position >= bound ? rest : undefined;
        yield { kind: 'blocks', bytes: blocks.bytes, place, start, excess };
      }
    }
  }
  const size = ranges.reduce((sum, { from, to }) => sum + to.block - from.block, 0);
  return { chunks: chunks(), index: path, size, totals, reached: (key) => (reachedKey = key) };
}

export async function openBam(source: ByteSource, options: OpenOptions): Promise<AlignmentFile> {
  const { name, size } = source;
  const { header, first } = await readHeader(source);
  if (size !== undefined && !endsWithMarker(await source.readAt(size - END_OF_FILE_BLOCK.length, MAX_BLOCK_BYTES))) {
    reportMissingEnd(name, size, options);
  }
  return {
    name,
    format: 'BAM',
    header,
    async read({ spans, useIndex }) {
      const indexed = useIndex && size !== undefined && (await planIndexedRead(source, header, first, spans, options));
      return indexed ? readIndexed(source, indexed) : { chunks: streamChunks(source, first, options), size };
    },
  };
}
