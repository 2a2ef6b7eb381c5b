// The one reader of the tables that epiresolve wrote, in this release or another.
import { DataError, grouped } from '../errors.js';
import { ByteSource } from '../formats/byte-source.js';
import { quoteCell } from '../formats/text/cell.js';
import { lineError, splitFields } from '../formats/text/table.js';
import { LIMITS } from '../limits.js';
import { MISSING } from './format-number.js';
import type { Columns, RowOf, Table } from './table.js';

export const REMEDY = 'Use the file as epiresolve wrote it, or make it again';
export const LINE_END = 10;

/** Whole lines, with the columns of the table's definition in its order. */
export interface Block {
  bytes: Buffer;
  /** The number in the file of the first. */
  line: number;
}

function* rowsIn(path: string, { bytes, line }: Block, columns: number): Generator<string[]> {
  for (const text of bytes.toString().split(/\r?\n/).slice(0, -1)) {
    const fields = splitFields(text, '\t') ?? [];
    if (fields.length !== columns) {
      throw lineError(path, line, `it has ${fields.length} columns, not ${columns}. ${REMEDY}`);
    }
    yield fields;
    line++;
  }
}

/** Finds the table's columns by name in `headerLine`, and gives what puts the lines under it into the table's layout. */
function arranger(path: string, table: Table<Columns>, headerLine: string): (block: Block) => Buffer {
  if (headerLine === table.header) return ({ bytes }) => bytes;
  const header = splitFields(headerLine.trimEnd(), '\t') ?? [];
  const missing = table.required.find((name) => !header.includes(name));
  if (missing) throw lineError(path, 1, `the column "${missing}" is missing. ${REMEDY}`);
  const places = table.names.map((name) => header.indexOf(name));
  const arrange = (fields: string[]): string =>
    `${places.map((at) => (at < 0 ? MISSING : quoteCell(fields[at]))).join('\t')}\n`;
  return (block) => Buffer.from(Array.from(rowsIn(path, block, header.length), arrange).join(''));
}

/** A table a block at a time, so that a file of any size takes little memory. */
export async function* readBlocks(path: string, table: Table<Columns>): AsyncGenerator<Block> {
  const source = await ByteSource.open(path);
  try {
    let arrange: ((block: Block) => Buffer) | undefined;
    let rest: Buffer = Buffer.alloc(0);
    let line = 1;
    for await (const piece of source.pieces(2 ** 17)) {
      const all = Buffer.concat([rest, piece]);
      let bytes = all.subarray(0, all.lastIndexOf(LINE_END) + 1);
      rest = all.subarray(bytes.length);
      if (!arrange && bytes.length > 0) {
        const headerEnd = bytes.indexOf(LINE_END) + 1;
        arrange = arranger(path, table, bytes.toString('utf8', 0, headerEnd));
        [bytes, line] = [bytes.subarray(headerEnd), 2];
      }
      if (arrange) yield { bytes: arrange({ bytes, line }), line };
      for (let at = 0; at < bytes.length; at = bytes.indexOf(LINE_END, at) + 1) line++;
      if (rest.length > LIMITS.lineLength) throw lineError(path, line, `it is too long. ${REMEDY}`);
    }
    if (rest.length > 0 || !arrange) throw new DataError(`${path} is cut off in line ${grouped(line)}. ${REMEDY}.`);
  } finally {
    await source.close();
  }
}

export async function* readBatches<C extends Columns>(path: string, table: Table<C>): AsyncGenerator<RowOf<C>[]> {
  for await (const block of readBlocks(path, table)) {
    yield Array.from(rowsIn(path, block, table.names.length), (fields, index) => {
      const row = table.parse(fields);
      if (typeof row !== 'string') return row;
      throw lineError(path, block.line + index, `the value of "${row}" is not valid. ${REMEDY}`);
    });
  }
}

export async function readRows<C extends Columns>(path: string, table: Table<C>): Promise<RowOf<C>[]> {
  const batches: RowOf<C>[][] = [];
  for await (const batch of readBatches(path, table)) batches.push(batch);
  return batches.flat();
}

/** Identifies a region of a sample. Neither name can hold a line end. */
export const regionKey = ({ sample, region }: { sample: string; region: string }): string => `${sample}\n${region}`;

/** Rows by `regionKey`, in the order of the file. */
export function groupByRegion<Row extends { sample: string; region: string }>(
  rows: readonly Row[],
): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) if (!groups.get(regionKey(row))?.push(row)) groups.set(regionKey(row), [row]);
  return groups;
}
