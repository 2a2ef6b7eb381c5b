// The columns of a sample sheet that a design names, checked and read.
import { DataError } from '../base/errors.js';
import { MISSING_CELL, columnNamed, type Sheet } from '../base/sheet.js';
import { listed, quoted } from '../base/text.js';

export const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
const THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}$/;

export interface Term {
  title: string;
  /** By sample. A number is a linear term, and a text the level of a factor. */
  values: Map<string, number | string>;
}

export function columnOf(sheet: Sheet, flag: string, title: string): number {
  const column = columnNamed(sheet, title);
  if (column >= 0 && sheet.titles.lastIndexOf(sheet.titles[column]) > column)
    throw new DataError(`${sheet.file} has two columns named ${quoted(title)}. Rename one.`);
  const conflict = sheet.conflicts?.get(column);
  if (conflict !== undefined) throw new DataError(conflict);
  if (column >= 0) return column;
  throw new DataError(
    `${sheet.file} has no column ${quoted(title)} for --${flag}. ` +
      (sheet.titles.length > 0 ? `Add it, or name one of ${listed(sheet.titles, 12)}.` : 'Add it.'),
  );
}

export function checkSpelling(file: string, title: string, cells: readonly string[]): void {
  const first = new Map(cells.toReversed().map((cell) => [cell.toLowerCase(), cell]));
  const twin = cells.find((cell) => first.get(cell.toLowerCase()) !== cell);
  if (twin !== undefined) {
    throw new DataError(
      `${file} spells the ${title} ${quoted(twin)} in both capital and small letters. Spell each value one way.`,
    );
  }
}

export function termOf(
  sheet: Sheet,
  flag: 'pair' | 'covariate' | 'trend',
  title: string,
  groupOf: ReadonlyMap<string, string>,
): Term {
  const column = columnOf(sheet, flag, title);
  const rows = sheet.rows.filter(({ sample }) => groupOf.has(sample));
  const blank = rows.find(({ cells }) => MISSING_CELL.test(cells[column]));
  if (blank) {
    throw new DataError(
      `${sheet.file}, line ${blank.line}: ${quoted(blank.sample)} has no ${title}. Fill it in, or empty its group to leave it out.`,
    );
  }
  const texts = rows.filter(({ cells }) => !NUMBER.test(cells[column]));
  // One slip among numbers would make every age a level of its own.
  if (flag === 'trend' && texts.length > 0) {
    throw new DataError(
      `${sheet.file}, line ${texts[0].line}: ${title} is ${quoted(texts[0].cells[column])}, and --trend needs a number. ` +
        'Correct it, empty it to leave the sample out, or compare groups with --by.',
    );
  }
  if (flag === 'covariate' && texts.length > 0 && texts.length < rows.length / 2) {
    throw new DataError(
      `${sheet.file}, line ${texts[0].line}: ${title} is ${quoted(texts[0].cells[column])}, but a number in most rows. ` +
        'Correct it, or make all values words.',
    );
  }
  const isLinear = flag !== 'pair' && texts.length === 0;
  if (flag === 'covariate' && !isLinear)
    checkSpelling(
      sheet.file,
      title,
      rows.map(({ cells }) => cells[column]),
    );
  const commas = isLinear ? rows.filter(({ cells }) => cells[column].includes(',')) : [];
  if (commas.length > 0 && commas.every(({ cells }) => THOUSANDS.test(cells[column]))) {
    throw new DataError(
      `${sheet.file}, line ${commas[0].line}: ${title} is ${quoted(commas[0].cells[column])}, whose comma may mark ` +
        'thousands or decimals. Leave it out, or write a point.',
    );
  }
  const values = rows.map(
    ({ sample, cells }) => [sample, isLinear ? Number(cells[column].replace(',', '.')) : cells[column]] as const,
  );
  return { title: sheet.titles[column], values: new Map(values) };
}
