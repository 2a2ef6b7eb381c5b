// A table's rows by key, neither parsed nor decoded, for a reader that copies most of them or passes them over.
import { DataError } from '../errors.js';
import { unescapeCell } from '../formats/text/cell.js';
import { splitFields } from '../formats/text/table.js';
import { LINE_END, REMEDY, readBlocks } from './read-table.js';
import type { Columns, Table } from './table.js';

/** The rows of one key. */
export interface Group {
  /** The key's cells, as the table spells them, each with its tab. */
  key: string;
  bytes: Buffer;
  rows: number;
}

const [TAB, QUOTE] = [9, 34];

export const damaged = (path: string): DataError => new DataError(`${path} is damaged. ${REMEDY}.`);

/** The length of the key of the line at `start`; 0 if it has none. */
function keyLength(bytes: Buffer, start: number, cells: number): number {
  for (let at = start, tabs = 0, isQuoted = false; bytes[at] !== LINE_END; at++) {
    if (bytes[at] === QUOTE) isQuoted = !isQuoted;
    else if (bytes[at] === TAB && !isQuoted && ++tabs === cells) return at + 1 - start;
  }
  return 0;
}

function startAlike(bytes: Buffer, first: number, second: number, length: number): boolean {
  for (let offset = 0; offset < length; offset++) if (bytes[first + offset] !== bytes[second + offset]) return false;
  return true;
}

/** Visits each group of a table. Memory follows the largest one. */
export async function scanGroups(path: string, table: Table<Columns>, visit: (group: Group) => void): Promise<void> {
  let pieces: Buffer[] = [];
  let [key, rows] = ['', 0];
  const flush = (): void => {
    if (rows > 0) visit({ key, rows, bytes: pieces.length === 1 ? pieces[0] : Buffer.concat(pieces) });
    [pieces, rows] = [[], 0];
  };
  for await (const { bytes } of readBlocks(path, table)) {
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      const length = keyLength(bytes, start, table.key.length);
      if (length === 0) throw damaged(path);
      const next = bytes.toString('utf8', start, start + length);
      if (next !== key) flush();
      key = next;
      do {
        end = bytes.indexOf(LINE_END, end + length) + 1;
        rows++;
      } while (end + length < bytes.length && startAlike(bytes, start, end, length));
      pieces.push(bytes.subarray(start, end));
    }
  }
  flush();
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
export const cellIndex = ({ names, key }: Table<Columns>, name: string): number => names.indexOf(name) - key.length;
