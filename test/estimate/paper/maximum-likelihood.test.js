import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { estimatePatterns } from '../../../src/estimate/estimate-patterns.js';
import { simulateCounts } from '../../../src/simulate/counts.js';
import { createRandom } from '../../../src/simulate/random.js';
import { relatedPatterns } from '../../../src/simulate/truth.js';
import { holes, independentSites, stretch, tableOf, withUncalled } from '../../support/count-tables.js';
import { allPatterns, assess, denseEm, distributionOf } from '../../support/naive-estimator.js';

/** Checks the optimality conditions, and the reported gap and likelihood, against the naive model. */
function expectOptimal(table, options, candidates) {
  const estimate = estimatePatterns(table, options);
  const distribution = distributionOf(estimate);
  const { gradient, logLikelihood } = assess(table, distribution, options);
  const steepest = Math.max(
    ...(candidates ?? estimate.patterns.filter((row) => row.count > 0).map((row) => row.pattern)).map(gradient),
  );
  expect(estimate.converged).toBe(true);
  expect(estimate.optimalityGap).toBeLessThanOrEqual(1e-8);
  expect(steepest - 1).toBeLessThanOrEqual(estimate.optimalityGap + 1e-12);
  expect(Math.min(...distribution.map(({ pattern }) => gradient(pattern)))).toBeGreaterThan(1 - 1e-8);
  expect(distribution.reduce((sum, { frequency }) => sum + frequency, 0)).toBeCloseTo(1, 12);
  expect(estimate.logLikelihood).toBeCloseTo(logLikelihood, 6);
  return estimate;
}

const rate = fc.constantFrom(0, 1e-6, 0.001, 0.02, 0.2, 0.45);
const scenario = (sites) =>
  sites.chain((length) =>
    fc.record({
      sites: fc.constant(length),
      epsilon: rate,
      eta: fc.oneof(rate, fc.array(rate, { minLength: length, maxLength: length })),
      patterns: fc.integer({ min: 1, max: 12 }),
      fragments: fc.constantFrom(1, 4, 30, 120),
      hide: fc.constantFrom('nothing', 'few', 'half', 'stretch'),
      seed: fc.nat(),
    }),
  );

function tableFor({ sites, epsilon, eta, patterns, fragments, hide, seed }) {
  const random = createRandom(seed);
  const complete = simulateCounts(relatedPatterns(random, sites, patterns), {
    fragments,
    epsilon,
    eta,
    seed: seed + 1,
  });
  const hiders = {
    nothing: holes(random, 0),
    few: holes(random, 0.05),
    half: holes(random, 0.5),
    stretch: stretch(random, 5),
  };
  const table = withUncalled(complete, hiders[hide]);
  fc.pre(table.length > 0);
  return table;
}

describe('fast mode', () => {
  test('meets the optimality conditions for any rates, sites and uncalled sites', () => {
    const property = fc.property(scenario(fc.constantFrom(1, 2, 3, 5, 9, 14, 31, 32, 33, 70)), (drawn) => {
      const table = tableFor(drawn);
      const { patterns, phased } = expectOptimal(table, drawn);
      if (drawn.hide === 'nothing') expect(phased).toBe(true);
      if (phased) expect(patterns.reduce((sum, { denoised }) => sum + denoised, 0)).toBeCloseTo(1, 9);
      for (const { denoisedLow, denoised, denoisedHigh } of patterns.filter((row) => row.supported)) {
        expect(0 <= denoisedLow && denoisedLow <= denoised && denoised <= denoisedHigh && denoisedHigh <= 1).toBe(true);
      }
    });
    fc.assert(property, { seed: 11, numRuns: 150 });
  });

  test('a diffuse truth with hundreds of patterns in the support is certified', () => {
    const rates = { epsilon: 0.01, eta: 0.02 };
    const table = simulateCounts(independentSites(Array(9).fill(0.4)), { fragments: 3000, ...rates, seed: 3 });
    expect(distributionOf(expectOptimal(table, rates)).length).toBeGreaterThan(400);
  });

  test('above 5,000 patterns, the gap covers what the factored matrix leaves out', () => {
    const rates = { epsilon: 0.02, eta: 0.02 };
    const truth = relatedPatterns(createRandom(4), 28, 10);
    const table = simulateCounts(truth, { fragments: 50_000, ...rates, seed: 5 });
    const estimate = estimatePatterns(table, rates);
    expect(table.length).toBeGreaterThan(5000);
    expect(estimate.converged).toBe(true);
    expect(estimate.optimalityGap).toBeLessThanOrEqual(1e-4);
    expect(
      distributionOf(estimate, 'denoised')
        .map(({ pattern }) => pattern)
        .sort(),
    ).toEqual(truth.map(({ pattern }) => pattern).sort());

    const { gradient, logLikelihood } = assess(table, distributionOf(estimate), rates);
    const sample = estimate.patterns.filter((_, index) => index < 20 || index % 40 === 0);
    expect(Math.max(...sample.map(({ pattern }) => gradient(pattern))) - 1).toBeLessThanOrEqual(estimate.optimalityGap);
    expect(logLikelihood - estimate.logLikelihood).toBeGreaterThanOrEqual(-1e-6);
    expect(logLikelihood - estimate.logLikelihood).toBeLessThanOrEqual(estimate.fragments * estimate.optimalityGap);
  });
});

describe('slow mode', () => {
  test('meets the optimality conditions over all patterns', () => {
    const property = fc.property(scenario(fc.integer({ min: 1, max: 9 })), (drawn) => {
      expectOptimal(tableFor(drawn), { ...drawn, mode: 'slow' }, allPatterns(drawn.sites));
    });
    fc.assert(property, { seed: 12, numRuns: 100 });
  });

  test('equals a dense solve', () => {
    const rates = { epsilon: 0.05, eta: [0.1, 0.05, 0.02, 0.08] };
    const random = createRandom(6);
    const complete = simulateCounts(relatedPatterns(random, 4, 5), { fragments: 400, ...rates, seed: 7 });
    const table = withUncalled(complete, holes(random, 0.2));
    const { patterns } = estimatePatterns(table, { ...rates, mode: 'slow' });
    for (const { pattern, frequency } of denseEm(table, allPatterns(4), rates, 20_000)) {
      expect(patterns.find((row) => row.pattern === pattern)?.estimated ?? 0).toBeCloseTo(frequency, 7);
    }
  });

  test('gives weight to a pattern that was never observed', () => {
    const table = tableOf({ 1000: 5, '0100': 5, '0010': 5, '0001': 5 });
    const rates = { epsilon: 0.3, eta: 0.05 };
    const slow = expectOptimal(table, { ...rates, mode: 'slow' }, allPatterns(4));
    expect(distributionOf(slow).map(({ pattern }) => pattern)).toContain('0000');
    expect(slow.logLikelihood).toBeGreaterThan(estimatePatterns(table, rates).logLikelihood);
  });

  test('certifies 16 sites with half-read fragments', () => {
    const rates = { epsilon: 0.01, eta: 0.02 };
    const random = createRandom(8);
    const complete = simulateCounts(relatedPatterns(random, 16, 10), { fragments: 1000, ...rates, seed: 9 });
    const table = withUncalled(complete, (pattern) => (random() < 0.7 ? pattern : pattern.slice(0, 6).padEnd(16, '-')));
    const slow = expectOptimal(table, { ...rates, mode: 'slow' });
    expect(slow.logLikelihood).toBeGreaterThanOrEqual(estimatePatterns(table, rates).logLikelihood - 1e-6);
  });
});
