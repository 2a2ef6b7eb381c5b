import { IndexedFasta } from '@gmod/indexedfasta';
import { memoryHandle, rangeHandle } from '../file-handle.js';
import type { RangeReader } from './bgzf-access.js';
import type { Reference, Wanted } from './types.js';
import type { Interval } from '../coordinates.js';

/** Stretches this close are fetched in one read, up to `MAX_FETCH` bases. */
const MAX_GAP = 65536;
const MAX_FETCH = 2 ** 22;
const MAX_HEADER_BYTES = 16384;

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
      return { name, length, offset, lineBases, lineBytes };
    });
}

/** Whether the contig's header, first line and last base lie where the index says. File dates prove nothing. */
async function matchesFile({ name, length, offset, lineBases, lineBytes }: Entry, read: RangeReader): Promise<boolean> {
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
  const last = offset + Math.floor((length - 1) / lineBases) * lineBytes + ((length - 1) % lineBases);
  return /^[^\s>](\s*$|\s*\n>)/.test(await text(64, last));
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

/** Reads the wanted stretches through a .fai, and throws if that does not describe the file. */
export async function readIndexedFasta(read: RangeReader, fai: Buffer, wanted: Wanted): Promise<Reference> {
  const fasta = new IndexedFasta({ fasta: rangeHandle(read), fai: memoryHandle(fai) });
  const stale = new Error('it does not match the file');
  const entries = parseFai(fai);
  const reference: Reference = new Map();
  for (const entry of entries) {
    const intervals = wanted(entry.name) ?? [];
    if (intervals.length > 0 && !(await matchesFile(entry, read))) throw stale;
    const pieces: Buffer[] = [];
    for (const group of nearbyGroups(intervals)) {
      const [from, to] = [group[0].start, Math.min(group[group.length - 1].end, entry.length)];
      const bases = Buffer.from(((await fasta.getSequence(entry.name, from, to)) ?? '').toUpperCase(), 'latin1');
      if (bases.length !== Math.max(0, to - from) || bases.includes('>')) throw stale;
      for (const { start, end } of group) pieces.push(Buffer.from(bases.subarray(start - from, end - from)));
    }
    reference.set(entry.name, { length: entry.length, pieces });
  }
  return reference;
}
