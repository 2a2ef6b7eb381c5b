import { readFile } from 'node:fs/promises';
import { errorMessage } from '../../base/errors.js';
import { ByteSource, isGzip } from '../byte-source.js';
import { bgzfRangeReader, type RangeReader } from './bgzf-access.js';
import { readIndexedFasta } from './fasta-indexed.js';
import { streamFasta } from './fasta-stream.js';
import type { Reference, Wanted } from './types.js';

/** Up to this size, reading a file whole costs no more than checking its index. */
const SMALL_FILE_BYTES = 2 ** 18;

export interface FastaRequest {
  wanted: Wanted;
  /** Whether a result holds every contig needed. One from an index that does not is not trusted. */
  isComplete(reference: Reference): boolean;
}

export interface Excerpt {
  reference: Reference;
  /** Whether a large file, or a pipe, had to be read whole. */
  wasDear: boolean;
  /** Why an index that is there was not used. */
  indexFault?: string;
}

const readIfPresent = (path: string): Promise<Buffer | undefined> => readFile(path).catch(() => undefined);

async function rangeReader(source: ByteSource): Promise<RangeReader | undefined> {
  if (!isGzip(await source.peek(2))) return (length, position) => source.readAt(position, length);
  const gzi = await readIfPresent(`${source.name}.gzi`);
  return gzi && bgzfRangeReader(source, gzi);
}

/** Reads stretches of a plain, gzipped or bgzipped FASTA, through its index where that is sound. Writes nothing. */
export function readFasta(path: string, request: FastaRequest): Promise<Excerpt> {
  return ByteSource.using(path, async (source) => {
    const isLarge = (source.size ?? Infinity) > SMALL_FILE_BYTES;
    const fai = isLarge && source.size !== undefined ? await readIfPresent(`${path}.fai`) : undefined;
    const read = fai && (await rangeReader(source));
    let indexFault: string | undefined;
    if (fai && read) {
      try {
        const reference = await readIndexedFasta(read, fai, request.wanted);
        if (request.isComplete(reference)) return { reference, wasDear: false };
        indexFault = 'it lacks a contig';
      } catch (error) {
        indexFault = errorMessage(error);
      }
      source.position = 0;
    }
    return { reference: await streamFasta(source, request.wanted), wasDear: isLarge, indexFault };
  });
}
