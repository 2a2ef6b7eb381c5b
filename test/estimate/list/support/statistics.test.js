import { expect, test } from 'vitest';
import { estimatePatterns } from '../../../../src/estimate/estimate-patterns.js';
import { GainSearch } from '../../../../src/estimate/list/support/gain.js';
import { frequencyInterval } from '../../../../src/estimate/list/support/intervals.js';
import { thresholdsFor } from '../../../../src/estimate/list/support/support-test.js';
import { variancesOf } from '../../../../src/estimate/list/support/information.js';
import { createRandom } from '../../../../src/simulate/random.js';
import { tableOf } from '../../../support/count-tables.js';
import { mixtureOf } from '../../../support/mixtures.js';
import { allPatterns } from '../../../support/naive-estimator.js';

test('the threshold is log(C(n, d) · d · (d + 1) / α)', () => {
  const thresholds = thresholdsFor(9, 0.05);
  expect(thresholds[1]).toBeCloseTo(Math.log((9 * 2) / 0.05), 12);
  expect(thresholds[3]).toBeCloseTo(Math.log((84 * 12) / 0.05), 12);
  expect(thresholds[9]).toBeCloseTo(Math.log(90 / 0.05), 12);
});

test.each([
  ['a new column', 0, 400],
  ['a move between columns', 0.5, 0],
])('the gain from %s is the best on a fine grid', (_, offset, exposure) => {
  const random = createRandom(1);
  for (let trial = 0; trial < 20; trial++) {
    const counts = Float64Array.from({ length: 30 }, () => Math.ceil(20 * random()));
    const fitted = counts.map(() => random() ** 3);
    const values = fitted.map((value) => random() ** 8 - offset * value);
    const gainAt = (t) =>
      counts.reduce((sum, count, row) => sum + count * Math.log(1 + (t * values[row]) / fitted[row]), -t * exposure);
    const best = Math.max(...Array.from({ length: 2000 }, (_, step) => gainAt(step / 2000)));
    const search = new GainSearch(counts);
    const gain = search.best(values, fitted, exposure, 1);
    expect(gain).toBeCloseTo(gainAt(search.frequency), 4);
    expect(gain).toBeGreaterThanOrEqual(0.99 * best);
  }
});

test('with no errors the interval is the Wilson interval', () => {
  // The roots of (0.1 − p)² = z² p (1 − p) / 50.
  const [a, b, c] = [1 + 1.959964 ** 2 / 50, -(0.2 + 1.959964 ** 2 / 50), 0.01];
  const root = (sign) => (-b + sign * Math.sqrt(b * b - 4 * a * c)) / (2 * a);
  const { patterns } = estimatePatterns(tableOf({ m00: 45, m11: 5 }), { epsilon: 0, eta: 0 });
  expect(patterns[1].denoisedLow).toBeCloseTo(root(-1), 7);
  expect(patterns[1].denoisedHigh).toBeCloseTo(root(1), 7);
});

test('with one site, errors widen the interval by 1 / (1 − 2η)', () => {
  const { patterns } = estimatePatterns(tableOf({ m0: 600_000, m1: 400_000 }), { epsilon: 0, eta: 0.2 });
  const standardError = Math.sqrt((0.4 * 0.6) / 1e6) / (1 - 2 * 0.2);
  expect((patterns[1].denoisedHigh - patterns[1].denoisedLow) / standardError).toBeCloseTo(2 * 1.96, 3);
});

test('a frequency that the data do not determine gets the whole range', () => {
  expect(frequencyInterval(0.3, Infinity, 100)).toEqual([0, 1]);
});

test.each([7, 8])('variances at %i sites match the closed form for a uniform truth', (sites) => {
  const patterns = allPatterns(sites);
  const frequency = 1 / patterns.length;
  const rows = patterns.map((pattern) => ({ pattern, count: 100, frequency }));
  const { joint } = variancesOf(mixtureOf(rows, rows, { epsilon: 0, eta: 0.02 }));
  // The information is a Kronecker product, and so is its inverse.
  const exact = (frequency ** 2 / 100) * ((0.98 ** 2 + 0.02 ** 2) / 0.96 ** 2) ** sites;
  expect(Math.abs(joint[5] / exact - 1)).toBeLessThan(1e-6);
});
