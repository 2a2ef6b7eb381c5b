import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { grouped, quoted } from '../../base/text.js';
import type { Kernel } from '../../kernel/kernel.js';
import { MAX_BLOCK_BYTES, blockLength, inflateBlocks, wholeBlocks } from '../bgzf.js';
import type { Contig } from '../coordinates.js';
import { encodeRecord } from './encode.js';
import { guessRecordStart } from './record-boundary.js';
import { RecordFault } from './record.js';
import { parseSamLine } from './sam-line.js';

/** A piece of an alignment file that any thread can decode by itself. */
export interface Chunk {
  /** Whole BGZF blocks, whole SAM lines, or whole BAM records. */
  kind: 'blocks' | 'lines' | 'records';
  bytes: Uint8Array;
  /** The number of the first line for `lines`; otherwise a byte offset in the file. */
  place: number;
  /** The records that come from the same place before these. */
  earlierRecords?: number;
  /** Where the first record starts in the inflated bytes; undefined if they continue the chunk before. */
  start?: number;
  /** Given where an index says that a record ends in this chunk, and no more are wanted: the inflated bytes left. */
  excess?: number;
  /** The start of a record, left over from the chunk before. */
  carried?: Uint8Array;
}

/** The inflated bytes before a chunk's first whole record and behind its last. */
export interface Remainders {
  head: Uint8Array;
  tail: Uint8Array;
}

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Puts the records of chunks before a kernel. */
export class ChunkDecoder {
  private contigIndexes?: Map<string, number>;

  constructor(
    /** The file that the next chunk comes from. */
    public name: string,
    private readonly contigs: readonly Contig[],
    private readonly kernel: Kernel,
  ) {}

  /**
   * `walk` must take the kernel through all whole records. Where the chunk's start is unknown it is guessed: the caller
   * must confirm the guess from `head`, and undefined means that it led nowhere.
   */
  decode(chunk: Chunk, walk: () => void): Remainders | undefined {
    const { kernel } = this;
    const { earlier, nameAt, nameLength, nextAt } = kernel.exports;
    const { byteOffset: from, length } = this.records(chunk);
    const start = chunk.start ?? guessRecordStart(kernel.bytes(from, length), this.contigs.length);
    if (start < 0) return undefined;
    const head = new Uint8Array(kernel.bytes(from, chunk.start === undefined ? start : 0));
    kernel.exports.startRecords(from + Math.min(start, length), from + length, this.contigs.length, LIMITS.recordBytes);
    try {
      walk();
    } catch (error) {
      if (error instanceof RecordFault && chunk.start === undefined) return undefined;
      throw this.located(error, chunk, earlier.value, kernel.bytes(nameAt.value, nameLength.value).toString());
    }
    return { head, tail: new Uint8Array(kernel.bytes(nextAt.value, from + length - nextAt.value)) };
  }

  /** In the kernel's memory. */
  private records(chunk: Chunk): Buffer {
    if (chunk.kind === 'blocks') return this.inflate(chunk);
    const bytes = chunk.kind === 'lines' ? this.encodeLines(chunk) : chunk.bytes;
    const records = this.kernel.bytes(this.kernel.exports.recordSpace(bytes.length), bytes.length);
    records.set(bytes);
    return records;
  }

  private inflate({ bytes, place, carried = new Uint8Array(0), excess = 0 }: Chunk): Buffer {
    const { kernel } = this;
    const [blocks, origin] = [asBuffer(bytes), { name: this.name, offset: place }];
    const { inflatedLength } = wholeBlocks(blocks, origin);
    const length = carried.length + inflatedLength;
    const records = kernel.bytes(kernel.exports.recordSpace(length), length);
    records.set(carried);
    const block = kernel.bytes(kernel.exports.blockAt.value, MAX_BLOCK_BYTES);
    for (let at = 0, end, filled = carried.length; at < blocks.length; at = end) {
      end = at + blockLength(blocks, at);
      // zlib either names the fault, or does what this block or this build of the kernel cannot.
      if (!kernel.exports.inflateBlock(blocks.copy(block, 0, at, end), records.byteOffset + filled)) {
        records.set(inflateBlocks(blocks, origin), carried.length);
        break;
      }
      filled += blocks.readUInt32LE(end - 4);
    }
    return records.subarray(0, carried.length + Math.max(0, inflatedLength - excess));
  }

  private encodeLines(chunk: Chunk): Buffer {
    const indexes = (this.contigIndexes ??= new Map(this.contigs.map(({ name }, index) => [name, index])));
    const records = linesOf(chunk).map(({ text }, count) => {
      try {
        return encodeRecord(parseSamLine(text, indexes));
      } catch (error) {
        throw this.located(error, chunk, count, '');
      }
    });
    return Buffer.concat(records);
  }

  /** Adds the file and the place to a fault in the record that follows `count` others in `chunk`. */
  private located(error: unknown, chunk: Chunk, count: number, readName: string): unknown {
    if (!(error instanceof RecordFault)) return error;
    const place =
      chunk.kind === 'lines'
        ? `line ${grouped(linesOf(chunk)[count].number)}`
        : `record ${grouped((chunk.earlierRecords ?? 0) + count + 1)} of the data at byte ${grouped(chunk.place)}`;
    const read = readName === '' ? '' : ` (read ${quoted(readName)})`;
    return new DataError(`${this.name}, ${place}${read} is malformed: ${error.message}. Copy or make the file again.`);
  }
}

function linesOf({ bytes, place }: Chunk): { text: string; number: number }[] {
  return asBuffer(bytes)
    .toString()
    .split('\n')
    .map((text, index) => ({ text: text.endsWith('\r') ? text.slice(0, -1) : text, number: place + index }))
    .filter(({ text }) => text !== '');
}
