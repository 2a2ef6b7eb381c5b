// A table whose defined columns are followed by others: one for each sample, or those of a sample sheet.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileError } from '../errors.js';
import { escapeCell, unescapeCell } from '../formats/text/cell.js';
import { lineError, splitFields } from '../formats/text/table.js';
import { MISSING, formatNumber } from './format-number.js';
import { REMEDY } from './read-table.js';
import type { Columns, RowOf, Table } from './table.js';

const extended = (line: string, cells: readonly string[]): string => `${[line.slice(0, -1), ...cells].join('\t')}\n`;

export const wideHeader = ({ suffix, header }: Table<Columns>, titles: readonly string[]) => ({
  suffix,
  header: extended(header, titles.map(escapeCell)),
});

export const wideLine = <C extends Columns>(
  table: Table<C>,
  row: RowOf<C>,
  cells: readonly (number | string)[],
): string =>
  extended(
    table.format(row),
    cells.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : escapeCell(cell || MISSING))),
  );

export interface WideRow<C extends Columns> {
  row: RowOf<C>;
  /** Those of the further columns, the same for every row. */
  titles: string[];
  cells: string[];
}

export async function* readWide<C extends Columns>(path: string, table: Table<C>): AsyncGenerator<WideRow<C>> {
  const input = createReadStream(path);
  let titles: string[] = [];
  let line = 0;
  const width = table.names.length;
  try {
    for await (const text of createInterface({ input, crlfDelay: Infinity })) {
      const fields = splitFields(text, '\t') ?? [];
      if (++line === 1) {
        titles = fields.slice(width).map(unescapeCell);
        if (table.names.every((name, at) => fields[at] === name)) continue;
      }
      const row = line > 1 && fields.length === width + titles.length ? table.parse(fields) : '';
      if (typeof row === 'string') throw lineError(path, line, `it is damaged. ${REMEDY}`);
      yield { row, titles, cells: fields.slice(width).map(unescapeCell) };
    }
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    input.destroy();
  }
}
