// From the columns of a sample sheet to the questions that are asked, and what is allowed for.
import { DataError, UsageError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { PER_UNIT, against, groupsIn, type Sheet } from '../base/sheet.js';
import { dot } from '../base/summaries.js';
import { listed, quoted } from '../base/text.js';
import { MessageLog } from '../messages/message.js';
import { adjustedFor, contrastIn, type Question } from './question.js';
import { NUMBER, checkSpelling, columnOf, termOf } from './terms.js';

export interface DesignOptions {
  /** The column of the sheet that names each sample's group. Default `group`. */
  by?: string;
  /** The group that each other is compared with. Default: one named like `control`, or else the first. */
  baseline?: string;
  /** A column of numbers, on which a slope is tested in place of groups. */
  trend?: string;
  /** The column that names each sample's individual, who is then the unit. */
  pair?: string;
  /** Columns to adjust for. One of numbers is a linear term; any other, a factor. */
  covariate?: readonly string[];
  /** The samples were converted together or at random, so no difference is put down to conversion. */
  sameConversion?: boolean;
}

export interface Design {
  /** Titles of columns. */
  by: string;
  pair?: string;
  covariates: string[];
  isTrend: boolean;
  sameConversion: boolean;
  /** One for each group but the baseline, in the order of the sheet. Their samples are places in `samples`. */
  questions: Question[];
  samples: string[];
}

const BASELINE_NAME = /^(controls?|ctrl|normal|healthy|wt|wild.?type|untreated|baseline)$/i;
/** The customary limit on the variance inflation factor. */
const MOST_INFLATION = 10;

type Positions = Omit<Question, 'subjects' | 'isWithin'> & { positions: Map<string, number> };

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

function groupPositions(
  { file }: Sheet,
  by: string,
  cells: Map<string, string>,
  given: string | undefined,
  messages: MessageLog,
): Positions[] {
  const all = [...new Set(cells.values())];
  const baseline = chooseBaseline(file, by, all, given);
  if (given === undefined) messages.add('baseline', { baseline });
  if (all.length > 2 && all.every((group) => NUMBER.test(group)))
    messages.add('numeric_groups', { column: by, groups: all.length });
  return all
    .filter((group) => group !== baseline)
    .map((group) => {
      const own = [...cells].filter(([, cell]) => cell === group || cell === baseline);
      return { group, baseline, positions: new Map(own.map(([sample, cell]) => [sample, Number(cell === group)])) };
    });
}

function trendPositions(sheet: Sheet, by: string, cells: Map<string, string>): Positions {
  const values = Array.from(termOf(sheet, 'trend', by, cells).values, ([sample, value]) => ({
    sample,
    value: Number(value),
  }));
  const least = Math.min(...values.map(({ value }) => value));
  const span = Math.max(...values.map(({ value }) => value)) - least;
  if (!(span > 0 && span < Infinity))
    throw new DataError(`${sheet.file} needs two different numbers in the column ${by} for --trend.`);
  return {
    group: by,
    baseline: PER_UNIT,
    span,
    positions: new Map(values.map(({ sample, value }) => [sample, (value - least) / span])),
  };
}

/** Individuals are compared with themselves if they can be, unless more can be compared with each other. */
function paired(question: Question, { file, rows }: Sheet, title: string, messages: MessageLog): Question {
  const { baseline, group, span, subjects } = question;
  const individuals = [...groupBy([...subjects], ([, { individual }]) => individual).values()];
  const positionsIn = (own: (typeof individuals)[number]): number =>
    new Set(own.map(([, { position }]) => position)).size;
  const varying = individuals.filter((own) => positionsIn(own) > 1);
  const steady = individuals.filter((own) => positionsIn(own) === 1).map(([[, { position }]]) => position);
  const [low, high] = [0, 1].map((end) => steady.filter((position) => position === end).length);
  const isRepeated = individuals.some((own) => own.length > positionsIn(own));
  const between = span !== undefined ? steady.length : isRepeated ? Math.min(low, high) : 0;
  if (between > varying.length) {
    messages.add('between_individuals', { group, baseline, column: title, individuals: individuals.length });
    return question;
  }
  if (varying.length === 0) {
    throw new DataError(
      `${file}: no ${title} has a sample in both ${group} and ${baseline}. Correct it, or leave out --pair.`,
    );
  }
  const kept = new Map(varying.flat());
  const single = [...subjects.keys()].filter((place) => !kept.has(place)).map((place) => rows[place].sample);
  if (single.length > 0) messages.add('unpaired', { group, baseline, samples: single });
  return { ...question, isWithin: true, subjects: kept };
}

function checkConfounding(file: string, question: Question, covariates: string[], messages: MessageLog): void {
  const { baseline, group, subjects } = question;
  const weightsWith = (terms: number[]) => contrastIn(adjustedFor(question, terms), [...subjects.keys()])?.weights;
  const [adjusted, plain] = [weightsWith([...covariates.keys()]), weightsWith([])];
  if (adjusted && plain) {
    if (dot(adjusted, adjusted) > MOST_INFLATION * dot(plain, plain))
      messages.add('nearly_confounded', { group, baseline, covariates });
    return;
  }
  const alone = covariates.filter((_, term) => !weightsWith([term]));
  const [titles, isTrend] = [(alone.length > 0 ? alone : covariates).join(' and '), baseline === PER_UNIT];
  throw new DataError(
    `${file}: ${against(question)} is confounded with ${titles}, which tells the ${isTrend ? group : 'group'} of every sample, so ` +
      `their effects cannot be told apart. Leave out that --covariate${isTrend ? '' : ', or add samples of both groups that share a value'}.`,
  );
}

/** A residual hardly shows how much an individual varies whose value all but fixes the slope. */
function warnOfLeverage(question: Question, samples: readonly string[], messages: MessageLog): void {
  const places = [...question.subjects.keys()];
  const { weights = [] } = contrastIn(question, places) ?? {};
  const leading = weights.findIndex((weight) => weight ** 2 > dot(weights, weights) / 2);
  if (leading >= 0) messages.add('trend_leans', { column: question.group, sample: samples[places[leading]] });
}

/** A column in which the same two values or more occur once in every group. */
function likelyPairs(sheet: Sheet, groupOf: Map<string, string>): string | undefined {
  const rows = sheet.rows.filter(({ sample }) => groupOf.has(sample));
  const groups = new Set(groupOf.values()).size;
  return sheet.titles.find((_, column) => {
    const values = new Set(rows.map(({ cells }) => cells[column]));
    const places = new Set(rows.map(({ sample, cells }) => `${groupOf.get(sample)}\n${cells[column]}`));
    return values.size > 1 && places.size === rows.length && rows.length === values.size * groups;
  });
}

export function designOf(sheet: Sheet, options: DesignOptions, messages: MessageLog): Design {
  const isTrend = options.trend !== undefined;
  if (isTrend && (options.by ?? options.baseline) !== undefined)
    throw new UsageError(
      '--trend takes the place of groups. Leave out --by and --baseline; groups can be a --covariate.',
    );
  const column = columnOf(sheet, isTrend ? 'trend' : 'by', options.trend ?? options.by ?? 'group');
  const [by, cells] = [sheet.titles[column], groupsIn(sheet, column)];
  const asked = isTrend
    ? [trendPositions(sheet, by, cells)]
    : groupPositions(sheet, by, cells, options.baseline, messages);
  const pair = options.pair === undefined ? undefined : termOf(sheet, 'pair', options.pair, cells);
  const terms = (options.covariate ?? []).map((title) => termOf(sheet, 'covariate', title, cells));
  const [covariates, samples] = [terms.map(({ title }) => title), sheet.rows.map(({ sample }) => sample)];
  if ([pair?.title, ...covariates].includes(by))
    throw new UsageError(
      `The column ${by} holds the ${isTrend ? 'trend' : 'groups'}, so it cannot be --pair or --covariate too.`,
    );

  const questions = asked.map(({ positions, ...names }) => {
    const subjects: Question['subjects'] = new Map();
    samples.forEach((sample, place) => {
      const [position, individual] = [positions.get(sample), String(pair?.values.get(sample) ?? sample)];
      if (position !== undefined)
        subjects.set(place, { position, individual, covariates: terms.map(({ values }) => values.get(sample) ?? '') });
    });
    const plain = { ...names, subjects, isWithin: false };
    const question = pair ? paired(plain, sheet, pair.title, messages) : plain;
    checkConfounding(sheet.file, question, covariates, messages);
    if (isTrend) warnOfLeverage(question, samples, messages);
    return question;
  });

  const ungrouped = samples.filter((sample) => !cells.has(sample));
  if (ungrouped.length > 0) messages.add('ungrouped', { column: by, samples: ungrouped });
  const unused = pair ? undefined : likelyPairs(sheet, cells);
  if (unused !== undefined && !covariates.includes(unused)) messages.add('likely_pairs', { column: unused });
  for (const { title, values } of terms) {
    const levels = new Set(values.values());
    if (levels.size > 2 && typeof [...levels][0] === 'number') messages.add('linear_covariate', { column: title });
  }
  return {
    by,
    pair: pair?.title,
    covariates,
    isTrend,
    sameConversion: options.sameConversion === true,
    questions,
    samples,
  };
}

/** The questions, by the places that their samples have in a cohort. Some may have failed. */
export function questionsIn({ questions, samples }: Design, cohort: readonly string[]): Question[] {
  const places = new Map(samples.map((sample, place) => [sample, place]));
  return questions.map((question) => ({
    ...question,
    subjects: new Map(
      cohort.flatMap((sample, place) => {
        const subject = question.subjects.get(places.get(sample) ?? -1);
        return subject ? [[place, subject]] : [];
      }),
    ),
  }));
}
