// The one reader of tables that people make: BED files, count tables and sample sheets.
import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { grouped } from '../../base/text.js';

export interface Row {
  /** 1-based. */
  line: number;
  /** Unquoted and trimmed, without empty ones at the end. */
  fields: string[];
}

export interface TextTable {
  delimiter: string;
  /** Every line with content, other than comments. */
  rows: Row[];
  /** Lines that start with `#`, without it: some are headers. */
  comments: Row[];
}

/** In order of preference; a space stands for any run of white space. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
const SAMPLED_LINES = 200;

export function lineError(name: string, line: number, cause: string): DataError {
  return new DataError(`${name}, line ${grouped(line)}: ${cause}.`);
}

/** The value of the quoted field that opens at `at`, and the offset behind its closing quote. */
function quotedField(line: string, at: number): { value: string; end: number } | undefined {
  let close = line.indexOf('"', at + 1);
  while (close >= 0 && line[close + 1] === '"') close = line.indexOf('"', close + 2);
  return close < 0 ? undefined : { value: line.slice(at + 1, close).replaceAll('""', '"'), end: close + 1 };
}

/** Splits a line as RFC 4180 does; undefined if a quote is left open. */
export function splitFields(text: string, delimiter: string): string[] | undefined {
  const line = delimiter === ' ' ? text.replaceAll('\t', ' ').trim() : text;
  if (!line.includes('"')) return line.split(delimiter === ' ' ? / +/ : delimiter);
  const fields: string[] = [];
  for (let at = 0; at <= line.length;) {
    let start = at;
    while (line[start] === ' ') start++;
    const inQuotes =
      line[start] === '"' ? quotedField(line, start) : { value: '', end: delimiter === ' ' ? start : at };
    if (!inQuotes) return undefined;
    const found = line.indexOf(delimiter, inQuotes.end);
    const end = found < 0 ? line.length : found;
    fields.push(inQuotes.value + line.slice(inQuotes.end, end));
    at = end + 1;
  }
  return fields;
}

function cleanFields(line: string, delimiter: string): string[] | undefined {
  // ="0101" is how a spreadsheet is told to keep a value as text.
  const fields = splitFields(line, delimiter)?.map((field) => field.trim().replace(/^="(.*)"$/, '$1'));
  while (fields?.at(-1) === '') fields.pop();
  return fields;
}

/** The delimiter under which most lines look like rows of the table. */
function detectDelimiter(lines: readonly string[], fits: (fields: string[]) => boolean): string {
  const sample = lines.slice(0, SAMPLED_LINES);
  const scores = DELIMITERS.map((delimiter) => {
    const rows = sample.map((line) => cleanFields(line, delimiter) ?? []);
    // Where no line fits, the delimiter that splits lines at all gives the clearer message.
    return rows.filter(fits).length + (rows.some((fields) => fields.length > 1) ? 0.5 : 0);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/**
 * Splits text into rows. `fits` tells whether fields look like a row of the expected table, and `isContent` whether a
 * line that starts with `#` is one all the same.
 */
export function parseTable(
  text: string,
  name: string,
  fits: (fields: string[]) => boolean,
  isContent: (line: string) => boolean = () => false,
): TextTable {
  const lines = text.split(/\r*\n|\r/);
  const tooLong = lines.findIndex((line) => line.length > LIMITS.lineLength);
  if (tooLong >= 0) {
    throw lineError(
      name,
      tooLong + 1,
      `it is over the limit of ${grouped(LIMITS.lineLength)} characters. Check the path`,
    );
  }
  const declared = /^"?sep=(.)"?$/i.exec(lines[0])?.[1];
  if (declared) lines[0] = '';
  const isComment = (line: string): boolean => /^\s*"?#/.test(line) && !isContent(line);
  const content = lines.filter((line) => line.trim() !== '' && !isComment(line));
  const delimiter = declared ?? detectDelimiter(content, fits);

  const table: TextTable = { delimiter, rows: [], comments: [] };
  lines.forEach((source, index) => {
    const comment = isComment(source);
    const fields = cleanFields(comment ? source.replace(/#+\s?/, '') : source, delimiter);
    if (!fields && !comment) throw lineError(name, index + 1, 'a quote is not closed. Keep each row on one line');
    if (fields?.length) (comment ? table.comments : table.rows).push({ line: index + 1, fields });
  });
  return table;
}

/** The index of the first column whose title, less case, spaces and punctuation, matches; -1 if none does. */
export function findColumn(header: readonly string[], title: RegExp): number {
  return header.findIndex((field) => title.test(field.toLowerCase().replace(/[^a-z0-9]/g, '')));
}
