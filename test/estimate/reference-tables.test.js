import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { estimatePatterns } from '../../src/estimate/estimate-patterns.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';

const readRows = (...path) =>
  readFileSync(sharedData(...path), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
const readCounts = (...path) => readRows(...path).map(([pattern, count]) => ({ pattern, count: Number(count) }));

describeWithSharedData('the tables of Lin et al.', () => {
  const tables = [
    {
      name: 'synthetic6',
      epsilon: 0.005,
      eta: [0.008, 0.006, 0.006, 0.006, 0.006, 0.008],
      best: -3139.3606,
      zeros: 13,
    },
    { name: 'honeybee8', epsilon: 0.01, eta: 0.02, best: -2569.1998, zeros: 17 },
  ];
  test.each(tables.flatMap((table) => ['fast', 'slow'].map((mode) => ({ ...table, mode }))))(
    '$name reaches the optimum and its zeros in $mode mode',
    ({ name, epsilon, eta, mode, best, zeros }) => {
      const estimate = estimatePatterns(readCounts('published', `${name}.counts.tsv`), { epsilon, eta, mode });
      const optimum = new Map(readRows('published', `${name}.expected.tsv`).map((row) => [row[0], Number(row.at(-1))]));
      expect(estimate.patterns).toHaveLength(optimum.size);
      for (const { pattern, estimated, spurious } of estimate.patterns) {
        expect(estimated).toBeCloseTo(optimum.get(`m${pattern}`), 6);
        expect(spurious).toBe(optimum.get(`m${pattern}`) === 0);
      }
      expect(estimate.patterns.filter(({ estimated }) => estimated === 0)).toHaveLength(zeros);
      expect(estimate.logLikelihood).toBeCloseTo(best, 3);
      expect(estimate.optimalityGap).toBeLessThan(1e-8);
    },
  );

  test('the supported patterns of synthetic6 are its six true ones', () => {
    const { patterns } = estimatePatterns(readCounts('published', 'synthetic6.counts.tsv'), tables[0]);
    const truth = readRows('published', 'synthetic6.expected.tsv').filter((row) => Number(row[1]) > 0);
    expect(patterns.flatMap((row) => (row.supported ? [`m${row.pattern}`] : [])).sort()).toEqual(
      truth.map((row) => row[0]),
    );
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
