import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { estimatePatterns } from '../../src/estimate/estimate-patterns.js';
import { HONEYBEE, SYNTHETIC } from '../support/published-tables.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';

const readRows = (...path) =>
  readFileSync(sharedData(...path), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
const readCounts = (...path) => readRows(...path).map(([pattern, count]) => ({ pattern, count: Number(count) }));

describe('the tables of Lin et al.', () => {
  test.each([SYNTHETIC, HONEYBEE].flatMap((table) => ['fast', 'slow'].map((mode) => ({ ...table, mode }))))(
    '$name reaches the optimum and its zeros in $mode mode',
    ({ rows, rates, mode, logLikelihood, zeros }) => {
      const estimate = estimatePatterns(rows, { ...rates, mode });
      expect(estimate.patterns).toHaveLength(rows.length);
      for (const { pattern, estimated, spurious } of estimate.patterns) {
        const { printed, optimum } = rows.find((row) => row.pattern === pattern);
        expect(estimated).toBeCloseTo(optimum, 6);
        expect(Math.abs(estimated - printed)).toBeLessThan(0.001);
        expect(spurious).toBe(optimum === 0);
      }
      expect(estimate.patterns.filter(({ estimated }) => estimated === 0)).toHaveLength(zeros);
      expect(estimate.logLikelihood).toBeCloseTo(logLikelihood, 3);
      expect(estimate.optimalityGap).toBeLessThan(1e-8);
    },
  );

  test('the supported patterns of the simulated table are its six true ones', () => {
    const { patterns } = estimatePatterns(SYNTHETIC.rows, SYNTHETIC.rates);
    expect(patterns.flatMap((row) => (row.supported ? [row.pattern] : [])).sort()).toEqual(SYNTHETIC.truePatterns);
  });
});

describeWithSharedData('the larger count tables', () => {
  test.each([
    ['sites14', 0.01, 0.02, -8927.6109],
    ['sites20', 0.01, 0.01, -39687.0342],
    ['sites30', 0.005, 0.005, -118885.7496],
  ])('%s reaches its optimum, certified', (name, epsilon, eta, best) => {
    const estimate = estimatePatterns(readCounts('counts', `${name}.tsv`), { epsilon, eta });
    expect(estimate.logLikelihood).toBeCloseTo(best, 3);
    expect(estimate.optimalityGap).toBeLessThan(1e-8);
    expect(estimate.converged).toBe(true);
  });
});
