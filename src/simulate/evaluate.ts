import { DataError } from '../base/errors.js';
import { SUM_TOLERANCE } from '../base/limits.js';
import type { PatternEstimate } from '../estimate/types.js';

export const STATISTICS = ['observed', 'estimated', 'denoised'] as const;
export type Statistic = (typeof STATISTICS)[number];

export type EvaluatedRow = Pick<PatternEstimate, 'pattern' | 'count' | 'supported' | Statistic>;

/** Errors over the patterns that the truth or the table lists. All are NaN if the statistic is missing. */
export interface Errors {
  /** Half the sum of the absolute errors. */
  totalVariation: number;
  largestError: number;
  rootMeanSquare: number;
  /** Patterns that are called (above 0; for `denoised`, supported) and whose true frequency is 0. */
  falsePatterns: number;
  /** True patterns that are not called. */
  missedPatterns: number;
}

/** The test of Lin et al. at one K: a pattern with reads is declared spurious when its statistic is at most K. */
export interface CurvePoint {
  /** K. */
  threshold: number;
  /** Share declared among the patterns with reads whose true frequency is 0; NaN if there are none. */
  truePositiveRate: number;
  /** Share declared among the true patterns with reads; NaN if there are none. */
  falsePositiveRate: number;
}

export interface StatisticEvaluation extends Errors {
  /** At K = 0 and at each value that the statistic takes, rising. Empty if the statistic is missing. */
  curve: CurvePoint[];
}

export type Evaluation = Record<Statistic, StatisticEvaluation>;

/** Compares each statistic of one region with the truth. Patterns may have a leading `m`. */
export function evaluateEstimate(
  truth: readonly { pattern: string; frequency: number }[],
  rows: readonly EvaluatedRow[],
): Evaluation {
  const sites = (truth.at(0)?.pattern ?? '').replace(/^m/, '').length;
  const trueRows = indexByPattern(truth, sites, 'truth');
  const estimatedRows = indexByPattern(rows, sites, 'estimate');
  const total = truth.reduce((sum, { frequency }) => sum + frequency, 0);
  if (truth.some(({ frequency }) => frequency < 0) || !(Math.abs(total - 1) <= SUM_TOLERANCE)) {
    throw new DataError(`The true frequencies must be 0 or more and sum to 1, but they sum to ${total}.`);
  }
  const pairs = Array.from(new Set([...trueRows.keys(), ...estimatedRows.keys()]), (pattern) => ({
    frequency: trueRows.get(pattern)?.frequency ?? 0,
    row: estimatedRows.get(pattern),
  }));
  const evaluate = (statistic: Statistic): StatisticEvaluation =>
    rows.some((row) => Number.isNaN(row[statistic]))
      ? {
          totalVariation: NaN,
          largestError: NaN,
          rootMeanSquare: NaN,
          falsePatterns: NaN,
          missedPatterns: NaN,
          curve: [],
        }
      : { ...errorsOf(pairs, statistic), curve: curveOf(pairs, statistic) };
  return { observed: evaluate('observed'), estimated: evaluate('estimated'), denoised: evaluate('denoised') };
}

interface Pair {
  frequency: number;
  row?: EvaluatedRow;
}

function indexByPattern<Row extends { pattern: string }>(
  rows: readonly Row[],
  sites: number,
  name: string,
): Map<string, Row> {
  const index = new Map<string, Row>();
  for (const row of rows) {
    const pattern = row.pattern.replace(/^m/, '');
    if (!/^[01]+$/.test(pattern))
      throw new DataError(`Pattern "${row.pattern}" in the ${name} must be made of 0 and 1.`);
    if (pattern.length !== sites) {
      throw new DataError(
        `Pattern ${row.pattern} in the ${name} has ${pattern.length} sites, but the truth has ${sites}.`,
      );
    }
    if (index.has(pattern)) throw new DataError(`Pattern ${row.pattern} appears twice in the ${name}.`);
    index.set(pattern, row);
  }
  return index;
}

function errorsOf(pairs: readonly Pair[], statistic: Statistic): Errors {
  const errors = { totalVariation: 0, largestError: 0, rootMeanSquare: 0, falsePatterns: 0, missedPatterns: 0 };
  let squares = 0;
  for (const { frequency, row } of pairs) {
    const value = row?.[statistic] ?? 0;
    const called = statistic === 'denoised' ? row?.supported : value > 0;
    errors.totalVariation += Math.abs(value - frequency) / 2;
    errors.largestError = Math.max(errors.largestError, Math.abs(value - frequency));
    squares += (value - frequency) ** 2;
    if (called && frequency === 0) errors.falsePatterns++;
    if (!called && frequency > 0) errors.missedPatterns++;
  }
  return { ...errors, rootMeanSquare: Math.sqrt(squares / pairs.length) };
}

function curveOf(pairs: readonly Pair[], statistic: Statistic): CurvePoint[] {
  const tested = pairs
    .flatMap(({ frequency, row }) =>
      row && row.count > 0 ? [{ value: row[statistic], spurious: frequency === 0 }] : [],
    )
    .sort((a, b) => a.value - b.value);
  const spurious = tested.filter((pattern) => pattern.spurious).length;
  let declared = 0;
  let truePositives = 0;
  return Array.from(new Set([0, ...tested.map(({ value }) => value)]), (threshold) => {
    for (; declared < tested.length && tested[declared].value <= threshold; declared++) {
      if (tested[declared].spurious) truePositives++;
    }
    return {
      threshold,
      truePositiveRate: truePositives / spurious,
      falsePositiveRate: (declared - truePositives) / (tested.length - spurious),
    };
  });
}
