import { describe, expect, test } from 'vitest';
import { estimatePatterns } from '../../../src/estimate/estimate-patterns.js';
import { simulateCounts } from '../../../src/simulate/counts.js';
import { createRandom } from '../../../src/simulate/random.js';
import { Z, copied, expectWithin, expectedCounts, standardErrorOf } from '../../support/closed-forms.js';
import { independentSites, tableOf, withUncalled } from '../../support/count-tables.js';
import { allPatterns, transition } from '../../support/naive-estimator.js';

const EXACT = { epsilon: 0, eta: 0 };
const LIBRARY = { ...EXACT, model: 'library' };
const levelOf = (pattern) => pattern.replaceAll('0', '').length;
const valuesOf = ({ shares }) => [shares.unmethylated.value, shares.mixed.value, shares.methylated.value];
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

/** Two kinds of molecule, each of whose sites departs by itself. */
const tissue = (sites, share, departing) =>
  [1 - share, share].flatMap((weight, state) =>
    independentSites(Array(sites).fill(Math.abs(state - departing))).map(({ pattern, frequency }) => ({
      pattern,
      frequency: weight * frequency,
    })),
  );

test('the expected counts of any truth give its levels, with an η for each site', () => {
  const random = createRandom(1);
  const weights = allPatterns(6).map(() => random() ** 3);
  const total = weights.reduce((sum, weight) => sum + weight);
  const rates = { epsilon: 0.05, eta: [0.01, 0.08, 0, 0.03, 0.1, 0.02] };
  const table = allPatterns(6).map((read) => ({
    pattern: read,
    count: Math.round(
      allPatterns(6).reduce((sum, truth, at) => sum + 1e12 * weights[at] * transition(truth, read, rates), 0),
    ),
  }));
  const shareOf = (holds) =>
    allPatterns(6).reduce((sum, each, at) => sum + (holds(levelOf(each)) * weights[at]) / total, 0);
  for (const { methylatedSites, estimated, atLeast } of estimatePatterns(table, rates).levels) {
    expect(estimated).toBeCloseTo(
      shareOf((level) => level === methylatedSites),
      8,
    );
    expect(atLeast.value).toBeCloseTo(
      shareOf((level) => level >= methylatedSites),
      8,
    );
  }
});

test.each([
  [undefined, [0.3, 0.3, 0.4]],
  [
    [0, 1],
    [0.1, 0.75, 0.15],
  ],
  [
    [0.4, 0.5],
    [0.6, 0, 0.4],
  ],
])('the limits %j belong to the outer classes', (classes, shares) => {
  const table = tableOf({ m00000000: 10, m11000000: 20, m11100000: 30, m11111100: 25, m11111111: 15 });
  expect(valuesOf(estimatePatterns(table, { ...EXACT, classes }))).toEqual(near(shares, 12));
});

test('a class that is not seen is bounded by the molecules, not by their copies', () => {
  const { methylated } = estimatePatterns(tableOf({ m00000000: 5000 }), { ...EXACT, molecules: 50 }).shares;
  expect(methylated).toEqual({ value: 0, low: 0, high: expect.closeTo(Z ** 2 / (50 + Z ** 2), 6) });
});

test('the interval of a share is binomial in the molecules', () => {
  const table = copied(tableOf({ m0000: 700, m1111: 300 }), 20);
  const { low, high } = estimatePatterns(table, { ...EXACT, molecules: 1000 }).shares.methylated;
  expectWithin(standardErrorOf(low, high), Math.sqrt((0.3 * 0.7) / 1000), 0.01);
});

test('a rare class counts though no two of its molecules are alike', () => {
  const rare = Array.from({ length: 15 }, (_, at) => [`${'1'.repeat(at)}0${'1'.repeat(15 - at)}`, 1]);
  const table = tableOf({ ['0'.repeat(16)]: 4985, ...Object.fromEntries(rare) });
  const { value, low } = estimatePatterns(table, LIBRARY).shares.methylated;
  expect([value, low > 0.001]).toEqual([expect.closeTo(0.003, 9), true]);
});

describe('partial fragments', () => {
  const rates = { epsilon: 0.01, eta: 0.002 };
  const complete = simulateCounts(tissue(10, 0.3, 0.04), { fragments: 4000, ...rates, seed: 2 });

  test('count without bias where methylated sites lose more calls', () => {
    const random = createRandom(3);
    const lossy = withUncalled(complete, (pattern) =>
      pattern.replace(/[01]/g, (call) => (random() < (call === '1' ? 0.15 : 0.01) ? '-' : call)),
    );
    const [whole, partial] = [complete, lossy].map((table) => estimatePatterns(table, rates));
    expect(partial.levels.at(-1).observed).toBeLessThan(0.1);
    expect(valuesOf(partial)).toEqual(near(valuesOf(whole), 2));
  });

  test('that are all short give no class', () => {
    const table = withUncalled(complete, (pattern) => `${pattern.slice(0, 4)}------`).concat(
      withUncalled(complete, (pattern) => `----${pattern.slice(4)}`),
    );
    const estimate = estimatePatterns(table, rates);
    expect(valuesOf(estimate)).toEqual([NaN, NaN, NaN]);
    expect(estimate.methylationHigh - estimate.methylationLow).toBeLessThan(0.05);
  });
});

describe('what is not measured', () => {
  const lossy = (down) => expectedCounts({ '00000000': 0.5, 11111111: 0.5 }, { fragments: 1e8, down });
  const fully = (table, options) => estimatePatterns(table, { ...LIBRARY, ...options }).levels.at(-1).atLeast;

  test('moves no estimate, and widens its interval as far as a loss could reach', () => {
    const { value, high } = fully(lossy(0.02), { chimeras: 0 });
    expect([value, high]).toEqual(near([0.5 * 0.98 ** 8, 0.5], 3));
  });

  test('reaches no further than a loss of 3%', () => {
    expect(fully(lossy(0.05), { chimeras: 0 }).high).toBeCloseTo(0.5 * (0.95 / 0.97) ** 8, 3);
  });

  test('is ruled out by reads that leave no room for it', () => {
    expect(fully(lossy(0)).high).toBeCloseTo(0.5, 3);
  });

  test('is corrected once it is given', () => {
    const { value, low, high } = fully(lossy(0.02), { loss: 0.02, chimeras: 0 });
    expect([value, low, high]).toEqual(near([0.5, 0.5, 0.5], 3));
  });

  test('includes chimeras, which are undone if they are given', () => {
    // Half of the 4% that switch, between the halves, join unlike molecules.
    const table = tableOf({ m00000000: 490_000, m11111111: 490_000, m00001111: 10_000, m11110000: 10_000 });
    const options = { ...LIBRARY, loss: 0, gaps: [0, 0, 0, 0, 1, 0, 0, 0, 0] };
    const [open, given] = [{}, { chimeras: 0.04 }].map(
      (own) => estimatePatterns(table, { ...options, ...own }).shares.mixed,
    );
    expect([open.value, open.low, given.value]).toEqual(near([0.02, 0, 0], 2.5));
  });
});

describe('patterns are earned', () => {
  test('an interval of denoised holds if the loss beyond chemistry is real', () => {
    const table = expectedCounts({ 1111111111: 1 }, { fragments: 150, down: 0.045 }).filter(({ count }) => count > 0);
    const [first] = estimatePatterns(table, LIBRARY).patterns;
    expect(first.denoised).toBeGreaterThan(0.95);
    expect(first.denoisedLow).toBeLessThan((0.955 / 0.97) ** 10);
  });

  test('a region whose chimeras would pass their cap is diffuse, and reports no rate', () => {
    const stepped = Array.from({ length: 13 }, (_, ones) => [
      '1'.repeat(ones).padEnd(12, '0'),
      '1'.repeat(ones).padStart(12, '0'),
    ]);
    const counts = Object.fromEntries(stepped.flat().map((pattern) => [pattern, 3]));
    const estimate = estimatePatterns(tableOf({ ...counts, ['0'.repeat(12)]: 150, ['1'.repeat(12)]: 150 }), LIBRARY);
    expect([estimate.resolution, estimate.chimeras]).toEqual(['diffuse', { value: NaN, source: 'unknown' }]);
    expect(estimate.patterns.some(({ supported }) => supported)).toBe(false);
  });

  test('molecules that are like no supported pattern keep their share', () => {
    const table = [
      { pattern: '0'.repeat(16), count: 297 },
      ...['1010101011101111', '0111010111010011', '1101100101011110'].map((pattern) => ({ pattern, count: 1 })),
    ];
    const { patterns, unassignedShare } = estimatePatterns(table, { ...LIBRARY, epsilon: 0.002 });
    expect([patterns[0].denoised, unassignedShare]).toEqual(near([0.99, 0.01], 6));
  });
});
