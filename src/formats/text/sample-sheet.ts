import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { DataError } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { MISSING_CELL, columnNamed, type Sheet, type SheetRow } from '../../base/sheet.js';
import { quoted } from '../../base/text.js';
import { MessageLog } from '../../messages/message.js';
import { warnOfMissingNames } from './cell.js';
import { readText } from './decode.js';
import { findColumn, parseTable, type Row } from './table.js';

export interface SampleRow extends SheetRow {
  /** Its lanes. */
  bams: string[];
  /** Only of a single file. */
  index?: string;
  regions?: string;
}

export interface SampleSheet extends Sheet {
  rows: SampleRow[];
}

const TITLES = {
  sample: /^sample(name|id)?$/,
  bam: /^(bam|cram|sam)(file|path)?$/,
  index: /^(index|bai|csi|bamindex)$/,
  regions: /^(regions?|bed|amplicons)(file|path)?$/,
};

/** What is asked of a sheet's paths. A relative one is tried in each of `folders`; with none, no file is looked for. */
export interface WantedReads {
  folders?: readonly string[];
}

/** The absolute path of the file that a row names. */
function locate(title: string, path: string, folders: readonly string[], fault: (cause: string) => void): string {
  const subject = `the ${title} file ${JSON.stringify(path)}`;
  const found = folders.map((folder) => resolve(folder, path)).filter(isFile);
  const other = found.find((candidate) => realpathSync(candidate) !== realpathSync(found[0]));
  if (found.length === 0) fault(`${subject} does not exist. Correct the path`);
  if (other) fault(`${subject} could be ${found[0]} or ${other}. Give the full path`);
  return found[0];
}

/** One row from all of a sample's. A cell need be filled in only one of them. */
function joinLanes(lanes: readonly SampleRow[], { file, titles, conflicts }: SampleSheet, faults: string[]): SampleRow {
  const [first] = lanes;
  if (lanes.length === 1) return first;
  const agreed = (title: string, cellOf: (row: SampleRow) => string, disagree: (fault: string) => void): string => {
    const [known, ...more] = lanes.filter((row) => !MISSING_CELL.test(cellOf(row)));
    const other = more.find((row) => cellOf(row) !== cellOf(known));
    if (!other) return cellOf(known ?? first);
    disagree(
      `${file}, line ${other.line}: ${quoted(first.sample)} has the ${title} ${quoted(cellOf(other))}, but ` +
        `${quoted(cellOf(known))} in line ${known.line}. Rows of one sample are its lanes: make them agree.`,
    );
    return '';
  };
  const bams = lanes.flatMap((row) => row.bams);
  lanes.forEach(({ line }, at) => {
    const earlier = lanes[bams.indexOf(bams[at])].line;
    if (bams[at] && earlier < line)
      faults.push(
        `${file}, line ${line}: ${quoted(first.sample)} has this file in line ${earlier} too. Remove one row.`,
      );
  });
  const regions = agreed(
    'regions',
    (row) => row.regions ?? '',
    (fault) => faults.push(fault),
  );
  const cells = titles.map((title, at) =>
    agreed(
      title,
      (row) => row.cells[at],
      (fault) => conflicts?.set(at, fault),
    ),
  );
  return { ...first, bams, index: undefined, regions: regions || undefined, cells };
}

/** Reads and checks a sample sheet, reporting every faulty row at once. Only with `reads` must it name alignment files. */
export async function readSheet(file: string, messages: MessageLog, reads?: WantedReads): Promise<SampleSheet> {
  const isHeader = (fields: string[]): boolean =>
    findColumn(fields, TITLES.sample) >= 0 && (reads ? findColumn(fields, TITLES.bam) >= 0 : fields.length > 1);
  const { rows, comments } = parseTable(await readText(file, messages), file, isHeader);
  const headerRow = [...rows, ...comments].find(({ fields }) => isHeader(fields));
  if (!headerRow)
    throw new DataError(`${file} has no header row. Start it with: sample,${reads ? 'bam,index,regions' : 'group'}`);
  const header = headerRow.fields;
  const own = Object.values(TITLES).map((title) => findColumn(header, title));
  const others = [...header.keys()].filter((at) => !own.includes(at) && header[at] !== '');
  const isBelow = ({ line }: Row): boolean => line > headerRow.line;
  for (const { line, fields } of reads ? comments.filter(isBelow) : []) {
    const bam = fields[own[1]] ?? '';
    if (fields.length < 2 || !/^\S+$|\.(bam|cram|sam)\b/i.test(bam)) continue;
    messages.add('row_commented_out', { file, line, bam });
  }

  const faults: string[] = [];
  const lanes = rows.filter(isBelow).map(({ line, fields }): SampleRow => {
    const fault = (cause: string): void => void faults.push(`${file}, line ${line}: ${cause}.`);
    const [sample, ...paths] = own.map((at) => fields[at] ?? '');
    if (fields.length > header.length) fault('it has more columns than the header. Quote a value that holds a comma');
    if (reads && (sample === '' || paths[0] === '')) fault('the sample name or the BAM is missing. Fill both in');
    else if (sample === '') fault('the sample name is missing. Fill it in');
    const [bam = '', index, regions] = paths.map((path, at) =>
      path !== '' && reads?.folders
        ? locate(Object.keys(TITLES)[at + 1], path, reads.folders, fault)
        : path || undefined,
    );
    return { line, sample, bams: [bam], index, regions, cells: others.map((at) => fields[at] ?? '') };
  });
  const sheet: SampleSheet = { file, titles: others.map((at) => header[at]), rows: [], conflicts: new Map() };
  const bySample = groupBy(lanes, ({ sample }) => sample);
  bySample.delete('');
  for (const own of bySample.values()) sheet.rows.push(joinLanes(own, sheet, reads ? faults : []));
  const twoGroups = sheet.conflicts?.get(columnNamed(sheet, 'group'));
  if (twoGroups !== undefined) faults.push(twoGroups);
  if (faults.length > 0) throw new DataError(faults.join('\n'));
  if (lanes.length === 0) throw new DataError(`${file} lists no sample. Add a row for each below the header.`);
  if (!reads) return sheet;
  warnOfMissingNames('sample', bySample.keys(), messages);
  const samples = sheet.rows.filter(({ bams }) => bams.length > 1).map(({ sample }) => sample);
  if (samples.length > 0) messages.add('lanes', { samples });
  return sheet;
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
