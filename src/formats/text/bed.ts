import { DataError, grouped, listed, quoted } from '../../errors.js';
import type { Messages } from '../../errors.js';
import { BED3, METHPAT, STANDARD, namedColumns } from './bed-columns.js';
import type { Columns } from './bed-columns.js';
import { lineError, parseTable } from './table.js';
import type { Row } from './table.js';
import { looksNumeric, parseWholeNumber } from './whole-number.js';

export interface BedRow {
  line: number;
  chrom: string;
  start: number;
  end: number;
  /** Empty where the file gives none. */
  name: string;
  strand?: '+' | '-';
  /** The part between the primers, where the file gives it. */
  insert?: { start: number; end: number };
}

/** A start and an end that both have thousands separators, in a file whose columns have the same separator. */
const SPLIT_THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+,[1-9]\d{0,2}(,\d{3})+(,|$)/;

const isAbsent = (field: string): boolean => field === '' || field === '.';

function parseRow(
  { line, fields }: Row,
  columns: Columns,
  delimiter: string,
  file: string,
  messages: Messages,
): BedRow {
  const fail = (cause: string): DataError => lineError(file, line, cause);
  const field = (index: number): string => fields[index] ?? '';
  const number = (index: number, what: string): number => {
    const value = parseWholeNumber(field(index), delimiter);
    if (typeof value === 'string') throw fail(`the ${what} ${value}`);
    return value;
  };
  if (fields.length < 3) throw fail(`${quoted(fields.join(' '))} has too few columns. Give chrom, start and end`);
  const chrom = field(columns.chrom);
  if (chrom === '') throw fail('the contig is missing. Fill it in');
  const [start, end] = [number(columns.start, 'start'), number(columns.end, 'end')];
  if (start >= end) {
    throw fail(
      `the start (${start}) is not before the end (${end}). Give the lower coordinate first, on either strand`,
    );
  }
  const name = isAbsent(field(columns.name)) ? '' : field(columns.name);
  const row: BedRow = { line, chrom, start, end, name };

  const strand = field(columns.strand);
  if (strand === '+' || strand === '-') row.strand = strand;
  const given = (...indexes: number[]): boolean => {
    const values = indexes.map(field);
    if (!values.every(isAbsent) && !values.some(looksNumeric)) {
      messages.notice(`${file}: column ${indexes[0] + 1} holds text, so it was not used to mask primers.`);
    }
    return values.some(looksNumeric);
  };
  if (!given(columns.thickStart, columns.thickEnd)) {
    if (!given(columns.leftPrimer, columns.rightPrimer)) return row;
    messages.notice(
      `${file}: columns ${columns.leftPrimer + 1} and ${columns.rightPrimer + 1} were taken for primer lengths.`,
    );
    row.insert = {
      start: start + number(columns.leftPrimer, 'forward primer length'),
      end: end - number(columns.rightPrimer, 'reverse primer length'),
    };
    if (row.insert.start >= row.insert.end) throw fail('the primers cover the whole amplicon. Check their lengths');
    return row;
  }
  const insert = {
    start: number(columns.thickStart, 'thickStart'),
    end: isAbsent(field(columns.thickEnd)) ? end : number(columns.thickEnd, 'thickEnd'),
  };
  if (insert.start === insert.end) return row;
  if (insert.start < start || insert.end > end || insert.start > insert.end) {
    throw fail(
      `thickStart..thickEnd (${insert.start}..${insert.end}) does not lie inside the region. ` +
        'Give the insert between the primers there, or remove these columns',
    );
  }
  return { ...row, insert };
}

/**
 * Parses a BED. `isContig` tells a malformed first row, which is an error, from a title, which is passed over. Of a list
 * of `positions`, which may be empty, only the coordinates are read.
 */
export function parseBed(
  text: string,
  file: string,
  isContig: (name: string) => boolean,
  messages: Messages,
  kind: 'regions' | 'positions' = 'regions',
): BedRow[] {
  const hasCoordinates = (fields: string[]): boolean =>
    fields.length >= 3 &&
    fields.some((field, index) => index > 0 && looksNumeric(field) && looksNumeric(fields[index + 1] ?? ''));
  const table = parseTable(text, file, (fields) => hasCoordinates(fields) || namedColumns(fields) !== undefined);
  const rows: BedRow[] = [];
  const titles: string[] = [];
  const firstLine = table.rows[0]?.line ?? 0;
  const commentHeader = table.comments.findLast(({ line, fields }) => line < firstLine && namedColumns(fields));
  let columns = (commentHeader && namedColumns(commentHeader.fields)) ?? STANDARD;
  const columnsOf = (fields: readonly string[]): Columns => {
    if (kind === 'positions') return { ...BED3, chrom: columns.chrom, start: columns.start, end: columns.end };
    return columns === STANDARD && fields.length === 7 && looksNumeric(fields[METHPAT.leftPrimer]) ? METHPAT : columns;
  };
  for (const row of table.rows) {
    const { fields } = row;
    const firstWord = (fields[columns.chrom] ?? '').split(/[\s,;:]/, 1)[0];
    if (/^(track|browser)$/.test(firstWord) && !isContig(firstWord)) continue;
    if (table.delimiter === ',' && SPLIT_THOUSANDS.test(fields.slice(1, 8).join(','))) {
      throw lineError(
        file,
        row.line,
        'commas separate both columns and thousands. Write the coordinates with digits only',
      );
    }
    const named = hasCoordinates(fields) ? undefined : namedColumns(fields);
    const isData = isContig(firstWord) || [columns.start, columns.end].every((at) => looksNumeric(fields[at] ?? ''));
    if (named) columns = named;
    else if (rows.length === 0 && !isData) titles.push(grouped(row.line));
    else rows.push(parseRow(row, columnsOf(fields), table.delimiter, file, messages));
  }
  if (rows.length === 0 && (kind === 'regions' || titles.length > 0))
    throw new DataError(`${file} holds no region. Give one a line: chrom, start, end and a name.`);
  if (titles.length > 0) messages.notice(`${file}: line ${listed(titles)} was taken for a title and passed over.`);
  return rows;
}

/** Names the rows that have no name by their coordinates, and numbers repeated names. */
export function withUniqueNames(rows: readonly BedRow[], file: string, messages: Messages): BedRow[] {
  const given = new Set(rows.map(({ name }) => name));
  const uses = new Map<string, number>();
  const changes: string[] = [];
  const named = rows.map((row) => {
    const base = row.name || `${row.chrom}:${row.start}-${row.end}`;
    let use = uses.get(base) ?? 0;
    let name: string;
    do name = ++use === 1 ? base : `${base}_${use}`;
    while ((use > 1 || row.name === '') && given.has(name));
    uses.set(base, use);
    given.add(name);
    if (name !== row.name) changes.push(`${name} (line ${row.line})`);
    return { ...row, name };
  });
  if (changes.length > 0)
    messages.notice(`${file}: regions with no name or a repeated one were named ${listed(changes)}.`);
  return named;
}
