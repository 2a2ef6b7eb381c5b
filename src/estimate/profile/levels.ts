// How many of a molecule's sites are methylated, and how often each site is.
import { mean } from '../../base/summaries.js';
import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import { sumOverCalls } from '../error-model.js';
import { addCalls, type Rows } from '../observations.js';
import { dot, multiplyBy } from '../vectors.js';
import { NEGLIGIBLE } from './indicators.js';
import { momentOf, type Measure, type Moment } from './interval.js';

/** The coefficients of Π (1 − u + u z) over the calls of a row. That of z^j is unbiased for its having j methylated sites. */
function expand(out: Float64Array, { bits, called, sites, words }: Rows, row: number, indicators: Float64Array): void {
  for (let level = 0; level < out.length; level++) out[level] = level === 0 ? 1 : 0;
  for (let site = 0, low = 0, high = 0; site < sites; site++) {
    if (bitAt(called, row * words, site) === 0) continue;
    const methylated = indicators[2 * site + bitAt(bits, row * words, site)];
    for (let level = ++high; level > low; level--) out[level] += methylated * (out[level - 1] - out[level]);
    out[low] *= 1 - methylated;
    if (Math.abs(out[low]) < NEGLIGIBLE) out[low++] = 0;
    if (Math.abs(out[high]) < NEGLIGIBLE) out[high--] = 0;
  }
}

/** For whole fragments: the share with at least j methylated sites, for each j from 0, and last that of the `mixed` levels. */
export const levelShares =
  ([from, to]: readonly number[]): Measure =>
  (table, indicators) => {
    const { counts, fragments, rows, sites } = table;
    const [own, totals, squares] = [floats(sites + 2), floats(sites + 2), floats(sites + 2)];
    for (let row = 0; row < rows; row++) {
      expand(own, table, row, indicators);
      for (let level = sites - 1; level >= 0; level--) own[level] += own[level + 1];
      own[sites + 1] = own[from] - own[to];
      for (let at = 0; at < own.length; at++) {
        totals[at] += counts[row] * own[at];
        squares[at] += counts[row] * own[at] ** 2;
      }
    }
    const moments: Moment[] = [];
    for (let at = 0; at < totals.length; at++) moments.push(momentOf(totals[at], squares[at], fragments));
    return moments;
  };

/** The nearest sequence that never rises, by pooling neighbours that do. */
export function falling(values: readonly number[]): number[] {
  const pools: { total: number; size: number }[] = [];
  for (const value of values) {
    const pool = { total: value, size: 1 };
    for (let last; (last = pools.at(-1)) && last.total / last.size < pool.total / pool.size; pools.pop()) {
      pool.total += last.total;
      pool.size += last.size;
    }
    pools.push(pool);
  }
  return pools.flatMap(({ total, size }) => new Array<number>(size).fill(total / size));
}

/** The level of each site; NaN where no fragment calls it. */
export const siteLevels: Measure = (table, indicators) => {
  const calls = floats(2 * table.sites);
  addCalls(calls, table, table.counts);
  const moments: Moment[] = [];
  for (let call = 0; call < calls.length; call += 2) {
    const ifZero = indicators[call];
    const ifOne = indicators[call + 1];
    const total = calls[call] * ifZero + calls[call + 1] * ifOne;
    const squares = calls[call] * (ifZero * ifZero) + calls[call + 1] * (ifOne * ifOne);
    moments.push(momentOf(total, squares, calls[call] + calls[call + 1]));
  }
  return moments;
};

/** The mean of those. The sites of a molecule go together, so its variance is that between whole fragments. */
export const meanLevel: Measure = (table, indicators, designEffect) => {
  const levels = siteLevels(table, indicators, designEffect);
  const known = levels.filter(({ depth }) => depth > 0);
  const influences = floats(indicators.length);
  for (let call = 0; call < influences.length; call++)
    influences[call] = (indicators[call] - levels[call >> 1].value) / levels[call >> 1].depth / known.length;
  const byRow = sumOverCalls(floats(table.rows), table.bits, table.called, influences);
  multiplyBy(byRow, byRow);
  // The harmonic mean, as the variance of a site's level goes with the inverse of its depth.
  const depth = 1 / mean(known.map((level) => 1 / level.depth));
  return [{ value: mean(known.map(({ value }) => value)), variance: dot(table.counts, byRow), depth }];
};
