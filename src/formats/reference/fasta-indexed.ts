import { createHash } from 'node:crypto';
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

/** Throws unless every line of the stretch ends where the index says. */
async function fetchBases(entry: Entry, read: RangeReader, start: number, wantedEnd: number): Promise<Buffer> {
  const { length, lineBases, lineBytes } = entry;
  const end = Math.min(wantedEnd, length);
  if (end <= start) return Buffer.alloc(0);
  const from = placeOf(entry, start);
  const text = await read(placeOf(entry, end - 1) + 1 - from, from);
  for (let at = lineBytes - 1 - (start % lineBases); length > lineBases && at < text.length; at += lineBytes)
    if (text[at] !== NEWLINE) throw stale();
  const bases = basesIn(text);
  if (bases.length !== end - start || bases.includes('>')) throw stale();
  return bases;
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
  const pieces: Buffer[] = [];
  for (const group of nearbyGroups(kept)) {
    const from = group[0].start;
    const bases = await fetchBases(entry, read, from, group[group.length - 1].end);
    for (const { start, end } of group) pieces.push(Buffer.from(bases.subarray(start - from, end - from)));
  }
  const checksums = new Map<string, string>();
  for (const stretch of summed) {
    const hash = createHash('md5');
    for (let from = stretch.start; from < stretch.end; from += MAX_FETCH)
      hash.update(await fetchBases(entry, read, from, Math.min(from + MAX_FETCH, stretch.end)));
    checksums.set(intervalKey(stretch), hash.digest('hex'));
  }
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
