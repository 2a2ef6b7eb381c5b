import { readFile } from 'node:fs/promises';
import { errorMessage } from '../../base/errors.js';
import { MessageLog } from '../../messages/message.js';
import { ByteSource, isGzip } from '../byte-source.js';
import { bgzfRangeReader, type RangeReader } from './bgzf-access.js';
import { streamFasta } from './fasta-stream.js';
import type { Reference, Wanted } from './types.js';

/** Below this size a file is read whole sooner than the indexed reader is loaded. */
const SMALL_FILE_BYTES = 2 ** 18;

export interface FastaRequest {
  wanted: Wanted;
  /** Whether a result holds every contig needed. One from an index that does not is not trusted. */
  isComplete(reference: Reference): boolean;
  /** Also compute the checksums of wanted contigs, which takes reading the whole file. */
  checksums: boolean;
  messages: MessageLog;
}

const readIfPresent = (path: string): Promise<Buffer | undefined> => readFile(path).catch(() => undefined);

async function rangeReader(source: ByteSource): Promise<RangeReader | undefined> {
  if (!isGzip(await source.peek(2))) return (length, position) => source.readAt(position, length);
  const gzi = await readIfPresent(`${source.name}.gzi`);
  return gzi && bgzfRangeReader(source, gzi);
}

/** Reads stretches of a plain, gzipped or bgzipped FASTA, through its index where that is sound. Writes nothing. */
export function readFasta(path: string, request: FastaRequest): Promise<Reference> {
  const { wanted, checksums, messages } = request;
  return ByteSource.using(path, async (source) => {
    const worthIndex = !checksums && (source.size ?? 0) > SMALL_FILE_BYTES;
    const fai = worthIndex ? await readIfPresent(`${path}.fai`) : undefined;
    const read = fai && (await rangeReader(source));
    let fault: string | undefined;
    if (fai && read) {
      try {
        const reference = await (await import('./fasta-indexed.js')).readIndexedFasta(read, fai, wanted);
        if (request.isComplete(reference)) return reference;
        fault = 'it lacks a contig';
      } catch (error) {
        fault = errorMessage(error);
      }
      source.position = 0;
    }
    const reference = await streamFasta(source, wanted, checksums);
    if (fault !== undefined) {
      messages.add('index_unused', { file: path, index: `${path}.fai`, cause: fault });
    }
    return reference;
  });
}
