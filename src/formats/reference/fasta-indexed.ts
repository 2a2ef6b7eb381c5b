import { createHash } from 'node:crypto';
import { IndexedFasta } from '@gmod/indexedfasta';
import { memoryHandle, rangeHandle } from '../file-handle.js';
import type { Interval } from '../coordinates.js';
import { basesIn } from './bases.js';
import type { RangeReader } from './bgzf-access.js';
import { intervalKey, type ContigRequest, type Reference, type ReferenceContig, type Wanted } from './types.js';

/** Stretches this close are fetched in one read, up to `MAX_FETCH` bases. */
const MAX_GAP = 65536;
const MAX_FETCH = 2 ** 22;
const MAX_HEADER_BYTES = 16384;
const NEWLINE = 10;

const stale = (): Error => new Error('it does not match the file');

interface Entry {
  name: string;
  length: number;
  offset: number;
  lineBases: number;
  lineBytes: number;
}

function parseFai(fai: Buffer): Entry[] {
  const lines = fai.toString().split(/\r?\n/);
  return lines
    .filter((line) => line !== '')
    .map((line) => {
      const [name, ...fields] = line.split('\t');
      if (fields.length !== 4 || !fields.every((field) => /^\d+$/.test(field))) throw new Error('it is malformed');
      const [length, offset, lineBases, lineBytes] = fields.map(Number);
      if (lineBytes < lineBases) throw new Error('it is malformed');
      return { name, length, offset, lineBases, lineBytes };
    });
}

/** Where a base lies in the file. */
const placeOf = ({ offset, lineBases, lineBytes }: Entry, base: number): number =>
  offset + Math.floor(base / lineBases) * lineBytes + (base % lineBases);

/** Whether the contig's header, first line and last base lie where the index says. File dates prove nothing. */
async function matchesFile(entry: Entry, read: RangeReader): Promise<boolean> {
  const { name, length, offset, lineBases, lineBytes } = entry;
  const text = async (count: number, at: number): Promise<string> => (await read(count, at)).toString();
  const before = await text(Math.min(offset, MAX_HEADER_BYTES), Math.max(0, offset - MAX_HEADER_BYTES));
  const header = before.slice(before.lastIndexOf('\n', before.length - 2) + 1);
  if (!header.endsWith('\n') || /^>\s*(\S+)/.exec(header)?.[1] !== name || lineBases === 0) return false;
  if (
    length > lineBases &&
    !/^[^\s>]\r?\n[^\s>]$/.test(await text(lineBytes - lineBases + 2, offset + lineBases - 1))
  ) {
    return false;
  }
  return /^[^\s>](\s*$|\s*\n>)/.test(await text(64, placeOf(entry, length - 1)));
}

/** Reads within one contig, and throws unless every line there ends where the index says. */
const checkingLines =
  ({ length, offset, lineBases, lineBytes }: Entry, read: RangeReader): RangeReader =>
  async (count, from) => {
    const text = await read(count, from);
    for (
      let at = lineBytes - 1 - ((from - offset) % lineBytes);
      length > lineBases && at < text.length;
      at += lineBytes
    )
      if (text[at] !== NEWLINE) throw stale();
    return text;
  };

function checked(bases: Buffer, count: number): Buffer {
  if (bases.length !== Math.max(0, count) || bases.includes('>')) throw stale();
  return bases;
}

/** A whole contig may be summed, so this works on bytes, where the library makes strings. */
async function checksumOf(entry: Entry, read: RangeReader, { start, end }: Interval): Promise<string> {
  const hash = createHash('md5');
  for (let from = start; from < Math.min(end, entry.length); from += MAX_FETCH) {
    const to = Math.min(from + MAX_FETCH, end, entry.length);
    const text = await read(placeOf(entry, to - 1) + 1 - placeOf(entry, from), placeOf(entry, from));
    hash.update(checked(basesIn(text), to - from));
  }
  return hash.digest('hex');
}

function nearbyGroups(intervals: readonly Interval[]): Interval[][] {
  const groups: Interval[][] = [];
  for (const interval of intervals) {
    const group = groups.at(-1);
    const joins = group && interval.start - group[group.length - 1].end <= MAX_GAP;
    if (joins && interval.end - group[0].start <= MAX_FETCH) group.push(interval);
    else groups.push([interval]);
  }
  return groups;
}

async function readContig(entry: Entry, read: RangeReader, { kept, summed }: ContigRequest): Promise<ReferenceContig> {
  if (!(await matchesFile(entry, read))) throw stale();
  const { name, length, offset, lineBases, lineBytes } = entry;
  const lines = checkingLines(entry, read);
  const fai = Buffer.from(`${[name, length, offset, lineBases, lineBytes].join('\t')}\n`);
  const fasta = new IndexedFasta({ fasta: rangeHandle(lines), fai: memoryHandle(fai) });
  const pieces: Buffer[] = [];
  for (const group of nearbyGroups(kept)) {
    const [from, to] = [group[0].start, Math.min(group[group.length - 1].end, length)];
    const bases = checked(
      Buffer.from(((await fasta.getSequence(name, from, to)) ?? '').toUpperCase(), 'latin1'),
      to - from,
    );
    for (const { start, end } of group) pieces.push(Buffer.from(bases.subarray(start - from, end - from)));
  }
  const checksums = new Map<string, string>();
  for (const stretch of summed) checksums.set(intervalKey(stretch), await checksumOf(entry, lines, stretch));
  return { length: entry.length, pieces, checksums };
}

/** Reads the wanted stretches through a .fai, and throws if that does not describe the file. */
export async function readIndexedFasta(read: RangeReader, fai: Buffer, wanted: Wanted): Promise<Reference> {
  const reference: Reference = new Map();
  for (const entry of parseFai(fai)) {
    const request = wanted(entry.name);
    reference.set(entry.name, request && (await readContig(entry, read, request)));
  }
  return reference;
}
