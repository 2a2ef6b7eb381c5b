import { describe, expect, test } from 'vitest';
import { DataError, UsageError } from '../../src/base/errors.js';
import { estimatePatterns, MAX_SLOW_SITES } from '../../src/estimate/estimate-patterns.js';
import { simulateCounts } from '../../src/simulate/counts.js';
import { createRandom } from '../../src/simulate/random.js';
import { relatedPatterns } from '../../src/simulate/truth.js';
import { holes, tableOf, withUncalled } from '../support/count-tables.js';

const rates = { epsilon: 0.01, eta: 0.02 };
const rowOf = (estimate, pattern) => estimate.patterns.find((row) => row.pattern === pattern);

describe('closed forms', () => {
  test.each([0, 10, 29, 30, 31, 500, 979, 981, 1000])(
    'one site with %i of 1,000 fragments methylated',
    (methylated) => {
      const escape = 0.01 + 0.02 - 2 * 0.01 * 0.02;
      const expected = Math.min(Math.max((methylated / 1000 - escape) / (1 - escape - 0.02), 0), 1);
      const { methylation } = estimatePatterns(tableOf({ 0: 1000 - methylated, 1: methylated }), rates);
      if (expected === 0 || expected === 1) expect(methylation).toBe(expected);
      else expect(methylation).toBeCloseTo(expected, 9);
    },
  );

  test('with no errors, every estimate is the observed share', () => {
    const estimate = estimatePatterns(tableOf({ m000: 6, m001: 3, m111: 1 }), { epsilon: 0, eta: 0 });
    expect(estimate.patterns.map(({ pattern }) => pattern)).toEqual(['000', '001', '111']);
    for (const row of estimate.patterns) {
      expect(row).toMatchObject({ observed: row.count / 10, supported: true, spurious: false });
      expect(row.estimated).toBeCloseTo(row.count / 10, 12);
      expect(row.denoised).toBeCloseTo(row.count / 10, 12);
    }
    expect(estimate.logLikelihood).toBeCloseTo(6 * Math.log(0.6) + 3 * Math.log(0.3) + Math.log(0.1), 10);
    estimate.siteMethylation.forEach((level, site) => expect(level).toBeCloseTo([0.1, 0.1, 0.4][site], 12));
    expect(estimate.methylation).toBeCloseTo(0.2, 12);
  });

  test('one pattern has all the weight, and an interval that allows for unseen ones', () => {
    const estimate = estimatePatterns(tableOf({ m11: 50 }), rates);
    expect(estimate.patterns).toMatchObject([{ pattern: '11', estimated: 1, denoised: 1, denoisedHigh: 1 }]);
    expect(estimate.patterns[0].denoisedLow).toBeCloseTo(50 / (50 + 1.96 ** 2), 4);
    expect(estimate.logLikelihood).toBeCloseTo(100 * Math.log(0.98), 10);
    expect(estimate).toMatchObject({ optimalityGap: 0, converged: true, supportedMass: 1, phased: true });
  });

  test('with no errors, fragments that lack the second site inform the first only', () => {
    const table = tableOf({ m00: 30, m01: 10, m10: 5, m11: 5, 'm0-': 10, 'm1-': 40 });
    const estimate = estimatePatterns(table, { epsilon: 0, eta: 0 });
    const expected = { '00': 0.5 * 0.75, '01': 0.5 * 0.25, 10: 0.5 * 0.5, 11: 0.5 * 0.5 };
    for (const row of estimate.patterns) expect(row.estimated).toBeCloseTo(expected[row.pattern], 9);
    expect(estimate).toMatchObject({ fragments: 100, completeFragments: 50 });
    expect(rowOf(estimate, '00').observed).toBe(0.6);
  });

  test('1,000 sites do not underflow', () => {
    const table = tableOf({ ['0'.repeat(1000)]: 30, ['1'.repeat(1000)]: 10 });
    const estimate = estimatePatterns(table, { epsilon: 0.45, eta: 0.4 });
    const perSite = 30 * Math.log(1 - 0.45 - 0.4 + 2 * 0.45 * 0.4) + 10 * Math.log(0.6);
    expect(estimate.patterns[0].estimated).toBeCloseTo(0.75, 9);
    expect(estimate.logLikelihood).toBeCloseTo(1000 * perSite + 30 * Math.log(0.75) + 10 * Math.log(0.25), 6);
  });
});

describe('the table', () => {
  test('its order, repeats, empty rows and leading m change nothing', () => {
    const random = createRandom(1);
    const complete = simulateCounts(relatedPatterns(random, 10, 8), { fragments: 1500, ...rates, seed: 2 });
    const table = withUncalled(complete, holes(random, 0.05));
    const untidy = table
      .flatMap(({ pattern, count }) => [
        { pattern: `m${pattern}`, count: count - 1, order: random() },
        { pattern, count: 1, order: random() },
      ])
      .sort((a, b) => a.order - b.order)
      .concat(tableOf({ '----------': 7, m0101010101: 0 }));
    expect(estimatePatterns(untidy, rates)).toEqual(estimatePatterns(table, rates));
  });

  test('rows come by falling count, then falling estimate', () => {
    const { patterns } = estimatePatterns(tableOf({ m0000: 500, m0001: 2, m1111: 2, m1000: 9 }), rates);
    expect(patterns.map(({ pattern, spurious }) => [pattern, spurious])).toEqual([
      ['0000', false],
      ['1000', true],
      ['1111', false],
      ['0001', true],
    ]);
    expect(patterns[1]).toMatchObject({ supported: false, denoised: 0, denoisedLow: NaN, denoisedHigh: NaN });
  });

  test.each([
    [{ m01: 1, m011: 1 }, /3 sites, but the first has 2/],
    [{ m01: -1 }, /whole number/],
    [{ m01: 1.5 }, /whole number/],
    [{ m01: NaN }, /whole number/],
    [{ m0x: 1 }, /made of 0, 1 and -/],
    [{ m: 1 }, /made of 0, 1 and -/],
    [{}, /no fragment/],
    [{ m01: 0, 'm--': 5 }, /no fragment/],
  ])('%j is bad data', (counts, message) => {
    expect(() => estimatePatterns(tableOf(counts), rates)).toThrow(DataError);
    expect(() => estimatePatterns(tableOf(counts), rates)).toThrow(message);
  });
});

describe('the options', () => {
  test.each([
    { epsilon: -0.01 },
    { epsilon: 0.5 },
    { epsilon: NaN },
    { eta: 0.5 },
    { eta: undefined },
    { eta: [0.01, -1] },
    { eta: [0.01, 0.01, 0.01] },
    { eta: [] },
    { mode: 'quick' },
    { alpha: 0 },
    { alpha: 1 },
    { errorMargin: 0.9 },
  ])('%o is bad usage', (option) => {
    expect(() => estimatePatterns(tableOf({ m01: 5 }), { ...rates, ...option })).toThrow(UsageError);
  });

  test('slow mode takes 20 sites and refuses 21', () => {
    const run = (sites) => estimatePatterns(tableOf({ ['0'.repeat(sites)]: 5 }), { ...rates, mode: 'slow' });
    expect(run(MAX_SLOW_SITES).converged).toBe(true);
    expect(() => run(MAX_SLOW_SITES + 1)).toThrow(UsageError);
    expect(() => run(21)).toThrow(/at most 20 sites.*fast mode/);
  });

  test('alpha and the error margin decide a borderline pattern', () => {
    // Errors explain about 100 of the 150 fragments: a gain of 11 against a threshold of 4.4, or 2.3 with the margin.
    const supported = (options) =>
      rowOf(estimatePatterns(tableOf({ m00: 9750, m01: 150, m10: 100 }), { epsilon: 0.01, eta: 0, ...options }), '01')
        .supported;
    expect(supported({})).toBe(false);
    expect(supported({ errorMargin: 1 })).toBe(true);
    expect(supported({ errorMargin: 1, alpha: 1e-6 })).toBe(false);
  });
});
