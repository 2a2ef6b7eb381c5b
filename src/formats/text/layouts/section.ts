// What every layout of a panel is read from, and what it gives.
import type { DataError } from '../../../base/errors.js';
import { quoted } from '../../../base/text.js';
import { MessageLog } from '../../../messages/message.js';
import type { Interval } from '../../coordinates.js';
import { lineError, type Row } from '../table.js';
import { looksNumeric, parseWholeNumber } from '../whole-number.js';
import type { BedColumns } from './columns.js';

export interface BedRow extends Interval {
  line: number;
  chrom: string;
  /** Empty where the file gives none. */
  name: string;
  strand?: '+' | '-';
  /** The part between the primers, where the file gives it. */
  insert?: Interval;
}

export type Purpose = 'regions' | 'positions';

/** The rows under one header, which share a layout. */
export interface Section {
  file: string;
  purpose: Purpose;
  isContig: (name: string) => boolean;
  messages: MessageLog;
  hasSamHeader: boolean;
  /** Empty where there is none. */
  header: readonly string[];
  columns: BedColumns;
  rows: Cells[];
}

/** Gives the regions of a section, or undefined if it has another layout. */
export type Layout = (section: Section) => BedRow[] | undefined;

/** Bases. Primers have 18 to 35 as a rule, and amplicons 70 or more. */
export const SHORTEST_PRIMER = 15;
/** The most that a BED row is taken for one. */
export const LONGEST_LISTED_PRIMER = 60;
export const hasPrimerSize = ({ start, end }: Interval): boolean =>
  end - start >= SHORTEST_PRIMER && end - start <= LONGEST_LISTED_PRIMER;
/** Converted DNA is too broken for longer products. */
export const LONGEST_AMPLICON = 2000;

/** The fields of one row, by column from 0. */
export class Cells {
  readonly line: number;
  readonly fields: readonly string[];

  constructor(
    { line, fields }: Row,
    private readonly delimiter: string,
    private readonly file: string,
  ) {
    this.line = line;
    this.fields = fields;
  }

  fault(cause: string): DataError {
    return lineError(this.file, this.line, cause);
  }

  /** Empty where the field is absent or a dot. */
  text(column: number): string {
    const field = this.fields[column] ?? '';
    return field === '.' ? '' : field;
  }

  isNumeric(column: number): boolean {
    return looksNumeric(this.text(column));
  }

  /** NaN unless the field is a whole number of 0 or more. */
  value(column: number): number {
    const value = parseWholeNumber(this.text(column), this.delimiter);
    return typeof value === 'string' ? NaN : value;
  }

  /** The same, where anything else is a fault. */
  number(column: number, what: string): number {
    const value = parseWholeNumber(this.fields[column] ?? '', this.delimiter);
    if (typeof value === 'string') throw this.fault(`the ${what} ${value}`);
    return value;
  }

  strand(column: number): BedRow['strand'] {
    const field = this.text(column);
    return field === '+' || field === '-' ? field : undefined;
  }

  /** The row's place and name, as written: the start may lie anywhere. */
  place({ chrom, start, end, name }: Pick<BedColumns, 'chrom' | 'start' | 'end' | 'name'>): BedRow {
    const { fields, line } = this;
    if (fields.length < 3)
      throw this.fault(`${quoted(fields.join(' '))} has too few columns. Give chrom, start and end`);
    if (!fields[chrom]) throw this.fault('the contig is missing. Fill it in');
    return {
      line,
      chrom: fields[chrom],
      start: this.number(start, 'start'),
      end: this.number(end, 'end'),
      name: this.text(name),
    };
  }

  /** The same, 0-based and with at least one base, from a file whose first base is `origin`. */
  region(columns: Parameters<Cells['place']>[0], origin: 0 | 1 = 0): BedRow {
    const row = this.place(columns);
    if (row.start < origin) throw this.fault('the start is 0, but this layout counts from 1. Correct it');
    if (row.start - origin >= row.end) {
      throw this.fault(
        `the start (${row.start}) is not before the end (${row.end}). Give the lower coordinate first, on either strand`,
      );
    }
    return { ...row, start: row.start - origin };
  }
}
