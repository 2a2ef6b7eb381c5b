// Regions, or positions, from any of the layouts in which panels are written.
import { DataError } from '../../base/errors.js';
import { MessageLog } from '../../messages/message.js';
import { refuseKinds } from '../file-kind.js';
import { warnOfMissingNames } from './cell.js';
import { STANDARD, namedColumns, primerPairColumns } from './layouts/columns.js';
import { manifestIn } from './layouts/manifest.js';
import { readSection } from './layouts/recognise.js';
import { Cells, type BedRow, type Purpose, type Section } from './layouts/section.js';
import { lineError, parseTable } from './table.js';
import { looksNumeric } from './whole-number.js';

export type { BedRow };

/** A start and an end that both have thousands separators, in a file whose columns have the same separator. */
const SPLIT_THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+,[1-9]\d{0,2}(,\d{3})+(,|$)/;
const SAM_HEADER_LINE = /^@(HD|SQ|RG|PG|CO)\b.*/gm;

const hasCoordinates = (fields: readonly string[]): boolean =>
  fields.length >= 3 &&
  fields.some((field, index) => index > 0 && looksNumeric(field) && looksNumeric(fields[index + 1] ?? ''));

const isHeader = (fields: readonly string[]): boolean =>
  !hasCoordinates(fields) && (namedColumns(fields) ?? primerPairColumns(fields)) !== undefined;

function parseRows(
  text: string,
  file: string,
  isContig: (name: string) => boolean,
  messages: MessageLog,
  purpose: Purpose,
): BedRow[] {
  refuseKinds(text, file, ['VCF', 'GFF'], 'a BED');
  const body = text.replace(SAM_HEADER_LINE, '');
  const table = parseTable(body, file, (fields) => hasCoordinates(fields) || isHeader(fields));
  const sectionUnder = (header: readonly string[] = []): Section => ({
    file,
    purpose,
    isContig,
    messages,
    hasSamHeader: body !== text,
    header,
    columns: namedColumns(header) ?? STANDARD,
    rows: [],
  });
  const firstLine = table.rows[0]?.line ?? 0;
  let section = sectionUnder(
    table.comments.findLast(({ line, fields }) => line < firstLine && isHeader(fields))?.fields,
  );
  const sections = [section];
  const titles: number[] = [];
  let hasData = false;
  for (const row of table.rows) {
    const { fields } = row;
    const { chrom, start, end } = section.columns;
    const firstWord = (fields[chrom] ?? '').split(/[\s,;:]/, 1)[0];
    if (/^(track|browser)$/.test(firstWord) && !isContig(firstWord)) continue;
    const isPrimerTable = section.header.length > 0 && section.columns === STANDARD;
    if (table.delimiter === ',' && !isPrimerTable && SPLIT_THOUSANDS.test(fields.slice(1, 8).join(','))) {
      throw lineError(
        file,
        row.line,
        'commas separate both columns and thousands. Write the coordinates with digits only',
      );
    }
    if (isHeader(fields)) {
      sections.push((section = sectionUnder(fields)));
      continue;
    }
    hasData ||= isContig(firstWord) || [start, end].every((at) => looksNumeric(fields[at] ?? '')) || isPrimerTable;
    if (hasData) section.rows.push(new Cells(row, table.delimiter, file));
    else titles.push(row.line);
  }
  if (!hasData && (purpose === 'regions' || titles.length > 0))
    throw new DataError(`${file} holds no region. Give one a line: chrom, start, end and a name.`);
  if (titles.length > 0) messages.add('title_skipped', { file, lines: titles });
  return sections.filter(({ rows }) => rows.length > 0).flatMap(readSection);
}

/**
 * Parses a BED or another layout of a panel. `isContig` tells a malformed first row, which is an error, from a title,
 * which is passed over. Of a list of `positions`, which may be empty, only the coordinates are read.
 */
export function parseBed(
  text: string,
  file: string,
  isContig: (name: string) => boolean,
  messages: MessageLog,
  purpose: Purpose = 'regions',
): BedRow[] {
  const manifest = manifestIn(text, file);
  try {
    const rows = parseRows(text, file, isContig, messages, purpose);
    if (manifest?.command) messages.add('manifest_as_bed', { file, command: manifest.command });
    return rows;
  } catch (error) {
    throw manifest && error instanceof DataError ? manifest.refusal : error;
  }
}

/** Names the rows that have no name by their coordinates, and numbers repeated names. */
export function withUniqueNames(rows: readonly BedRow[], file: string, messages: MessageLog): BedRow[] {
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
  if (changes.length > 0) messages.add('regions_named', { file, regions: changes });
  warnOfMissingNames('region', given, messages);
  return named;
}
