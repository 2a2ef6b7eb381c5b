import { StringDecoder } from 'node:string_decoder';
import { DataError, grouped } from '../errors.js';
import { ByteSource } from '../formats/byte-source.js';
import { lineError, splitFields } from '../formats/text/table.js';
import { LIMITS } from '../limits.js';
import type { Columns, RowOf, Table } from './table.js';

const REMEDY = 'Use the file as epiresolve wrote it, or make it again';

/** The rows of a table that epiresolve wrote, a batch at a time, so that a file of any size takes little memory. */
export async function* readBatches<C extends Columns>(path: string, table: Table<C>): AsyncGenerator<RowOf<C>[]> {
  const source = await ByteSource.open(path);
  try {
    const decoder = new StringDecoder();
    let header: string[] | undefined;
    let parse = table.parser([]);
    let rest = '';
    let line = 0;
    for await (const piece of source.pieces(2 ** 17)) {
      const lines = (rest + decoder.write(piece)).split(/\r?\n/);
      rest = lines.pop() ?? '';
      if (rest.length > LIMITS.lineLength) throw lineError(path, line + lines.length + 1, `it is too long. ${REMEDY}`);
      const rows: RowOf<C>[] = [];
      for (const text of lines) {
        const fields = splitFields(text, '\t') ?? [];
        line++;
        if (!header) {
          const missing = table.names.find((name) => !fields.includes(name));
          if (missing) throw lineError(path, line, `the column "${missing}" is missing. ${REMEDY}`);
          parse = table.parser((header = fields));
          continue;
        }
        if (fields.length !== header.length) {
          throw lineError(path, line, `it has ${fields.length} columns, not ${header.length}. ${REMEDY}`);
        }
        const row = parse(fields);
        if (typeof row === 'string') throw lineError(path, line, `the value of "${row}" is not valid. ${REMEDY}`);
        rows.push(row);
      }
      yield rows;
    }
    if (rest !== '' || !header) throw new DataError(`${path} is cut off in line ${grouped(line + 1)}. ${REMEDY}.`);
  } finally {
    await source.close();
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
