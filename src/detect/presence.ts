// Whether a sample holds more of the source than a negative would, and how little of it could be seen.
import { mean, sampleVariance } from '../base/summaries.js';
import { countTail, solveFalling, tTails } from '../compare/statistics/distributions.js';
import { LEAST_REFERENCES, SOURCE_DOUBT, Score, rootOf, type Evidence } from './score.js';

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
  const negatives = score.departures('negative');
  const { values, luck, drawing, between } = negatives;
  if (values.length < LEAST_REFERENCES) return { p: NaN, limitAt: () => NaN };
  const [{ unit, conversion }, none] = [score, score.at(0)];
  const { expected, references } = none;
  const excess = score.value - conversion.made - expected;
  const made = Math.max(0, conversion.made - SOURCE_DOUBT * Math.max(0, excess));
  const own = none.own + made * unit;

  // A negative may have no molecule, or errors whose correction leaves less than none. The logarithm is straight that far.
  const scale = Math.max(unit, negatives.unit, Math.sqrt(Math.max(0, own - expected * unit)));
  const logAt = (beyond: number): number => Math.asinh((expected + beyond) / (2 * scale));
  const logs = values.map(logAt);
  const centre = mean(logs);
  const thinner = logAt(Math.sqrt(Math.max(0, own - drawing))) - logAt(0);
  const error = Math.sqrt(sampleVariance(logs) * (1 + 1 / logs.length) + thinner ** 2);
  const usual = own / unit ** 2;
  const chanceOf = (beyond: number): number => {
    const rise = logAt(beyond) - centre;
    const tail = tTails(rise / error || 0, logs.length - 1) / 2;
    const counted = countTail(usual + (beyond - Math.max(0, luck)) / unit, usual, references / unit ** 2);
    return Math.max(counted, rise > 0 ? tail : 1 - tail);
  };

  return {
    p: chanceOf(excess),
    limitAt(level) {
      const critical =
        expected +
        Math.max(made, negatives.made) +
        unit * solveFalling((molecules) => chanceOf(molecules * unit), level);
      const limit = rootOf((fraction) => {
        const at = score.at(fraction);
        return critical - at.expected + Z_POWER * Math.sqrt(at.own + (1 - fraction) ** 2 * between);
      });
      return limit < 1 ? limit : NaN;
    },
  };
}
