import { expect, test } from 'vitest';
import { sequence } from '../../../../src/estimate/arrays.js';
import { createErrorModel } from '../../../../src/estimate/error-model.js';
import { FactoredMatrix } from '../../../../src/estimate/paper/matrix/factored-matrix.js';
import { KroneckerMatrix } from '../../../../src/estimate/paper/matrix/kronecker-matrix.js';
import { SparseMatrix } from '../../../../src/estimate/solver/sparse-matrix.js';
import { StoredColumns } from '../../../../src/estimate/paper/matrix/stored-columns.js';
import { packObservations } from '../../../../src/estimate/observations.js';
import { PatternSet } from '../../../../src/estimate/pattern-set.js';
import { simulateCounts } from '../../../../src/simulate/counts.js';
import { createRandom } from '../../../../src/simulate/random.js';
import { relatedPatterns } from '../../../../src/simulate/truth.js';
import { holes, withUncalled } from '../../../support/count-tables.js';
import { relativeTransition } from '../../../support/naive-estimator.js';

/** A table with per-site rates and partial rows, and about `columns` of its complete rows as candidates. */
function problem({ sites, fragments, columns, uncalled, epsilon = 0.02 }) {
  const random = createRandom(sites);
  const rates = { epsilon, eta: Array.from({ length: sites }, (_, site) => (site === 2 ? 0 : 0.03 * random())) };
  const complete = simulateCounts(relatedPatterns(random, sites, 8), { fragments, ...rates, seed: 1 });
  const halfRead = (pattern) => (random() < 0.25 ? pattern.slice(sites >> 1).padStart(sites, '-') : pattern);
  const observations = packObservations(withUncalled(withUncalled(complete, halfRead), holes(random, uncalled)));
  const candidates = new PatternSet(sites);
  const step = Math.ceil(observations.completeRows / columns);
  for (let row = 0; row < observations.completeRows; row += step)
    candidates.add(observations.bits, row * observations.words);
  return { random, rates, observations, candidates, model: createErrorModel(rates.epsilon, rates.eta) };
}

/** The naive products less the matrix's own, for random vectors, and the matrix's bound on the second. */
function shortfalls(matrix, { random, rates, observations, candidates }) {
  const dense = Array.from({ length: candidates.size }, (_, column) =>
    observations.patterns.map((read) => relativeTransition(candidates.text(column), read, rates)),
  );
  const frequencies = Float64Array.from(dense, random);
  const weights = Float64Array.from(observations.patterns, random);
  const spread = new Float64Array(matrix.rows);
  const collected = new Float64Array(matrix.columns);
  matrix.spread(frequencies, spread);
  matrix.collect(weights, sequence(matrix.columns), collected);
  return {
    spread: spread.map((value, row) => dense.reduce((sum, column, k) => sum + column[row] * frequencies[k], 0) - value),
    collect: collected.map((value, k) => dense[k].reduce((sum, entry, row) => sum + entry * weights[row], 0) - value),
    bound: matrix.leftOut(weights),
  };
}

const largestSize = (values) => Math.max(...values.map(Math.abs));

test.each([1, 4, 7])('the site-by-site product is exact at %i sites', (sites) => {
  const given = problem({ sites, fragments: 500, columns: 50, uncalled: 0.25 });
  const { observations, model, candidates } = given;
  const matrix = new KroneckerMatrix(observations, model, candidates.bits.subarray(0, candidates.size));
  const { spread, collect } = shortfalls(matrix, given);
  expect(largestSize(spread)).toBeLessThan(1e-12);
  expect(largestSize(collect)).toBeLessThan(1e-12);
});

const small = { sites: 40, fragments: 300, columns: 40, uncalled: 0.02 };
const large = { sites: 70, fragments: 5000, columns: 30, uncalled: 0.01, epsilon: 0.005 };

test.each([
  ['direct', small, SparseMatrix, 1e-13],
  ['direct', small, SparseMatrix, 1e-3],
  ['hub', large, FactoredMatrix, 1e-13],
  ['hub', large, FactoredMatrix, 1e-3],
])('%s entries fall short by no more than their bound (case %#)', (_, size, kind, allowance) => {
  const given = problem(size);
  const matrix = new StoredColumns(given.observations, given.model, given.candidates, allowance).extend();
  const { spread, collect, bound } = shortfalls(matrix, given);
  expect(matrix).toBeInstanceOf(kind);
  expect(Math.min(...spread, ...collect)).toBeGreaterThan(-1e-12);
  expect(Math.max(...collect)).toBeLessThanOrEqual(bound + 1e-12);
  expect(largestSize(spread)).toBeLessThan(10 * allowance + 1e-12);
  expect(bound).toBeLessThan(20 * allowance);
});

test('a matrix that would outgrow its limit leaves out more, and says so', () => {
  const given = problem({ sites: 20, fragments: 20_000, columns: 5000, uncalled: 0 });
  const build = (limit) => new StoredColumns(given.observations, given.model, given.candidates, 1e-4, limit).extend();
  const [whole, rationed] = [build(1e8), build(1e4)];
  const weights = new Float64Array(whole.rows).fill(1);
  const [fromWhole, fromRationed] = [whole, rationed].map((matrix) => {
    const sums = new Float64Array(matrix.columns);
    matrix.collect(weights, sequence(matrix.columns), sums);
    return sums;
  });
  expect(rationed.cost).toBeLessThan(whole.cost);
  expect(rationed.leftOut(weights)).toBeGreaterThan(whole.leftOut(weights));
  expect(Math.max(...fromWhole.map((sum, k) => sum - fromRationed[k]))).toBeLessThanOrEqual(rationed.leftOut(weights));
});
