// Most rows go into a page as they stand, or not at all, so they are found without being parsed or even decoded.
import { open } from 'node:fs/promises';
import { DataError, fileError } from '../../errors.js';
import { unescapeCell } from '../../formats/text/cell.js';
import { splitFields } from '../../formats/text/table.js';

/** The consecutive rows of one region of one sample. */
export interface Group {
  /** The first two cells, as the table spells them, each with its tab. */
  key: string;
  /** Valid only during the visit. */
  bytes: Buffer;
  rows: number;
}

const [TAB, LINE_END, QUOTE] = [9, 10, 34];
const FIRST_BUFFER_BYTES = 2 ** 19;

export const damaged = (path: string): DataError =>
  new DataError(`${path} is damaged, or is from another version of epiresolve. Copy or make it again.`);

/** The length of the key of the line at `start`; 0 if it has none. */
function keyLength(bytes: Buffer, start: number): number {
  for (let at = start, tabs = 0, isQuoted = false; bytes[at] !== LINE_END; at++) {
    if (bytes[at] === QUOTE) isQuoted = !isQuoted;
    else if (bytes[at] === TAB && !isQuoted && ++tabs === 2) return at + 1 - start;
  }
  return 0;
}

function startAlike(bytes: Buffer, first: number, second: number, length: number): boolean {
  for (let offset = 0; offset < length; offset++) if (bytes[first + offset] !== bytes[second + offset]) return false;
  return true;
}

/** Visits the groups in whole `lines`, but for the last unless the file ends there. Gives the bytes that are done. */
function visitGroups(path: string, lines: Buffer, isEnd: boolean, visit: (group: Group) => void): number {
  let start = 0;
  while (start < lines.length) {
    const length = keyLength(lines, start);
    if (length === 0) throw damaged(path);
    let end = start;
    let rows = 0;
    do {
      end = lines.indexOf(LINE_END, end + length) + 1;
      rows++;
    } while (end + length < lines.length && startAlike(lines, start, end, length));
    if (end === lines.length && !isEnd) break;
    visit({ key: lines.toString('utf8', start, start + length), bytes: lines.subarray(start, end), rows });
    start = end;
  }
  return start;
}

/** Visits each group of a table whose first columns are the sample and the region. Memory follows the largest one. */
export async function scanGroups(path: string, header: string, visit: (group: Group) => void): Promise<void> {
  const fail = (error: unknown): never => {
    throw fileError('read', path, error);
  };
  const file = await open(path).catch(fail);
  try {
    let buffer = Buffer.allocUnsafe(FIRST_BUFFER_BYTES);
    const read = async (at: number, length: number): Promise<number> =>
      (await file.read(buffer, at, length).catch(fail)).bytesRead;
    if (buffer.toString('utf8', 0, await read(0, header.length)) !== header) throw damaged(path);
    let filled = 0;
    for (let isEnd = false; !isEnd;) {
      if (filled === buffer.length) buffer = Buffer.concat([buffer], 2 * filled);
      const count = await read(filled, buffer.length - filled);
      filled += count;
      isEnd = count === 0;
      const lines = buffer.subarray(0, buffer.subarray(0, filled).lastIndexOf(LINE_END) + 1);
      const done = visitGroups(path, lines, isEnd, visit);
      buffer.copyWithin(0, done, filled);
      filled -= done;
    }
    if (filled > 0) throw damaged(path);
  } finally {
    await file.close();
  }
}

export function namesOf(key: string): { sample: string; region: string } {
  const [sample, region] = splitFields(key, '\t') ?? ['', ''];
  return { sample: unescapeCell(sample), region: unescapeCell(region) };
}

/** The lines of a group, each without its line end. */
export const linesOf = ({ bytes, rows }: Group): string[] => bytes.toString().split('\n', rows);

export const joinLines = (lines: readonly string[]): string => `${lines.join('\n')}\n`;

/** The cells behind the key: at least the first `count`. */
export function cellsOf(line: string, key: string, count?: number): string[] {
  const rest = line.slice(key.length);
  return rest.includes('"') ? (splitFields(rest, '\t') ?? []) : rest.split('\t', count);
}

/** Where `cellsOf` has a column. */
export const cellIndex = ({ names }: { names: readonly string[] }, name: string): number => names.indexOf(name) - 2;
