import { expect, test } from 'vitest';
import { estimatePatterns } from '../../../src/estimate/estimate-patterns.js';
import { simulateCounts } from '../../../src/simulate/counts.js';
import { createRandom } from '../../../src/simulate/random.js';
import { relatedPatterns } from '../../../src/simulate/truth.js';
import { holes, independentSites, stretch, tableOf, withUncalled } from '../../support/count-tables.js';
import { allPatterns, naiveHeterogeneity, transition } from '../../support/naive-estimator.js';

const MEASURES = ['entropy', 'epipolymorphism', 'pdr', 'mhl'];

const measure = (table, rates) => estimatePatterns(table, { epsilon: 0, eta: 0, ...rates }).heterogeneity;

const raw = (table) => naiveHeterogeneity(table.map(({ pattern, count }) => ({ pattern, frequency: count })));

function expectMeasures(actual, expected, digits) {
  for (const name of MEASURES) expect(actual[name], name).toBeCloseTo(expected[name], digits);
}

test.each([
  [{ m0000: 16 }, { entropy: 0, epipolymorphism: 0, pdr: 0, mhl: 0 }],
  [{ m1111: 16 }, { entropy: 0, epipolymorphism: 0, pdr: 0, mhl: 1 }],
  [
    { m0000: 8, m1111: 8 },
    { entropy: 0.25, epipolymorphism: 0.5, pdr: 0, mhl: 0.5 },
  ],
  [
    { m1100: 8, m0011: 8 },
    { entropy: 0.25, epipolymorphism: 0.5, pdr: 1, mhl: (1 / 2 + 2 / 3) / 10 },
  ],
  [
    Object.fromEntries(allPatterns(4).map((pattern) => [pattern, 1])),
    { entropy: 1, epipolymorphism: 15 / 16, pdr: 14 / 16, mhl: 0.1625 },
  ],
])('error-free fragments give the values worked out by hand (case %#)', (counts, expected) => {
  expectMeasures(measure(tableOf(counts)), expected, 12);
});

const faultless = simulateCounts(relatedPatterns(createRandom(3), 40, 12), {
  fragments: 400,
  epsilon: 0,
  eta: 0,
  seed: 4,
});

test('with no errors, short fragments give the published measures', () => {
  const table = withUncalled(faultless, stretch(createRandom(2), 9));
  expectMeasures(measure(table), raw(table), 10);
});

test('and fragments with holes give those of the same molecules without', () => {
  const table = withUncalled(faultless, holes(createRandom(1), 0.02));
  // Discordance is defined on the sites that a fragment calls.
  expectMeasures(measure(table), { ...raw(faultless), pdr: raw(table).pdr }, 2.3);
});

test('the expected counts under errors give the measures of the truth', () => {
  const truth = relatedPatterns(createRandom(5), 6, 7);
  const rates = { epsilon: 0.05, eta: [0.01, 0.08, 0, 0.03, 0.1, 0.02] };
  const table = allPatterns(6).map((read) => ({
    pattern: read,
    count: Math.round(
      1e12 * truth.reduce((sum, { pattern, frequency }) => sum + frequency * transition(pattern, read, rates), 0),
    ),
  }));
  expectMeasures(measure(table, rates), naiveHeterogeneity(truth), 8);
});

test.each([
  ['sparse', relatedPatterns(createRandom(6), 10, 8)],
  ['diffuse', independentSites(Array(10).fill(0.85))],
])('for a %s truth, every measure is nearer the truth than the raw one', (_, truth) => {
  const rates = { epsilon: 0.01, eta: 0.02 };
  const expected = naiveHeterogeneity(truth);
  const table = simulateCounts(truth, { fragments: 50_000, ...rates, seed: 7 });
  const [corrected, uncorrected] = [measure(table, rates), raw(table)];
  for (const name of MEASURES) {
    expect(Math.abs(corrected[name] - expected[name]), name).toBeLessThan(
      Math.abs(uncorrected[name] - expected[name]) / 3,
    );
  }
});

test('three sites have a haplotype load only', () => {
  expect(measure(tableOf({ m111: 10, m000: 30 }))).toEqual({ entropy: NaN, epipolymorphism: NaN, pdr: NaN, mhl: 0.25 });
});

test('whole-fragment measures are withheld where errors swamp them', () => {
  const rates = { epsilon: 0.01, eta: 0.01 };
  const table = simulateCounts(relatedPatterns(createRandom(8), 500, 2), { fragments: 200, ...rates, seed: 9 });
  const { entropy, pdr, mhl } = measure(table, rates);
  expect([pdr, mhl]).toEqual([NaN, NaN]);
  expect(Math.abs(entropy - 0.217)).toBeLessThan(0.06);
});

test('methylated molecules that lose calls still count in every measure', () => {
  const methylated = { 'm111-1111': 4, 'm11111-11': 4, 'm11-11111': 2 };
  const { heterogeneity } = estimatePatterns(tableOf({ m00000000: 90, ...methylated }), { epsilon: 0, eta: 0 });
  const whole = naiveHeterogeneity([
    { pattern: '00000000', frequency: 0.9 },
    { pattern: '11111111', frequency: 0.1 },
  ]);
  for (const name of MEASURES) expect(heterogeneity[name]).toBeCloseTo(whole[name], 9);
});

test('a lucky lack of errors does not cancel fragments that are plainly discordant', () => {
  const { pdr } = measure(tableOf({ m0000000000: 198, m1111100000: 2 }), { epsilon: 0.002 });
  expect(pdr).toBeCloseTo(0.01, 3);
});
