// The one reader of the tables that epiresolve wrote, in this release or another. A file of any size takes little memory.
import { DataError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { grouped } from '../base/text.js';
import { ByteSource } from '../formats/byte-source.js';
import { quoteCell, unescapeCell } from '../formats/text/cell.js';
import { lineError, splitFields } from '../formats/text/table.js';
import { MISSING } from './format-number.js';
import type { RunRecord } from './run-record.js';
import { Table, type Columns, type RowOf } from './table.js';

const REMEDY = 'Use the file as epiresolve wrote it, or make it again';
const [TAB, LINE_END, QUOTE] = [9, 10, 34];

/** Whole lines, with the columns of the table's definition in its order, and then any further ones. */
interface Block {
  bytes: Buffer;
  /** The number in the file of the first. */
  line: number;
}

/** The consecutive rows of one sample and region, not yet decoded, since many readers only copy them or pass them over. */
export interface Group extends Block {
  sample: string;
  region: string;
  size: number;
}

export const damaged = (path: string): DataError => new DataError(`${path} is damaged. ${REMEDY}.`);

/** Each without its line end. */
export const linesOf = ({ bytes }: Block): string[] => bytes.toString().split(/\r?\n/).slice(0, -1);

/** The length of the first two cells of the line at `start`, with their tabs; 0 if it has no more. */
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

export class TableReader<C extends Columns> {
  readonly path: string;
  /** Of a wide table's further columns, once reading has begun. */
  titles: string[] = [];
  private readonly ownColumns: number;

  /** A wide table needs the `record` of its results, which says where its further columns begin. */
  constructor(
    prefix: string,
    private readonly table: Table<C>,
    record?: Pick<RunRecord, 'own_columns'>,
  ) {
    this.path = `${prefix}.${table.suffix}`;
    this.ownColumns = table.isWide ? (record?.own_columns?.[table.suffix] ?? table.required.length) : Infinity;
  }

  async *batches(): AsyncGenerator<RowOf<C>[]> {
    for await (const block of this.blocks())
      yield this.split(block).map((fields, index) => this.rowOf(fields, block.line + index));
  }

  async all(): Promise<RowOf<C>[]> {
    const batches: RowOf<C>[][] = [];
    for await (const batch of this.batches()) batches.push(batch);
    return batches.flat();
  }

  /** Each row of a wide table, with the cells under `titles`. */
  async *wideRows(): AsyncGenerator<{ row: RowOf<C>; cells: string[] }> {
    for await (const block of this.blocks()) {
      for (const [index, fields] of this.split(block).entries()) {
        const cells = fields.slice(this.table.names.length).map(unescapeCell);
        yield { row: this.rowOf(fields, block.line + index), cells };
      }
    }
  }

  /** For a table that starts with `sample` and `region`. Memory follows the largest group. */
  async *groups(): AsyncGenerator<Group, void> {
    let pieces: Buffer[] = [];
    let [key, line, size] = ['', 2, 0];
    const close = (): Group => {
      const [sample, region] = (splitFields(key, '\t') ?? []).map(unescapeCell);
      const group = { sample, region, line, size, bytes: pieces.length === 1 ? pieces[0] : Buffer.concat(pieces) };
      [pieces, line, size] = [[], line + size, 0];
      return group;
    };
    for await (const { bytes } of this.blocks()) {
      for (let start = 0, end = 0; start < bytes.length; start = end) {
        const length = keyLength(bytes, start);
        if (length === 0) throw damaged(this.path);
        const next = bytes.toString('utf8', start, start + length);
        if (next !== key && size > 0) yield close();
        key = next;
        do {
          end = bytes.indexOf(LINE_END, end + length) + 1;
          size++;
        } while (end + length < bytes.length && startAlike(bytes, start, end, length));
        pieces.push(bytes.subarray(start, end));
      }
    }
    if (size > 0) yield close();
  }

  async eachGroup(visit: (group: Group) => unknown): Promise<void> {
    for await (const group of this.groups()) await visit(group);
  }

  /** The rows of a group. It is quicker to name only the columns that are needed. */
  parse<Name extends keyof C & string = keyof C & string>(
    block: Block,
    names?: readonly Name[],
  ): Pick<RowOf<C>, Name>[] {
    return this.split(block).map((fields, index) => this.rowOf(fields, block.line + index, names));
  }

  private rowOf(fields: readonly string[], line: number, names?: readonly string[]): RowOf<C> {
    const row = this.table.parse(fields, names);
    if (typeof row !== 'string') return row;
    throw lineError(this.path, line, `the value of "${row}" is not valid. ${REMEDY}`);
  }

  private split(block: Block, columns = this.table.names.length + this.titles.length): string[][] {
    return linesOf(block).map((text, index) => {
      const fields = splitFields(text, '\t') ?? [];
      if (fields.length === columns) return fields;
      throw lineError(this.path, block.line + index, `it has ${fields.length} columns, not ${columns}. ${REMEDY}`);
    });
  }

  /** Finds the table's columns by name in `headerLine`, and gives what puts the lines under it into the table's layout. */
  private arranger(headerLine: string): (block: Block) => Buffer {
    const { names, required } = this.table;
    const header = splitFields(headerLine.replace(/\r?\n/, ''), '\t') ?? [];
    const own = header.slice(0, this.ownColumns);
    this.titles = header.slice(own.length).map(unescapeCell);
    if (own.join('\t') === names.join('\t') && !headerLine.endsWith('\r\n')) return ({ bytes }) => bytes;
    const missing = required.find((name) => !own.includes(name));
    if (missing) throw lineError(this.path, 1, `the column "${missing}" is missing. ${REMEDY}`);
    const places = [...names.map((name) => own.indexOf(name)), ...this.titles.map((_, at) => own.length + at)];
    const arrange = (fields: string[]): string =>
      `${places.map((at) => (at < 0 ? MISSING : quoteCell(fields[at]))).join('\t')}\n`;
    return (block) => Buffer.from(this.split(block, header.length).map(arrange).join(''));
  }

  private async *blocks(): AsyncGenerator<Block> {
    const { path } = this;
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
          arrange = this.arranger(bytes.toString('utf8', 0, headerEnd));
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
}
