import { DataError } from '../../base/errors.js';
import { grouped } from '../../base/text.js';
import { MessageLog } from '../../messages/message.js';
import type { Span } from '../coordinates.js';
import type { Chunk } from './chunk.js';
import type { ReferenceUse } from './cram-checksums.js';
import type { CramContainer, ReferenceBases } from './cram-container.js';
import type { AlignmentHeader } from './header.js';

/** Records that a reader passed over, or all that a file holds. */
export interface RecordTotals {
  mapped: number;
  unmapped: number;
}

/** The records in a CRAM file's containers so far: `mapped` and `unmapped` are those passed over. */
export interface ContainerTally extends RecordTotals {
  given: number;
  /** The bytes of the file that are behind the reader. */
  position: number;
}

export interface OpenOptions {
  /** The path of the index, where it does not lie beside the file. */
  index?: string;
  allowMissingEof: boolean;
  messages: MessageLog;
}

export interface ReadRequest {
  /** Records that overlap none of these may be left out. Sorted and disjoint. */
  spans: readonly Span[];
  useIndex: boolean;
  referenceBases: ReferenceBases;
  /** Where `referenceBases` gives more than N, which lets samtools decode CRAM. */
  referenceSpans?: readonly Span[];
  /** Other threads, which decode CRAM where samtools does not. */
  workers?: { count(): number; decode(container: CramContainer): Promise<Chunk[]> };
}

/** One pass over an alignment file. */
export interface Reading {
  chunks: AsyncIterable<Chunk>;
  /** The index in use. Records then come sorted. */
  index?: string;
  /** Compressed bytes to be read; undefined for a pipe. */
  size: number | undefined;
  /** All records of the file, where some may be passed over. Final once the chunks have ended. */
  totals?: RecordTotals;
  /** For CRAM, in place of `totals`. */
  containers?: ContainerTally;
  /** Tells an indexed reader the sort key that the records have reached, so that it can skip ahead. */
  reached?(key: number): void;
}

/** What is known of reads before they are read. */
export interface Alignments {
  name: string;
  format: 'BAM' | 'SAM' | 'CRAM';
  header: AlignmentHeader;
  /** For CRAM, the stretches of the reference that its reads in `spans` are stored against, and perhaps others. */
  referenceUses?(spans: readonly Span[]): Promise<ReferenceUse[]>;
}

export interface AlignmentFile extends Alignments {
  read(request: ReadRequest): Promise<Reading>;
}

export function cutOff(name: string, offset: number, cause: string): DataError {
  return new DataError(`${name} is cut off at byte ${grouped(offset)}: ${cause}. Copy or make the file again.`);
}

/** Refuses a file that ends cleanly but without its end-of-file marker, unless the user accepts that. */
export function reportMissingEnd(name: string, size: number, options: OpenOptions): void {
  if (!options.allowMissingEof) {
    throw new DataError(
      `${name} is cut off at byte ${grouped(size)}: its end-of-file block is missing. ` +
        'Copy or make the file again or, if you know that it is whole, pass --allow-missing-eof.',
    );
  }
  options.messages.add('file_unended', { file: name });
}
