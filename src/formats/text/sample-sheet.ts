import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { DataError, quoted } from '../../errors.js';
import { findColumn, parseTable } from './table.js';

/** A row of a sample sheet, with absolute paths. */
export interface SampleRow {
  sample: string;
  bam: string;
  index?: string;
  regions?: string;
}

const TITLES = {
  sample: /^sample(name|id)?$/,
  bam: /^(bam|cram|sam)(file|path)?$/,
  index: /^(index|bai|csi|bamindex)$/,
  regions: /^(regions|bed|amplicons)$/,
};

/** Parses and checks a sample sheet, reporting every faulty row at once. Relative paths are tried in each of `folders`. */
export function parseSampleSheet(text: string, file: string, folders: readonly string[]): SampleRow[] {
  const isHeader = (fields: string[]): boolean =>
    findColumn(fields, TITLES.sample) >= 0 && findColumn(fields, TITLES.bam) >= 0;
  const { rows } = parseTable(text, file, isHeader);
  const headerAt = rows.findIndex(({ fields }) => isHeader(fields));
  if (headerAt < 0) throw new DataError(`${file} has no header row. Start it with: sample,bam,index,regions`);
  const header = rows[headerAt].fields;

  const faults: string[] = [];
  const seen = new Map<string, number>();
  const samples = rows.slice(headerAt + 1).map(({ line, fields }) => {
    const fault = (cause: string): void => void faults.push(`${file}, line ${line}: ${cause}.`);
    const field = (title: keyof typeof TITLES): string => fields[findColumn(header, TITLES[title])] ?? '';
    const path = (title: keyof typeof TITLES): string | undefined => {
      if (field(title) === '') return undefined;
      const found = folders.map((folder) => resolve(folder, field(title))).find(isFile);
      if (!found) fault(`the ${title} file ${JSON.stringify(field(title))} does not exist. Correct the path`);
      return found;
    };
    const sample = field('sample');
    if (fields.length > header.length) fault('it has more columns than the header. Quote a value that holds a comma');
    if (sample === '' || field('bam') === '') fault('the sample name or the BAM is missing. Fill both in');
    else if (seen.has(sample))
      fault(`the sample ${quoted(sample)} is repeated from line ${seen.get(sample)}. Rename one`);
    seen.set(sample, line);
    return { sample, bam: path('bam') ?? '', index: path('index'), regions: path('regions') };
  });
  if (faults.length > 0) throw new DataError(faults.join('\n'));
  if (samples.length === 0) throw new DataError(`${file} lists no sample. Add a row for each below the header.`);
  return samples;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
