// Whether a sample holds more of the source than a negative would, and how little of it could be seen.
import { mean, sum } from '../base/summaries.js';
import { countTail, solveFalling, tTails } from '../compare/statistics/distributions.js';
import { LEAST_REFERENCES, Score, rootOf, type Evidence } from './score.js';

/** The 95th percentile of the standard normal distribution. */
const Z_POWER = 1.6449;

export interface Presence {
  p: number;
  /** The least fraction that would have a p-value under `level` 95% of the time. NaN if not even the pure source would. */
  limitAt(level: number): number;
}

/**
 * A signal must pass two tests. One counts molecules, and holds where the negatives have next to none. The other
 * predicts a further negative from the logarithms of the known ones, since a background differs between people by
 * factors.
 */
export function presenceOf(evidence: readonly Evidence[]): Presence {
  const score = Score.of(evidence);
  const { values, luck, drawing, between } = score.departures('negative');
  if (values.length < LEAST_REFERENCES) return { p: NaN, limitAt: () => NaN };
  const [{ unit, conversion }, { expected, own, references }] = [score, score.at(0)];

  // In molecules. One is added, since a negative may have none.
  const logAt = (excess: number): number => Math.log1p(Math.max(0, expected + excess) / unit);
  const logs = values.map(logAt);
  const centre = mean(logs);
  const variance = sum(logs.map((log) => (log - centre) ** 2)) / (logs.length - 1);
  const thinner = Math.max(0, own - drawing) / (unit * Math.exp(centre)) ** 2;
  const error = Math.sqrt(variance * (1 + 1 / logs.length) + thinner);
  const chanceOf = (excess: number): number => {
    const [tails, isAbove] = [tTails((logAt(excess) - centre) / error || 0, logs.length - 1), logAt(excess) > centre];
    const counted = countTail(
      own / unit ** 2 + (excess - Math.max(0, luck)) / unit,
      own / unit ** 2,
      references / unit ** 2,
    );
    return Math.max(counted, isAbove ? tails / 2 : 1 - tails / 2);
  };

  return {
    p: chanceOf(score.value - conversion.made - expected),
    limitAt(level) {
      const critical =
        expected + conversion.made + unit * solveFalling((molecules) => chanceOf(molecules * unit), level);
      const limit = rootOf((fraction) => {
        const at = score.at(fraction);
        return critical - at.expected + Z_POWER * Math.sqrt(at.own + (1 - fraction) ** 2 * between);
      });
      return limit < 1 ? limit : NaN;
    },
  };
}
