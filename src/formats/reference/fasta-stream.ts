import { createHash, type Hash } from 'node:crypto';
import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { quoted } from '../../base/text.js';
import type { ByteSource } from '../byte-source.js';
import { ALL_KINDS, OPENING_BYTES, refuseKinds } from '../file-kind.js';
import { basesIn } from './bases.js';
import { intervalKey, type ContigRequest, type Reference, type ReferenceContig, type Wanted } from './types.js';

const NEWLINE = 10;
const HEADER_MARK = 62;

/** Gathers one contig's length and wanted stretches from its sequence lines. */
class ContigScanner {
  private length = 0;
  private next = 0;
  private readonly pieces: Buffer[];
  private readonly hashes: Hash[];

  constructor(private readonly request: ContigRequest) {
    this.pieces = request.kept.map(({ start, end }) => Buffer.alloc(end - start));
    this.hashes = request.summed.map(() => createHash('md5'));
  }

  /** Overwrites `text` with its bases. */
  add(text: Buffer): void {
    const { kept, summed } = this.request;
    const bases = basesIn(text);
    const from = this.length;
    this.length += bases.length;
    summed.forEach(({ start, end }, at) => {
      if (start < this.length && end > from)
        this.hashes[at].update(bases.subarray(Math.max(0, start - from), end - from));
    });
    for (; this.next < kept.length && kept[this.next].start < this.length; this.next++) {
      const { start, end } = kept[this.next];
      bases.copy(this.pieces[this.next], Math.max(0, from - start), Math.max(0, start - from));
      if (end > this.length) break;
    }
  }

  finish(): ReferenceContig {
    const { length, request } = this;
    const pieces = this.pieces.map((piece, at) => piece.subarray(0, Math.max(0, length - request.kept[at].start)));
    const checksums = new Map(
      request.summed.map((stretch, at) => [intervalKey(stretch), this.hashes[at].digest('hex')]),
    );
    return { length, pieces, checksums };
  }
}

/** Reads a FASTA from end to end, keeping only the wanted stretches. Needs no index and no regular line length. */
export async function streamFasta(file: ByteSource, wanted: Wanted): Promise<Reference> {
  const source = await file.decompressed();
  const text = (await source.peek(OPENING_BYTES)).toString('latin1');
  const opening = /^(\xef\xbb\xbf)?\s*>/.exec(text);
  if (!opening) {
    refuseKinds(text, file.name, ALL_KINDS, 'FASTA');
    throw new DataError(`${file.name} is not FASTA: line 1 does not start with ">". Check the path.`);
  }
  await source.read(opening[0].length);

  const scanners = new Map<string, ContigScanner | undefined>();
  const startContig = (line: string): ContigScanner | undefined => {
    const name = line.trim().split(/\s/, 1)[0];
    const request = wanted(name);
    if (request && scanners.has(name)) {
      throw new DataError(`${file.name} holds two sequences named ${quoted(name)}. Remove or rename one.`);
    }
    const scanner = request && new ContigScanner(request);
    scanners.set(name, scanner);
    return scanner;
  };

  // The contig whose sequence is being read, if it is wanted, or the part of a header line read so far.
  let current: ContigScanner | undefined | string = '';
  for await (const piece of source.pieces()) {
    for (let at = 0; at < piece.length;) {
      const found = piece.indexOf(typeof current === 'string' ? NEWLINE : HEADER_MARK, at);
      const text = piece.subarray(at, found < 0 ? piece.length : found);
      at += text.length + 1;
      if (typeof current !== 'string') {
        current?.add(text);
        if (found >= 0) current = '';
      } else if (current.length > LIMITS.lineLength || /\r[^\r]/.test(text.toString('latin1'))) {
        throw new DataError(`${file.name} has a header line that does not end. Save it with Unix line ends.`);
      } else {
        current += text.toString();
        if (found >= 0) current = startContig(current);
      }
    }
  }
  return new Map([...scanners].map(([name, scanner]) => [name, scanner?.finish()]));
}
