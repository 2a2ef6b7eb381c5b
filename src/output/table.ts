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

  /** The row that has `fields` in the order of `names`, or the name of a column whose value is not valid. */
  parse(fields: readonly string[]): RowOf<C> | string {
    const row: Record<string, unknown> = {};
    for (const [at, name] of this.names.entries()) {
      const value = PARSE[this.columns[name][0]](fields[at]);
      if (value === INVALID) return name;
      row[name] = value;
    }
    return row as RowOf<C>;
  }
}
