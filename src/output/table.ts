// One definition of a table drives its header, its writer, its reader and its documentation.
import { escapeCell, unescapeCell } from '../formats/text/cell.js';
import { MISSING, formatNumber } from './format-number.js';

/** NaN is a missing number, and undefined any other missing value. */
interface ValueTypes {
  name: string;
  text: string | undefined;
  /** Without its leading `m`. */
  pattern: string;
  /** The same, or the word `other`. */
  cohortPattern: string;
  integer: number;
  number: number;
  likelihood: number;
  boolean: boolean | undefined;
}

export type ColumnType = keyof ValueTypes;
/**
 * `key` columns come first and name what a row belongs to; the rows of one key are consecutive. `later` columns come
 * last. They are absent from files of earlier releases, where they read as NA, so their type must allow that.
 */
type Definition =
  | readonly [type: ColumnType, description: string, role?: 'key']
  | readonly [type: Exclude<ColumnType, 'name' | 'pattern' | 'cohortPattern'>, description: string, role: 'later'];
export type Columns = Record<string, Definition>;
export type RowOf<C extends Columns> = { -readonly [Name in keyof C]: ValueTypes[C[Name][0]] };

export interface TableFile {
  suffix: string;
  header: string;
  /** Of a wide table. */
  ownColumns?: number;
}

/** A name stands on many rows in turn, so the last one is remembered. */
function rememberingLast<T>(format: (value: T) => string): (value: T) => string {
  let last: { value: T; text: string } | undefined;
  return (value) => (last && last.value === value ? last : (last = { value, text: format(value) })).text;
}

const FORMAT: { [Type in ColumnType]: (value: ValueTypes[Type]) => string } = {
  name: escapeCell,
  text: (value) => (value === undefined ? MISSING : escapeCell(value)),
  pattern: (value) => `m${value}`,
  cohortPattern: (value) => (value === 'other' ? value : `m${value}`),
  integer: (value) => (Number.isFinite(value) ? String(value) : MISSING),
  number: formatNumber,
  likelihood: (value) => (Number.isFinite(value) ? value.toFixed(4).replace(/^-(0\.0+)$/, '$1') : MISSING),
  boolean: (value) => (value === undefined ? MISSING : value ? 'TRUE' : 'FALSE'),
};

const INVALID = Symbol('invalid');
const parseNumber = (field: string): number | typeof INVALID =>
  field === MISSING ? NaN : field === '' || !Number.isFinite(Number(field)) ? INVALID : Number(field);

const PARSE: { [Type in ColumnType]: (field: string) => ValueTypes[Type] | typeof INVALID } = {
  name: unescapeCell,
  text: (field) => (field === MISSING ? undefined : unescapeCell(field)),
  pattern: (field) => (/^m[01.-]+$/.test(field) ? field.slice(1) : INVALID),
  cohortPattern: (field) => (field === 'other' ? field : PARSE.pattern(field)),
  integer: (field) => (field === MISSING || /^\d+$/.test(field) ? parseNumber(field) : INVALID),
  number: parseNumber,
  likelihood: parseNumber,
  boolean: (field) => (field === MISSING ? undefined : field === 'TRUE' ? true : field === 'FALSE' ? false : INVALID),
};

export class Table<C extends Columns> {
  readonly header: string;
  readonly names: string[];
  readonly key: string[];
  /** The columns that a file of any release has. */
  readonly required: string[];
  readonly isWide: boolean = false;
  private readonly places: Map<string, number>;
  private readonly formats: ((value: unknown) => string)[];

  constructor(
    /** What follows the prefix in the file's name. */
    readonly suffix: string,
    /** What one row stands for. */
    readonly unit: string,
    readonly columns: C,
  ) {
    this.names = Object.keys(columns);
    this.key = this.names.filter((name) => columns[name][2] === 'key');
    this.required = this.names.filter((name) => columns[name][2] !== 'later');
    if ([this.key, this.required].some((leading) => leading.some((name, at) => name !== this.names[at]))) {
      throw new Error(`In ${suffix}, key columns must come first and later ones last.`);
    }
    this.places = new Map(this.names.map((name, at) => [name, at]));
    this.header = `${this.names.join('\t')}\n`;
    this.formats = Object.values(columns).map(([type]) => {
      const format = FORMAT[type] as (value: unknown) => string;
      return type === 'name' || type === 'text' ? rememberingLast(format) : format;
    });
  }

  format(row: RowOf<C>): string {
    const { names, formats } = this;
    let line = formats[0](row[names[0]]);
    for (let index = 1; index < names.length; index++) line += `\t${formats[index](row[names[index]])}`;
    return `${line}\n`;
  }

  formatAll(rows: readonly RowOf<C>[]): string {
    return rows.map((row) => this.format(row)).join('');
  }

  /** The row that has `fields` in the order of `names`, or the name of a column whose value is not valid. Only the `wanted` columns are set. */
  parse(fields: readonly string[], wanted: readonly string[] = this.names): RowOf<C> | string {
    const row: Record<string, unknown> = {};
    for (const name of wanted) {
      const value = PARSE[this.columns[name][0]](fields[this.places.get(name) ?? -1]);
      if (value === INVALID) return name;
      row[name] = value;
    }
    return row as RowOf<C>;
  }
}

const extended = (line: string, cells: readonly string[]): string => `${[line.slice(0, -1), ...cells].join('\t')}\n`;

/** Its own columns, later ones too, are followed by further ones: one for each sample, or those of a sample sheet. */
export class WideTable<C extends Columns> extends Table<C> {
  override readonly isWide = true;

  /** What `ResultSet` opens. */
  under(titles: readonly string[]): TableFile {
    return {
      suffix: this.suffix,
      header: extended(this.header, titles.map(escapeCell)),
      ownColumns: this.names.length,
    };
  }

  formatWith(row: RowOf<C>, cells: readonly (number | string)[]): string {
    return extended(
      this.format(row),
      cells.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : escapeCell(cell || MISSING))),
    );
  }
}
