// From the columns of a sample sheet to the groups that are compared, and what is allowed for.
import { DataError, UsageError } from '../base/errors.js';
import { MISSING_CELL, columnNamed, groupsIn, type Sheet } from '../base/sheet.js';
import { dot } from '../base/summaries.js';
import { listed, quoted } from '../base/text.js';
import { MessageLog } from '../messages/message.js';
import { contrastOf, type Contrast } from './statistics/contrast.js';

export interface DesignOptions {
  /** The column of the sheet that names each sample's group. Default `group`. */
  by?: string;
  /** The group that each other is compared with. Default: one named like `control`, or else the first. */
  baseline?: string;
  /** The column that names the individual whose samples form a pair. */
  pair?: string;
  /** Columns to adjust for. One of numbers is a linear term; any other, a factor. */
  covariate?: readonly string[];
}

interface Term {
  title: string;
  /** By sample. A number is a linear term, and a text the level of a factor. */
  values: Map<string, number | string>;
}

export interface Design {
  by: string;
  baseline: string;
  /** The other groups, in the order of the sheet. */
  groups: string[];
  /** A sample that has no group is left out. */
  groupOf: Map<string, string>;
  pair?: Term;
  covariates: Term[];
}

const BASELINE_NAME = /^(controls?|ctrl|normal|healthy|wt|wild.?type|untreated|baseline)$/i;
const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
const THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}$/;
/** The customary limit on the variance inflation factor. */
const MOST_INFLATION = 10;

function columnOf(sheet: Sheet, flag: string, title: string): number {
  const column = columnNamed(sheet, title);
  if (column >= 0 && sheet.titles.lastIndexOf(sheet.titles[column]) > column)
    throw new DataError(`${sheet.file} has two columns named ${quoted(title)}. Rename one.`);
  if (column >= 0) return column;
  throw new DataError(
    `${sheet.file} has no column ${quoted(title)} for --${flag}. ` +
      (sheet.titles.length > 0 ? `Add it, or name one of ${listed(sheet.titles, 12)}.` : 'Add it.'),
  );
}

function checkSpelling(file: string, title: string, cells: readonly string[]): void {
  const first = new Map(cells.toReversed().map((cell) => [cell.toLowerCase(), cell]));
  const twin = cells.find((cell) => first.get(cell.toLowerCase()) !== cell);
  if (twin !== undefined) {
    throw new DataError(
      `${file} spells the ${title} ${quoted(twin)} in both capital and small letters. Spell each value one way.`,
    );
  }
}

function termOf(sheet: Sheet, flag: 'pair' | 'covariate', title: string, groupOf: Design['groupOf']): Term {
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
  if (flag === 'covariate' && texts.length > 0 && texts.length < rows.length / 2) {
    throw new DataError(
      `${sheet.file}, line ${texts[0].line}: ${title} is ${quoted(texts[0].cells[column])}, but a number in most rows. ` +
        'Correct it, or make all values words.',
    );
  }
  const isLinear = flag === 'covariate' && texts.length === 0;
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

function columnsOf({ values }: Term, samples: readonly string[]): number[][] {
  const cells = samples.map((sample) => values.get(sample));
  if (cells.every((cell) => typeof cell === 'number')) return [cells.map((cell) => cell - cells[0])];
  return [...new Set(cells)].slice(1).map((level) => cells.map((cell) => Number(cell === level)));
}

/** Of `group` with the baseline, in `samples` of those two. Undefined if one has none, or the other terms determine them. */
export function contrastIn(design: Design, group: string, samples: readonly string[]): Contrast | undefined {
  return contrastOf(
    samples.map((sample) => design.groupOf.get(sample) === group),
    [design.pair ?? [], design.covariates].flat().flatMap((term) => columnsOf(term, samples)),
  );
}

export const isIn = ({ baseline, groupOf }: Design, group: string, sample: string): boolean =>
  [baseline, group].includes(groupOf.get(sample) ?? '');

/** The samples of `group` and the baseline, less those without a partner. */
export function comparedIn(design: Design, group: string): string[] {
  const { baseline, groupOf, pair } = design;
  const samples = [...groupOf.keys()].filter((sample) => isIn(design, group, sample));
  if (!pair) return samples;
  const sides = [baseline, group].map(
    (side) =>
      new Set(samples.filter((sample) => groupOf.get(sample) === side).map((sample) => pair.values.get(sample))),
  );
  return samples.filter((sample) => sides.every((side) => side.has(pair.values.get(sample))));
}

function checkPairs(file: string, design: Design, { title, values }: Term, group: string, messages: MessageLog): void {
  const seen = new Map<string, string>();
  const samples = [...values.keys()].filter((sample) => isIn(design, group, sample));
  for (const sample of samples) {
    const key = `${design.groupOf.get(sample)}\n${values.get(sample)}`;
    if (seen.has(key)) {
      throw new DataError(
        `${file}: ${seen.get(key)} and ${sample} have the same ${title} and the same ${design.by}, so they are no pair. ` +
          'Join the reads of technical replicates, or give a block of several individuals as --covariate.',
      );
    }
    seen.set(key, sample);
  }
  const compared = new Set(comparedIn(design, group));
  const single = samples.filter((sample) => !compared.has(sample));
  if (single.length === samples.length) {
    throw new DataError(
      `${file}: no ${title} has a sample in both ${group} and ${design.baseline}. Correct it, or leave out --pair.`,
    );
  }
  if (single.length > 0) messages.add('unpaired', { group, baseline: design.baseline, samples: single });
}

function checkConfounding(file: string, design: Design, group: string, messages: MessageLog): void {
  const samples = comparedIn(design, group);
  const [adjusted, plain] = [design.covariates, []].map(
    (covariates) => contrastIn({ ...design, covariates }, group, samples)?.weights,
  );
  if (adjusted && plain) {
    if (dot(adjusted, adjusted) > MOST_INFLATION * dot(plain, plain)) {
      messages.add('nearly_confounded', {
        group,
        baseline: design.baseline,
        covariates: design.covariates.map(({ title }) => title),
      });
    }
    return;
  }
  const alone = design.covariates.filter((term) => !contrastIn({ ...design, covariates: [term] }, group, samples));
  const titles = (alone.length > 0 ? alone : design.covariates).map(({ title }) => title).join(' and ');
  throw new DataError(
    `${file}: ${group} against ${design.baseline} is confounded with ${titles}, which tells the group of every sample, so ` +
      'their effects cannot be told apart. Leave out that --covariate, or add samples of both groups that share a value.',
  );
}

/** A column in which the same two values or more occur once in every group. */
function likelyPairs(sheet: Sheet, { groupOf, groups }: Design): string | undefined {
  const rows = sheet.rows.filter(({ sample }) => groupOf.has(sample));
  return sheet.titles.find((_, column) => {
    const values = new Set(rows.map(({ cells }) => cells[column]));
    const places = new Set(rows.map(({ sample, cells }) => `${groupOf.get(sample)}\n${cells[column]}`));
    return values.size > 1 && places.size === rows.length && rows.length === values.size * (groups.length + 1);
  });
}

function chooseBaseline(file: string, by: string, groups: readonly string[], given: string | undefined): string {
  if (groups.length < 2) {
    throw new DataError(
      `${file} has ${groups.length === 0 ? 'no value' : `only ${quoted(groups[0])}`} in the column ${by}. A comparison needs two groups.`,
    );
  }
  checkSpelling(file, by, groups);
  if (given !== undefined && !groups.includes(given)) {
    throw new DataError(`${file} has no ${by} ${quoted(given)} for --baseline. Name one of ${listed(groups, 12)}.`);
  }
  return given ?? groups.find((group) => BASELINE_NAME.test(group)) ?? groups[0];
}

export function designOf(sheet: Sheet, options: DesignOptions, messages: MessageLog): Design {
  const column = columnOf(sheet, 'by', options.by ?? 'group');
  const by = sheet.titles[column];
  const groupOf = groupsIn(sheet, column);
  const all = [...new Set(groupOf.values())];
  const baseline = chooseBaseline(sheet.file, by, all, options.baseline);
  const pair = options.pair === undefined ? undefined : termOf(sheet, 'pair', options.pair, groupOf);
  const covariates = (options.covariate ?? []).map((title) => termOf(sheet, 'covariate', title, groupOf));
  if ([pair, ...covariates].some((term) => term?.title === by)) {
    throw new UsageError(`The column ${by} holds the groups, so it cannot be --pair or --covariate too.`);
  }
  const design = { by, baseline, groups: all.filter((group) => group !== baseline), groupOf, pair, covariates };
  for (const group of design.groups) {
    if (pair) checkPairs(sheet.file, design, pair, group, messages);
    checkConfounding(sheet.file, design, group, messages);
  }

  const ungrouped = sheet.rows.filter(({ sample }) => !groupOf.has(sample)).map(({ sample }) => sample);
  if (ungrouped.length > 0) messages.add('ungrouped', { column: by, samples: ungrouped });
  if (options.baseline === undefined) messages.add('baseline', { baseline });
  const unused = pair ? undefined : likelyPairs(sheet, design);
  if (unused !== undefined && !covariates.some(({ title }) => title === unused))
    messages.add('likely_pairs', { column: unused });
  for (const { title, values } of covariates) {
    const levels = new Set(values.values());
    if (levels.size > 2 && typeof [...levels][0] === 'number') messages.add('linear_covariate', { column: title });
  }
  return design;
}
