import { DataError, grouped, quoted } from '../../errors.js';
import { inflateBlocks } from '../bgzf.js';
import { encodeRecord } from './encode.js';
import type { Contig } from '../coordinates.js';
import { guessRecordStart } from './record-boundary.js';
import { RecordCursor, RecordFault } from './record.js';
import { parseSamLine } from './sam-line.js';

/** A piece of an alignment file that any thread can decode by itself. */
export interface Chunk {
  /** Whole BGZF blocks, whole SAM lines, or whole BAM records. */
  kind: 'blocks' | 'lines' | 'records';
  bytes: Uint8Array;
  /** The number of the first line for `lines`; otherwise a byte offset in the file. */
  place: number;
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

/** Walks the records of chunks. */
export class ChunkDecoder {
  private readonly cursor: RecordCursor;
  private contigIndexes?: Map<string, number>;

  constructor(
    private readonly name: string,
    private readonly contigs: readonly Contig[],
  ) {
    this.cursor = new RecordCursor(contigs.length);
  }

  /**
   * Calls `visit` on each whole record. Where the chunk's start is unknown it is guessed: the caller must confirm the
   * guess from `head`, and undefined means that it led nowhere.
   */
  decode(chunk: Chunk, visit: (record: RecordCursor) => void): Remainders | undefined {
    const { cursor } = this;
    const bytes = this.records(chunk);
    const start = chunk.start ?? guessRecordStart(bytes, this.contigs.length);
    if (start < 0) return undefined;
    cursor.attach(bytes);
    let at = start;
    let count = 0;
    try {
      for (; cursor.moveTo(at); at = cursor.next, count++) visit(cursor);
    } catch (error) {
      if (error instanceof RecordFault && chunk.start === undefined) return undefined;
      throw this.located(error, chunk, count, cursor.name);
    }
    const headLength = chunk.start === undefined ? start : 0;
    return { head: new Uint8Array(bytes.subarray(0, headLength)), tail: new Uint8Array(bytes.subarray(at)) };
  }

  private records(chunk: Chunk): Buffer {
    const bytes = asBuffer(chunk.bytes);
    if (chunk.kind === 'records') return bytes;
    if (chunk.kind === 'lines') return this.encodeLines(chunk);
    const inflated = inflateBlocks(bytes, { name: this.name, offset: chunk.place });
    const wanted = inflated.subarray(0, inflated.length - (chunk.excess ?? 0));
    return chunk.carried ? Buffer.concat([chunk.carried, wanted]) : wanted;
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
        : `record ${grouped(count + 1)} of the data at byte ${grouped(chunk.place)}`;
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
