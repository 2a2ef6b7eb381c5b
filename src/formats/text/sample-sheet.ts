import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { DataError, quoted } from '../../errors.js';
import type { Messages } from '../../errors.js';
import { warnOfMissingNames } from './cell.js';
import { findColumn, parseTable } from './table.js';
import type { Row } from './table.js';

export interface SampleRow {
  /** 1-based. */
  line: number;
  sample: string;
  bam: string;
  index?: string;
  regions?: string;
}

export const SHEET_TITLES = {
  sample: /^sample(name|id)?$/,
  bam: /^(bam|cram|sam)(file|path)?$/,
  index: /^(index|bai|csi|bamindex)$/,
  regions: /^(regions?|bed|amplicons)(file|path)?$/,
};

/**
 * Parses and checks a sample sheet, reporting every faulty row at once. Paths are made absolute, a relative one being
 * tried in each of `folders`. Without `folders` they stay as written, and no file is looked for.
 */
export function parseSampleSheet(
  text: string,
  file: string,
  messages: Messages,
  folders?: readonly string[],
): SampleRow[] {
  const isHeader = (fields: string[]): boolean =>
    findColumn(fields, SHEET_TITLES.sample) >= 0 && findColumn(fields, SHEET_TITLES.bam) >= 0;
  const { rows, comments } = parseTable(text, file, isHeader);
  const headerRow = [...rows, ...comments].find(({ fields }) => isHeader(fields));
  if (!headerRow) throw new DataError(`${file} has no header row. Start it with: sample,bam,index,regions`);
  const header = headerRow.fields;
  const isBelow = ({ line }: Row): boolean => line > headerRow.line;
  for (const { line, fields } of comments.filter(isBelow)) {
    const bam = fields[findColumn(header, SHEET_TITLES.bam)] ?? '';
    if (fields.length < 2 || !/^\S+$|\.(bam|cram|sam)\b/i.test(bam)) continue;
    messages.warn(
      `${file}, line ${line} starts with #, so it is a comment and ${quoted(bam)} is left out. ` +
        'If it is a sample, rename it or put another column first.',
    );
  }

  const faults: string[] = [];
  const seen = new Map<string, number>();
  const samples = rows.filter(isBelow).map(({ line, fields }) => {
    const fault = (cause: string): void => void faults.push(`${file}, line ${line}: ${cause}.`);
    const field = (title: keyof typeof SHEET_TITLES): string => fields[findColumn(header, SHEET_TITLES[title])] ?? '';
    const path = (title: keyof typeof SHEET_TITLES): string | undefined => {
      if (field(title) === '') return undefined;
      if (!folders) return field(title);
      const subject = `the ${title} file ${JSON.stringify(field(title))}`;
      const found = folders.map((folder) => resolve(folder, field(title))).filter(isFile);
      const other = found.find((candidate) => realpathSync(candidate) !== realpathSync(found[0]));
      if (found.length === 0) fault(`${subject} does not exist. Correct the path`);
      if (other) fault(`${subject} could be ${found[0]} or ${other}. Give the full path`);
      return found[0];
    };
    const sample = field('sample');
    if (fields.length > header.length) fault('it has more columns than the header. Quote a value that holds a comma');
    if (sample === '' || field('bam') === '') fault('the sample name or the BAM is missing. Fill both in');
    else if (seen.has(sample))
      fault(`the sample ${quoted(sample)} is repeated from line ${seen.get(sample)}. Rename one`);
    seen.set(sample, line);
    return { line, sample, bam: path('bam') ?? '', index: path('index'), regions: path('regions') };
  });
  if (faults.length > 0) throw new DataError(faults.join('\n'));
  if (samples.length === 0) throw new DataError(`${file} lists no sample. Add a row for each below the header.`);
  warnOfMissingNames('sample', seen.keys(), messages);
  return samples;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
