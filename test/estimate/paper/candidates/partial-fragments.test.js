import { expect, test } from 'vitest';
import { estimatePatterns } from '../../../../src/estimate/estimate-patterns.js';
import { simulateCounts } from '../../../../src/simulate/counts.js';
import { createRandom } from '../../../../src/simulate/random.js';
import { relatedPatterns } from '../../../../src/simulate/truth.js';
import { holes, stretch, tableOf, withUncalled } from '../../../support/count-tables.js';
import { distributionOf } from '../../../support/naive-estimator.js';

const rates = { epsilon: 0.01, eta: 0.002 };

function tiled(truth, fragments, length, options = rates) {
  return withUncalled(simulateCounts(truth, { fragments, ...options, seed: 1 }), stretch(createRandom(2), length));
}

test('a pattern seen only in overlapping parts is found', () => {
  const table = tableOf({
    m000000000000000000000000: 60,
    'm10110111010011----------': 20,
    'm----------001101011101-1': 10,
    'm----------00110101110111': 10,
  });
  const { patterns } = estimatePatterns(table, rates);
  expect(patterns).toMatchObject([{ count: 60 }, { pattern: '101101110100110101110111', count: 0, supported: true }]);
  expect(patterns[1].estimated).toBeCloseTo(0.4, 6);
});

test('with few uncalled sites, fast mode reaches the optimum over all completions', () => {
  const random = createRandom(3);
  const complete = simulateCounts(relatedPatterns(random, 7, 9), { fragments: 60, epsilon: 0, eta: 0, seed: 4 });
  const table = withUncalled(complete, holes(random, 0.4));
  // With no errors, a pattern that completes no row explains none, so slow mode has the same candidates in effect.
  const [fast, slow] = ['fast', 'slow'].map((mode) => estimatePatterns(table, { epsilon: 0, eta: 0, mode }));
  expect(fast.logLikelihood).toBeCloseTo(slow.logLikelihood, 7);
});

test('short fragments that overlap give two long haplotypes', () => {
  const truth = [
    { pattern: '0110'.repeat(25), frequency: 0.7 },
    { pattern: '1001'.repeat(25), frequency: 0.3 },
  ];
  const estimate = estimatePatterns(tiled(truth, 4000, 10), rates);
  const supported = distributionOf(estimate, 'denoised').sort((a, b) => b.frequency - a.frequency);
  expect(estimate).toMatchObject({ completeFragments: 0, converged: true, phased: true });
  expect(supported.map(({ pattern }) => pattern)).toEqual(truth.map(({ pattern }) => pattern));
  expect(Math.abs(supported[0].frequency - 0.7)).toBeLessThan(0.025);
  expect(estimate.patterns.every(({ observed, spurious }) => Number.isNaN(observed) && !spurious)).toBe(true);
});

test('halves that no fragment links are not phased, and only their marginals are given', () => {
  const estimate = estimatePatterns(tableOf({ '00--': 50, '11--': 50, '--00': 50, '--11': 50 }), {
    epsilon: 0,
    eta: 0,
  });
  expect(estimate).toMatchObject({ phased: false, supportedMass: 0, converged: true });
  expect(estimate.patterns.every(({ supported, denoised }) => !supported && Number.isNaN(denoised))).toBe(true);
  for (const level of estimate.siteMethylation) expect(level).toBeCloseTo(0.5, 9);
});

test('two rare half-patterns are not joined into a supported chimera', () => {
  const table = tableOf({ m00000000: 100, m11111111: 50, 'm11000---': 6, 'm---00011': 6 });
  const { patterns } = estimatePatterns(table, rates);
  expect(patterns.filter((row) => row.supported).map((row) => row.pattern)).toEqual(['00000000', '11111111']);
});

test('a site that no fragment calls has no methylation level', () => {
  const estimate = estimatePatterns(tableOf({ '0-0': 30, '1-1': 10 }), { epsilon: 0, eta: 0 });
  expect(estimate.siteMethylation[1]).toBeNaN();
  expect(estimate.methylation).toBeCloseTo(0.25, 9);
  expect(estimate.phased).toBe(false);
});

test.each([rates, { epsilon: 0, eta: 0 }])(
  'a long region of short fragments has the right marginals at %o',
  (options) => {
    const truth = relatedPatterns(createRandom(5), 400, 4);
    const table = tiled(truth, 8000, 12, options);
    const estimate = estimatePatterns(table, options);
    const errors = estimate.siteMethylation.map((level, site) =>
      Math.abs(level - truth.reduce((sum, { pattern, frequency }) => sum + frequency * pattern[site], 0)),
    );
    expect(table.length).toBeGreaterThan(800);
    expect(estimate.converged).toBe(true);
    expect(estimate.logLikelihood).toBeGreaterThan(-Infinity);
    // About 230 fragments cover a site, so its binomial standard error is 0.03.
    expect(Math.max(...errors)).toBeLessThan(0.1);
  },
);
