// Measures of whole stretches of a fragment: the share of discordant ones, and the haplotype load.
import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import { callsIn, methylatedIn, type CountedRows } from '../observations.js';
import { addScaled, dot, multiplyBy } from '../vectors.js';
import { LEAST_COVERAGE } from './completion.js';
import { NEGLIGIBLE, errorAt } from './indicators.js';
import { momentOf, type Measure } from './interval.js';
import { meanLevel } from './levels.js';

/** A fragment with fewer calls is neither concordant nor discordant. */
const FEWEST_CALLS = 4;

/**
 * The share of fragments whose called sites are not all in one state. The unbiased estimate lets a lucky lack of errors
 * cancel fragments that are plainly discordant. So fragments are also classed by their majority state and by whether one
 * site dissents or more, and what each class holds beyond errors is a floor.
 */
export const discordance: Measure = (table, indicators) => {
  const { bits, called, counts, rows, sites, words } = table;
  let [depth, total, squares, mostCalls] = [0, 0, 0, 0];
  const excess = floats(4);
  for (let row = 0; row < rows; row++) {
    const [calls, methylated] = [callsIn(table, row), methylatedIn(table, row)];
    if (calls < FEWEST_CALLS) continue;
    const majority = 2 * methylated > calls ? 1 : 0;
    let [allMethylated, allUnmethylated, noError, oneError] = [1, 1, 1, 0];
    for (let site = 0; site < sites; site++) {
      if (bitAt(called, row * words, site) === 0) continue;
      const indicator = indicators[2 * site + bitAt(bits, row * words, site)];
      allMethylated *= indicator;
      allUnmethylated *= 1 - indicator;
      const error = errorAt(indicators, site, majority);
      oneError = oneError * (1 - error) + noError * error;
      noError *= 1 - error;
    }
    const [dissenting, own] = [Math.min(methylated, calls - methylated), 1 - allMethylated - allUnmethylated];
    [depth, total, squares] = [depth + counts[row], total + counts[row] * own, squares + counts[row] * own ** 2];
    mostCalls = Math.max(mostCalls, calls);
    excess[2 * majority] += counts[row] * (Number(dissenting === 1) - oneError);
    excess[2 * majority + 1] += counts[row] * (Number(dissenting > 1) - (1 - noError - oneError));
  }
  const moment = momentOf(total, squares, depth);
  const floor = excess.reduce((sum, fragments) => sum + Math.max(0, fragments), 0) / depth;
  return [{ ...moment, value: Math.max(moment.value, floor), centre: moment.value, length: mostCalls }];
};

/** By length, the stretches of neighbouring called sites. */
function countStretches({ called, counts, rows, sites, words }: CountedRows): Float64Array {
  const stretches = floats(sites + 1);
  for (let row = 0; row < rows; row++) {
    for (let site = 0, run = 0; site < sites; site++)
      stretches[(run = bitAt(called, row * words, site) * (run + 1))] += counts[row];
  }
  // A site that ends a run of r calls ends one stretch of each length up to r.
  for (let length = sites - 1; length >= 1; length--) stretches[length] += stretches[length + 1];
  return stretches;
}

/** The share of stretches that are fully methylated, averaged over the lengths that enough fragments show, by length. */
export const haplotypeLoad: Measure = (table, indicators, designEffect) => {
  const { bits, called, counts, fragments, rows, sites, words } = table;
  const stretches = countStretches(table);
  const longest = stretches.findLastIndex((count) => count >= Math.min(LEAST_COVERAGE, fragments) - 0.5);
  const weights = stretches.map((count, length) =>
    length > longest ? 0 : length / count / ((longest * (longest + 1)) / 2) || 0,
  );
  let passed = 0;
  const runWeights = weights.map((weight) => (passed += weight));
  // What each row adds to the load, and what it would add if it were methylated throughout.
  const [loads, fulls] = [floats(rows), floats(rows)];
  for (let row = 0; row < rows; row++) {
    for (let last = 0, run = 0; last < sites; last++) {
      fulls[row] += runWeights[(run = bitAt(called, row * words, last) * (run + 1))];
      for (let length = 1, product = 1; length <= run && Math.abs(product) > NEGLIGIBLE; length++) {
        const site = last - length + 1;
        loads[row] += weights[length] * (product *= indicators[2 * site + bitAt(bits, row * words, site)]);
      }
    }
  }
  const centre = dot(counts, loads);
  multiplyBy(addScaled(loads, loads, -centre, fulls), loads);
  multiplyBy(fulls, fulls);
  // Long stretches are never more often methylated than single sites, but rates that are set too high would say so.
  const value = Math.min(centre, meanLevel(table, indicators, designEffect)[0].value);
  return [{ value, centre, variance: dot(counts, loads), depth: 1 / dot(counts, fulls), length: longest }];
};
