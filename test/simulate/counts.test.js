import { expect, test } from 'vitest';
import { UsageError } from '../../src/base/errors.js';
import { simulateCounts } from '../../src/simulate/counts.js';
import { transition } from '../support/naive-estimator.js';

const truth = [
  { pattern: '010', frequency: 0.7 },
  { pattern: '111', frequency: 0.3 },
];
const options = { fragments: 100_000, epsilon: 0.1, eta: [0.02, 0.1, 0.2], seed: 1 };

test('counts follow the error model', () => {
  const table = simulateCounts(truth, options);
  expect(table).toHaveLength(8);
  expect(table.reduce((sum, { count }) => sum + count, 0)).toBe(100_000);
  for (const { pattern: read, count } of table) {
    const expected = truth.reduce(
      (sum, { pattern, frequency }) => sum + 100_000 * frequency * transition(pattern, read, options),
      0,
    );
    expect(Math.abs(count - expected)).toBeLessThan(4 * Math.sqrt(expected));
  }
});

test('with no errors only true patterns appear, commonest first', () => {
  expect(simulateCounts(truth, { ...options, epsilon: 0, eta: 0 }).map(({ pattern }) => pattern)).toEqual([
    '010',
    '111',
  ]);
});

test('a seed fixes the table', () => {
  const draw = (seed) => simulateCounts(truth, { ...options, fragments: 500, seed });
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
});

test('an empty truth, or the wrong number of rates, is bad usage', () => {
  expect(() => simulateCounts([], options)).toThrow(UsageError);
  expect(() => simulateCounts(truth, { ...options, eta: [0.1, 0.1] })).toThrow(UsageError);
});
