// Measures of whole stretches of a fragment: the share of discordant ones, and the haplotype load.
import { mean } from '../../base/summaries.js';
import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import { callsIn, methylatedIn, type CountedRows } from '../observations.js';
import { addScaled, dot, multiplyBy } from '../vectors.js';
import { LEAST_COVERAGE } from './completion.js';
import { NEGLIGIBLE, errorAt } from './indicators.js';
import { momentOf, type Measure } from './interval.js';
import { siteLevels } from './levels.js';

/** A fragment with fewer calls is neither concordant nor discordant. */
const FEWEST_CALLS = 4;

/**
 * The share of fragments whose called sites are not all in one state. The unbiased estimate lets a lucky lack of errors
 * cancel fragments that are plainly discordant. So fragments are also classed by their majority state and by whether one
 * site dissents or more, and what each class holds beyond errors is a floor.
 */
export const discordance: Measure = (table, indicators) => {
  const { bits, called, counts, rows, sites, words } = table;
  let depth = 0;
  let total = 0;
  let squares = 0;
  let mostCalls = 0;
  const [excess, errors] = [floats(4), floats(2 * sites)];
  for (let call = 0; call < errors.length; call++) errors[call] = errorAt(indicators, call >> 1, call & 1);
  for (let row = 0; row < rows; row++) {
    const calls = callsIn(table, row);
    const methylated = methylatedIn(table, row);
    if (calls < FEWEST_CALLS) continue;
    const majority = 2 * methylated > calls ? 1 : 0;
    let allMethylated = 1;
    let allUnmethylated = 1;
    let noError = 1;
    let oneError = 0;
    for (let site = 0; site < sites; site++) {
      if (bitAt(called, row * words, site) === 0) continue;
      const indicator = indicators[2 * site + bitAt(bits, row * words, site)];
      allMethylated *= indicator;
      allUnmethylated *= 1 - indicator;
      const error = errors[2 * site + majority];
      oneError = oneError * (1 - error) + noError * error;
      noError *= 1 - error;
    }
    const dissenting = Math.min(methylated, calls - methylated);
    const own = 1 - allMethylated - allUnmethylated;
    depth += counts[row];
    total += counts[row] * own;
    squares += counts[row] * (own * own);
    mostCalls = Math.max(mostCalls, calls);
    excess[2 * majority] += counts[row] * (Number(dissenting === 1) - oneError);
    excess[2 * majority + 1] += counts[row] * (Number(dissenting > 1) - (1 - noError - oneError));
  }
  const moment = momentOf(total, squares, depth, mostCalls);
  moment.centre = moment.value;
  moment.value = Math.max(moment.value, excess.reduce((sum, fragments) => sum + Math.max(0, fragments), 0) / depth);
  return [moment];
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

/** What each row adds to the load, and in `fulls` what it would add if it were methylated throughout. */
function loadsOf(
  { bits, called, rows, sites, words }: CountedRows,
  indicators: Float64Array,
  weights: Float64Array,
  fulls: Float64Array,
): Float64Array {
  const [loads, runWeights, own] = [floats(rows), floats(sites + 1), floats(sites)];
  for (let length = 0, passed = 0; length <= sites; length++) runWeights[length] = passed += weights[length];
  for (let row = 0; row < rows; row++) {
    let load = 0;
    for (let last = 0, run = 0; last < sites; last++) {
      fulls[row] += runWeights[(run = bitAt(called, row * words, last) * (run + 1))];
      own[last] = indicators[2 * last + bitAt(bits, row * words, last)];
      for (let length = 1, product = 1; length <= run && Math.abs(product) > NEGLIGIBLE; length++)
        load += weights[length] * (product *= own[last - length + 1]);
    }
    loads[row] = load;
  }
  return loads;
}

/** The share of stretches that are fully methylated, averaged over the lengths that enough fragments show, by length. */
export const haplotypeLoad: Measure = (table, indicators, designEffect) => {
  const { counts, fragments, rows, sites } = table;
  const stretches = countStretches(table);
  const longest = stretches.findLastIndex((count) => count >= Math.min(LEAST_COVERAGE, fragments) - 0.5);
  const [weights, fulls] = [floats(sites + 1), floats(rows)];
  for (let length = 0; length <= longest; length++)
    weights[length] = length / stretches[length] / ((longest * (longest + 1)) / 2) || 0;
  const loads = loadsOf(table, indicators, weights, fulls);
  const centre = dot(counts, loads);
  multiplyBy(addScaled(loads, loads, -centre, fulls), loads);
  multiplyBy(fulls, fulls);
  // Long stretches are never more often methylated than single sites, but rates that are set too high would say so.
  const levels = siteLevels(table, indicators, designEffect).filter(({ depth }) => depth > 0);
  const value = Math.min(centre, mean(levels.map((level) => level.value)));
  return [{ value, centre, variance: dot(counts, loads), depth: 1 / dot(counts, fulls), length: longest }];
};
