import { expect, test } from 'vitest';
import { createRandom } from '../../src/simulate/random.js';

const draws = (seed, length) => Array.from({ length }, createRandom(seed));

/** Pearson's statistic for pairs of numbers in a 10 × 10 grid. Its 99.9th percentile is 148. */
function chiSquare(numbers) {
  const cells = Array(100).fill(0);
  for (let at = 0; at < numbers.length; at += 2)
    cells[10 * Math.floor(10 * numbers[at]) + Math.floor(10 * numbers[at + 1])]++;
  const expected = numbers.length / 200;
  return cells.reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
}

test('a seed fixes the sequence', () => {
  expect(draws(7, 20)).toEqual(draws(7, 20));
  for (const other of [8, -7, 7 + 2 ** 32]) expect(draws(other, 20)).not.toEqual(draws(7, 20));
});

test('successive numbers are uniform and independent', () => {
  const numbers = draws(0, 100_000);
  expect(numbers.every((number) => number >= 0 && number < 1)).toBe(true);
  expect(chiSquare(numbers)).toBeLessThan(148);
});

test('so are the first numbers of successive seeds', () => {
  expect(chiSquare(Array.from({ length: 20_000 }, (_, seed) => createRandom(seed)()))).toBeLessThan(148);
});
