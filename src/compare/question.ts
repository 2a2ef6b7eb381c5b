// One comparison, as plain data that a thread can be sent: a group against the baseline, or a trend.
import { contrastOf, type Contrast, type Subject } from './statistics/contrast.js';

export interface Question {
  /** For a trend, its column and `PER_UNIT`. */
  group: string;
  baseline: string;
  /** The units of a trend between the positions 0 and 1. Undefined for groups. */
  span?: number;
  /** Whether each individual is compared with itself. */
  isWithin: boolean;
  /** By place in the cohort. A covariate that is a number is a linear term, and a text the level of a factor. */
  subjects: Map<number, Subject & { covariates: (number | string)[] }>;
}

function columnsOf(cells: readonly (number | string)[]): number[][] {
  if (cells.every((cell) => typeof cell === 'number')) return [cells.map((cell) => cell - cells[0])];
  return [...new Set(cells)].slice(1).map((level) => cells.map((cell) => Number(cell === level)));
}

/** In some of the question's samples. Undefined if they all have one position, or the covariates determine it. */
export function contrastIn({ isWithin, subjects }: Question, samples: readonly number[]): Contrast | undefined {
  const own = samples.flatMap((sample) => subjects.get(sample) ?? []);
  const nuisance = (own.at(0)?.covariates ?? []).flatMap((_, term) =>
    columnsOf(own.map(({ covariates }) => covariates[term])),
  );
  return contrastOf(own, nuisance, isWithin);
}

/** With the covariates at these places only. */
export const adjustedFor = (question: Question, terms: readonly number[]): Question => ({
  ...question,
  subjects: new Map(
    Array.from(question.subjects, ([sample, subject]) => [
      sample,
      { ...subject, covariates: terms.map((term) => subject.covariates[term]) },
    ]),
  ),
});
