import { DataError } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import { grouped, quoted } from '../../base/text.js';
import { MessageLog } from '../../messages/message.js';
import { unescapeCell } from './cell.js';
import { findColumn, lineError, parseTable, type Row } from './table.js';
import { looksNumeric, parseWholeNumber } from './whole-number.js';

/** The counts of one region in one sample. Either name is undefined where the table does not give it. */
export interface CountGroup {
  sample?: string;
  region?: string;
  sites: number;
  /** By pattern, without a leading `m`. */
  counts: Map<string, number>;
}

interface Layout {
  pattern: number;
  sample: number;
  region: number;
  /** One column of counts, or one for each sample. */
  counts: { column: number; sample?: string }[];
  /** Other columns before the pattern, which may tell loci apart. */
  labels: number[];
  titles: string[];
}

const PATTERN = /^'?m?([01-]+)$/i;
export const PATTERN_TITLE = /^(m|methylation|methyl)?patterns?$|^epialleles?$/;
export const REGION_TITLE = /^(region|amplicon|locus|gene|target)(name|id)?$/;
const COUNT_TITLE = /^(read|frequency)?counts?$/;
/** Titles that name no sample when they head the only column of counts. Among several, they could. */
const LONE_COUNT_TITLE = /^(n|reads|fragments|freq|frequency)$/;
/** methpat gives the first and last CpG that each pattern calls, which differ within an amplicon. */
const CALLED_SPAN_TITLE = /^baseposition(startcpgstart|endcpgend)$/;
const KEEP_ZEROS = 'Start each pattern with "m", or format the column as text, and export the table again';

const isDataRow = (fields: string[]): boolean =>
  fields.some((field, index) => PATTERN.test(field) && fields.some((other, at) => at !== index && looksNumeric(other)));

/** In a table of ours, a line may start with a name such as `#1`. */
const isNamedRow = (line: string): boolean => /^#[^\t]*\t[^\t]+\tm[01-]+\t\d+$/.test(line);

function layoutOf(header: Row | undefined, first: Row, file: string): Layout {
  // R's write.table gives row names no title. They are numbers from 1, or the patterns themselves.
  const [rowName, next = ''] = first.fields;
  const isShort = header?.fields.length === first.fields.length - 1;
  const hasRowNames =
    isShort &&
    (findColumn(header.fields, PATTERN_TITLE) < 0 || next[0] === 'm' || (rowName === '1' && /^[01-]{2,}$/.test(next)));
  const titles = header ? [...(hasRowNames ? [''] : []), ...header.fields] : first.fields.map(() => '');
  const sample = findColumn(titles, /^sample(name|id)?$/);
  const region = findColumn(titles, REGION_TITLE);
  const count = findColumn(titles, COUNT_TITLE);
  let pattern = findColumn(titles, PATTERN_TITLE);
  if (pattern < 0) pattern = first.fields.findIndex((field) => /^m[01-]+$/.test(field));
  if (pattern < 0) pattern = titles.findIndex((_, column) => ![sample, region, count].includes(column));
  const isLabel = (title: string): boolean =>
    title !== '' && (region < 0 || findColumn([title], CALLED_SPAN_TITLE) < 0);
  const labels = [...titles.keys()].filter(
    (column) => column < pattern && isLabel(titles[column]) && ![sample, region, count].includes(column),
  );
  const layout = { pattern, sample, region, labels, titles };
  if (count >= 0) return { ...layout, counts: [{ column: count }] };

  const columns = [...titles.keys()].filter((column) => column > pattern && column !== sample && column !== region);
  if (columns.length === 0 || (sample >= 0 && columns.length > 1) || (!header && pattern > 0)) {
    throw lineError(file, (header ?? first).line, 'the columns are unclear. Title them "pattern" and "count"');
  }
  if (columns.length === 1 && (!header || sample >= 0 || findColumn(titles, LONE_COUNT_TITLE) === columns[0]))
    return { ...layout, counts: [{ column: columns[0] }] };
  const counts = columns.map((column, index) => ({ column, sample: titles[column] || `sample${index + 1}` }));
  if (new Set(counts.map((entry) => entry.sample)).size < counts.length) {
    throw lineError(file, (header ?? first).line, 'two columns have the same title. Give each sample its own');
  }
  return { ...layout, counts };
}

export function parsePattern(field: string, fail: (cause: string) => DataError): string {
  const pattern = PATTERN.exec(field)?.[1];
  if (pattern === undefined) {
    throw fail(
      /^\d.*[.,e]/i.test(field) && looksNumeric(field)
        ? `the pattern ${quoted(field)} has been turned into a number by a spreadsheet. ${KEEP_ZEROS}`
        : `${quoted(field)} is not a pattern. Write 1 for methylated, 0 for unmethylated and - for uncalled, as in m01-0`,
    );
  }
  if (pattern.length > LIMITS.patternSites) {
    throw fail(`the pattern is over the limit of ${grouped(LIMITS.patternSites)} sites. Split the region`);
  }
  return pattern;
}

/** Parses our counts.tsv, MPFE's table with a column for each sample, methpat's output, or bare patterns and counts. */
export function parseCountTable(text: string, file: string, messages: MessageLog): CountGroup[] {
  const isHeader = (fields: string[]): boolean => fields.length > 1 && findColumn(fields, PATTERN_TITLE) >= 0;
  const { rows, comments, delimiter } = parseTable(
    text,
    file,
    (fields) => isHeader(fields) || isDataRow(fields),
    isNamedRow,
  );
  const titled = rows.findIndex(({ fields }) => isHeader(fields));
  const looksLikeData = ({ fields }: Row): boolean => isDataRow(fields) || fields.slice(1).some(looksNumeric);
  const firstData = rows.findIndex(looksLikeData);
  const start = titled >= 0 && !rows.slice(0, titled).some(({ fields }) => isDataRow(fields)) ? titled + 1 : firstData;
  if (start < 0 || start >= rows.length) {
    throw new DataError(`${file} holds no counts. Give a pattern, such as m0110, and its count on each line.`);
  }
  const above = rows[start - 1] as Row | undefined;
  if (above && PATTERN.test(above.fields[0]))
    throw lineError(file, above.line, 'the count is not a number. Correct it');
  const header = above && above.fields.length > 1 ? above : comments.find(({ fields }) => isHeader(fields));
  const passed = rows.slice(0, start).filter((row) => row !== header);
  if (passed.length > 0) {
    messages.add('title_skipped', { file, lines: passed.map(({ line }) => line) });
  }
  const layout = layoutOf(header, rows[start], file);

  const groups = new Map<string, CountGroup & Row>();
  for (const { line, fields } of rows.slice(start)) {
    if (fields.join('\t') === header?.fields.join('\t')) continue;
    const fail = (cause: string): DataError => lineError(file, line, cause);
    if (fields.length > layout.titles.length) {
      throw fail(
        `it has ${fields.length} columns, not ${layout.titles.length}. Remove the extra ones and any comma in a number`,
      );
    }
    const name = (column: number): string | undefined => {
      if (column >= 0 && !fields[column]) throw fail('the sample or region is missing. Fill it in on every line');
      return column < 0 ? undefined : unescapeCell(fields[column]);
    };
    const pattern = parsePattern(fields[layout.pattern] ?? '', fail);
    for (const { column, sample = name(layout.sample) } of layout.counts) {
      const count = parseWholeNumber(fields[column] ?? '', delimiter);
      if (typeof count === 'string') throw fail(`the count ${count}`);
      const region = name(layout.region);
      const key = `${sample}\n${region}`;
      const group = groups.get(key) ?? {
        sample,
        region,
        sites: pattern.length,
        counts: new Map<string, number>(),
        line,
        fields,
      };
      groups.set(key, group);
      if (pattern.length !== group.sites) {
        const remedy = /^\d+$/.test(fields[layout.pattern])
          ? `A spreadsheet has probably removed leading zeros. ${KEEP_ZEROS}`
          : 'Write - for an uncalled site, and tell regions apart in a "region" column';
        throw fail(
          `the pattern's length is ${pattern.length}, but on line ${group.line} it is ${group.sites}. ${remedy}`,
        );
      }
      const label = layout.labels.find((column) => fields[column] !== group.fields[column]);
      if (label !== undefined) {
        messages.add('rows_added_up', { file, column: layout.titles[label] });
      }
      group.counts.set(pattern, (group.counts.get(pattern) ?? 0) + count);
    }
  }
  return [...groups.values()].map(({ sample, region, sites, counts }) => ({ sample, region, sites, counts }));
}
