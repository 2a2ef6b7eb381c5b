import { expect, test } from 'vitest';
import { estimatePatterns } from '../../../../src/estimate/estimate-patterns.js';
import { evaluateEstimate } from '../../../../src/simulate/evaluate.js';
import { simulateCounts } from '../../../../src/simulate/counts.js';
import { createRandom } from '../../../../src/simulate/random.js';
import { relatedPatterns } from '../../../../src/simulate/truth.js';
import { holes, independentSites, scoreSupport, withUncalled } from '../../../support/count-tables.js';
import { assess, distributionOf } from '../../../support/naive-estimator.js';

function simulate({ patterns, sites, fragments, epsilon = 0.01, eta, excess = 1, uncalled = 0, runs }) {
  return Array.from({ length: runs }, (_, run) => {
    const random = createRandom(2 * run);
    const truth = relatedPatterns(random, sites, patterns);
    const complete = simulateCounts(truth, {
      fragments,
      epsilon: epsilon * excess,
      eta: eta * excess,
      seed: 2 * run + 1,
    });
    const table = uncalled > 0 ? withUncalled(complete, holes(random, uncalled)) : complete;
    return { truth, table, estimate: estimatePatterns(table, { epsilon, eta }) };
  });
}

test.each([
  { patterns: 6, sites: 9, fragments: 730, eta: 0.02, runs: 150 },
  { patterns: 6, sites: 9, fragments: 730, eta: 0.02, uncalled: 0.1, runs: 100 },
  { patterns: 25, sites: 14, fragments: 2347, eta: 0.02, runs: 60 },
  { patterns: 12, sites: 12, fragments: 100_000, eta: 0.002, excess: 1.2, runs: 12 },
])('supported patterns meet their targets at %j', (scenario) => {
  const simulations = simulate(scenario);
  const { falseShare, foundShare, coverage } = scoreSupport(simulations);
  const errors = simulations.map(({ truth, estimate }) => evaluateEstimate(truth, estimate.patterns));
  const totalError = (statistic) => errors.reduce((sum, error) => sum + error[statistic].totalVariation, 0);
  expect(falseShare).toBeLessThanOrEqual(0.01);
  expect(foundShare).toBeGreaterThanOrEqual(0.98);
  expect(totalError('denoised')).toBeLessThanOrEqual(0.6 * totalError('estimated'));
  if (scenario.excess) return;
  expect(coverage).toBeGreaterThanOrEqual(0.92);
  expect(coverage).toBeLessThanOrEqual(0.98);
});

test('denoised is the maximum-likelihood fit on the supported patterns, at the nominal rates', () => {
  for (const { table, estimate } of simulate({
    patterns: 10,
    sites: 12,
    fragments: 1000,
    eta: 0.02,
    uncalled: 0.1,
    runs: 3,
  })) {
    const denoised = distributionOf(estimate, 'denoised');
    const { gradient } = assess(table, denoised, { epsilon: 0.01, eta: 0.02 });
    const mass = estimate.patterns.reduce((sum, row) => sum + (row.supported ? row.estimated : 0), 0);
    for (const { pattern } of denoised) expect(gradient(pattern)).toBeCloseTo(1, 7);
    expect(estimate.supportedMass).toBeCloseTo(mass, 12);
  }
});

test('true patterns are found in a region too long for any fragment to be free of errors', () => {
  const [{ truth, estimate }] = simulate({ patterns: 5, sites: 1000, fragments: 500, eta: 0.01, runs: 1 });
  const supported = estimate.patterns.filter((row) => row.supported);
  expect(supported.map(({ pattern }) => pattern).sort()).toEqual(truth.map(({ pattern }) => pattern).sort());
  expect(supported.every(({ count }) => count === 0)).toBe(true);
});

test('for a diffuse truth, supported mass is low and estimated beats denoised', () => {
  const truth = independentSites(Array(12).fill(0.35));
  const rates = { epsilon: 0.01, eta: 0.02 };
  const estimate = estimatePatterns(simulateCounts(truth, { fragments: 15_000, ...rates, seed: 1 }), rates);
  const { estimated, denoised } = evaluateEstimate(truth, estimate.patterns);
  expect(estimate.converged).toBe(true);
  expect(estimate.supportedMass).toBeLessThan(0.7);
  expect(estimated.totalVariation).toBeLessThan(denoised.totalVariation / 2);
  expect(estimate.patterns.reduce((sum, row) => sum + row.denoised, 0)).toBeCloseTo(1, 9);
});
