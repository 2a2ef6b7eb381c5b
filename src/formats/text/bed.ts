import { DataError, grouped, listed, quoted } from '../../errors.js';
import type { Messages } from '../../errors.js';
import { findColumn, lineError, parseTable } from './table.js';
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

type Columns = Record<'chrom' | 'start' | 'end' | 'name' | 'strand' | 'thickStart' | 'thickEnd', number>;

const STANDARD: Columns = { chrom: 0, start: 1, end: 2, name: 3, strand: 5, thickStart: 6, thickEnd: 7 };
const TITLES: Record<keyof Columns, RegExp> = {
  chrom: /^(chr|chrom|chromosome|contig|seqnames?|seqid)$/,
  start: /^(chrom|chr)?start(pos|position)?$/,
  end: /^(chrom|chr)?(end|stop)(pos|position)?$/,
  name: /^(name|id|(amplicon|region|target)(name|id)?)$/,
  strand: /^strand$/,
  thickStart: /^(thick|insert)start$/,
  thickEnd: /^(thick|insert)end$/,
};

/** A start and an end that both have thousands separators, in a file whose columns have the same separator. */
const SPLIT_THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+,[1-9]\d{0,2}(,\d{3})+(,|$)/;

const isAbsent = (field: string): boolean => field === '' || field === '.';

/** The columns that a header row names. Those it does not name keep their standard place, unless that is taken. */
function namedColumns(header: readonly string[]): Columns | undefined {
  const keys = Object.keys(STANDARD) as (keyof Columns)[];
  const named = Object.fromEntries(keys.map((key) => [key, findColumn(header, TITLES[key])])) as Columns;
  if (named.chrom < 0 || named.start < 0 || named.end < 0) return undefined;
  const taken = new Set(Object.values(named));
  for (const key of keys) if (named[key] < 0 && !taken.has(STANDARD[key])) named[key] = STANDARD[key];
  return named;
}

function parseRow({ line, fields }: Row, columns: Columns, file: string): BedRow {
  const fail = (cause: string): DataError => lineError(file, line, cause);
  const field = (index: number): string => fields[index] ?? '';
  const number = (index: number, what: string): number => {
    const value = parseWholeNumber(field(index));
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

  // methpat's amplicon file: chrom, start, end, name, size, and the lengths of the two primers.
  if (columns.strand === STANDARD.strand && looksNumeric(field(5)) && fields.length === 7) {
    row.insert = { start: start + number(5, 'forward primer length'), end: end - number(6, 'reverse primer length') };
    if (row.insert.start >= row.insert.end) throw fail('the primers cover the whole amplicon. Check their lengths');
    return row;
  }
  const strand = field(columns.strand);
  if (strand === '+' || strand === '-') row.strand = strand;
  const thick = [field(columns.thickStart), field(columns.thickEnd)];
  if (thick.every(isAbsent)) return row;
  if (!thick.some(looksNumeric)) {
    throw fail(
      `columns 7 and 8 hold ${quoted(thick.join(' '))}, not the insert's start and end. Correct or remove them`,
    );
  }
  const insert = {
    start: number(columns.thickStart, 'thickStart'),
    end: isAbsent(thick[1]) ? end : number(columns.thickEnd, 'thickEnd'),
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

/** Parses a BED. `isContig` tells a malformed first row, which is an error, from a title, which is passed over. */
export function parseBed(
  text: string,
  file: string,
  isContig: (name: string) => boolean,
  messages: Messages,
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
    const isData = isContig(firstWord) || [columns.start, columns.end].some((at) => looksNumeric(fields[at] ?? ''));
    if (named) columns = named;
    else if (rows.length === 0 && !isData) titles.push(grouped(row.line));
    else rows.push(parseRow(row, columns, file));
  }
  if (rows.length === 0) throw new DataError(`${file} holds no region. Give one a line: chrom, start, end and a name.`);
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
