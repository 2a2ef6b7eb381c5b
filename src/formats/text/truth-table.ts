import { DataError } from '../../base/errors.js';
import { SUM_TOLERANCE } from '../../base/limits.js';
import { quoted } from '../../base/text.js';
import { unescapeCell } from './cell.js';
import { PATTERN_TITLE, REGION_TITLE, parsePattern } from './count-table.js';
import { findColumn, lineError, parseTable } from './table.js';

/** A region's true distribution. The name is undefined where the table has no region column. */
export interface TruthGroup {
  region?: string;
  patterns: { pattern: string; frequency: number }[];
}

const FREQUENCY_TITLE = /^(true)?(frequency|freq|theta)$|^(true|truth)$/;

/** Parses a table with the columns pattern and frequency, and optionally region. */
export function parseTruthTable(text: string, file: string): TruthGroup[] {
  const isHeader = (fields: string[]): boolean =>
    [PATTERN_TITLE, FREQUENCY_TITLE].every((title) => findColumn(fields, title) >= 0);
  const { rows } = parseTable(text, file, isHeader);
  const headerAt = rows.findIndex(({ fields }) => isHeader(fields));
  if (headerAt < 0 || headerAt === rows.length - 1) {
    throw new DataError(
      `${file} holds no true distribution. Give the columns pattern and frequency, under those titles.`,
    );
  }
  const header = rows[headerAt].fields;
  const [patternAt, frequencyAt, regionAt] = [PATTERN_TITLE, FREQUENCY_TITLE, REGION_TITLE].map((title) =>
    findColumn(header, title),
  );

  const groups = new Map<string | undefined, Map<string, number>>();
  for (const { line, fields } of rows.slice(headerAt + 1)) {
    const fail = (cause: string): DataError => lineError(file, line, cause);
    const pattern = parsePattern(fields[patternAt] ?? '', fail);
    const field = fields[frequencyAt] ?? '';
    const frequency = Number(field.replace(',', '.').replace(/\s*%$/, 'e-2') || NaN);
    if (!(frequency >= 0 && frequency <= 1))
      throw fail(`the frequency ${quoted(field)} is not from 0 to 1. Correct it`);
    const region = regionAt < 0 ? undefined : unescapeCell(fields[regionAt] ?? '');
    const group = groups.get(region) ?? new Map<string, number>();
    const [first = pattern] = group.keys();
    if (pattern.includes('-') || pattern.length !== first.length) {
      throw fail(
        `the pattern must have a 0 or 1 for each of ${first.length} sites. Start it with "m" to keep its zeros`,
      );
    }
    groups.set(region, group.set(pattern, (group.get(pattern) ?? 0) + frequency));
  }
  return Array.from(groups, ([region, group]) => {
    const total = [...group.values()].reduce((sum, frequency) => sum + frequency, 0);
    if (Math.abs(total - 1) > SUM_TOLERANCE) {
      throw new DataError(
        `${file}: the frequencies of ${region ?? 'the region'} sum to ${total.toFixed(3)}, not 1. Correct them.`,
      );
    }
    return {
      region,
      patterns: Array.from(group, ([pattern, frequency]) => ({ pattern, frequency: frequency / total })),
    };
  });
}
