import { createHash, type Hash } from 'node:crypto';
import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { quoted } from '../../base/text.js';
import type { ByteSource } from '../byte-source.js';
import type { Interval } from '../coordinates.js';
import { ALL_KINDS, OPENING_BYTES, refuseKinds } from '../file-kind.js';
import type { Reference, ReferenceContig, Wanted } from './types.js';

const NEWLINE = 10;
const HEADER_MARK = 62;

/** Upper-case bases; 0 for white space and anything else that a sequence's length does not count. */
const BASES = Uint8Array.from({ length: 256 }, (_, code) => {
  if (code <= 32 || code > 126) return 0;
  return code >= 97 && code <= 122 ? code - 32 : code;
});

/** Gathers one contig's length and wanted stretches from its sequence lines. */
class ContigScanner {
  private length = 0;
  private next = 0;
  private readonly pieces: Buffer[];

  constructor(
    private readonly intervals: readonly Interval[],
    private readonly hash: Hash | undefined,
  ) {
    this.pieces = intervals.map(({ start, end }) => Buffer.alloc(end - start));
  }

  /** Overwrites `text` with its bases. */
  add(text: Buffer): void {
    let count = 0;
    for (let at = 0; at < text.length; at++) {
      const base = BASES[text[at]];
      text[count] = base;
      if (base !== 0) count++;
    }
    const bases = text.subarray(0, count);
    const from = this.length;
    this.length += count;
    this.hash?.update(bases);
    for (; this.next < this.intervals.length && this.intervals[this.next].start < this.length; this.next++) {
      const { start, end } = this.intervals[this.next];
      bases.copy(this.pieces[this.next], Math.max(0, from - start), Math.max(0, start - from));
      if (end > this.length) break;
    }
  }

  finish(): ReferenceContig {
    const { length, intervals } = this;
    const pieces = this.pieces.map((piece, index) => piece.subarray(0, Math.max(0, length - intervals[index].start)));
    return { length, pieces, checksum: this.hash?.digest('hex') };
  }
}

/** Reads a FASTA from end to end, keeping only the wanted stretches. Needs no index and no regular line length. */
export async function streamFasta(file: ByteSource, wanted: Wanted, checksums: boolean): Promise<Reference> {
  const source = await file.decompressed();
  const text = (await source.peek(OPENING_BYTES)).toString('latin1');
  const opening = /^(\xef\xbb\xbf)?\s*>/.exec(text);
  if (!opening) {
    refuseKinds(text, file.name, ALL_KINDS, 'FASTA');
    throw new DataError(`${file.name} is not FASTA: line 1 does not start with ">". Check the path.`);
  }
  await source.read(opening[0].length);

  const scanners = new Map<string, ContigScanner>();
  const startContig = (line: string): ContigScanner => {
    const name = line.trim().split(/\s/, 1)[0];
    const intervals = wanted(name);
    if (intervals && scanners.has(name)) {
      throw new DataError(`${file.name} holds two sequences named ${quoted(name)}. Remove or rename one.`);
    }
    const scanner = new ContigScanner(intervals ?? [], checksums && intervals ? createHash('md5') : undefined);
    scanners.set(name, scanner);
    return scanner;
  };

  // The contig whose sequence is being read, or the part of a header line read so far.
  let current: ContigScanner | string = '';
  for await (const piece of source.pieces()) {
    for (let at = 0; at < piece.length;) {
      const found = piece.indexOf(typeof current === 'string' ? NEWLINE : HEADER_MARK, at);
      const text = piece.subarray(at, found < 0 ? piece.length : found);
      at += text.length + 1;
      if (typeof current !== 'string') {
        current.add(text);
        if (found >= 0) current = '';
      } else if (current.length > LIMITS.lineLength || /\r[^\r]/.test(text.toString('latin1'))) {
        throw new DataError(`${file.name} has a header line that does not end. Save it with Unix line ends.`);
      } else {
        current += text.toString();
        if (found >= 0) current = startContig(current);
      }
    }
  }
  return new Map([...scanners].map(([name, scanner]) => [name, scanner.finish()]));
}
