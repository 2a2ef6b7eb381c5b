// What a sample sheet says of its samples besides their files: groups, pairs, covariates and notes.
import { DataError, quoted } from '../../errors.js';
import { SHEET_TITLES } from './sample-sheet.js';
import { findColumn, lineError, parseTable } from './table.js';

export interface Annotations {
  file: string;
  /** Of the columns other than the sample's name and paths. */
  titles: string[];
  rows: { line: number; sample: string; cells: string[] }[];
}

export const MISSING_CELL = /^(|NA|#?N\/A|n\/a|NaN|nan)$/;

/** −1 if there is none. Case counts only between columns that differ in nothing else. */
export function columnNamed({ titles }: Annotations, title: string): number {
  const exact = titles.indexOf(title);
  return exact >= 0 ? exact : titles.findIndex((other) => other.toLowerCase() === title.toLowerCase());
}

/** By sample, the group of each that has one. */
export function groupsIn({ rows }: Annotations, column: number): Map<string, string> {
  return new Map(
    rows.flatMap(({ sample, cells }) => (MISSING_CELL.test(cells[column] ?? '') ? [] : [[sample, cells[column]]])),
  );
}

export function parseAnnotations(text: string, file: string): Annotations {
  const isHeader = (fields: string[]): boolean => fields.length > 1 && findColumn(fields, SHEET_TITLES.sample) >= 0;
  const { rows, comments } = parseTable(text, file, isHeader);
  const header = [...rows, ...comments].find(({ fields }) => isHeader(fields));
  if (!header) throw new DataError(`${file} has no header row. Start it with: sample,group`);
  const [name, ...paths] = Object.values(SHEET_TITLES).map((title) => findColumn(header.fields, title));
  const columns = [...header.fields.keys()].filter(
    (at) => at !== name && !paths.includes(at) && header.fields[at] !== '',
  );
  const titles = columns.map((at) => header.fields[at]);

  const seen = new Map<string, number>();
  const samples = rows
    .filter(({ line }) => line > header.line)
    .map(({ line, fields }) => {
      const sample = fields[name] ?? '';
      if (fields.length > header.fields.length)
        throw lineError(file, line, 'it has more columns than the header. Quote a value that holds a comma');
      if (sample === '') throw lineError(file, line, 'the sample name is missing. Fill it in');
      if (seen.has(sample))
        throw lineError(
          file,
          line,
          `the sample ${quoted(sample)} is repeated from line ${seen.get(sample)}. Rename one`,
        );
      seen.set(sample, line);
      return { line, sample, cells: columns.map((at) => fields[at] ?? '') };
    });
  return { file, titles, rows: samples };
}
