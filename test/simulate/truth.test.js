import { expect, test } from 'vitest';
import { createRandom } from '../../src/simulate/random.js';
import { patternSampler, relatedPatterns } from '../../src/simulate/truth.js';

test('a family starts at the two extremes, and each later pattern is 1 to 3 sites from an earlier one', () => {
  const patterns = relatedPatterns(createRandom(1), 30, 25).map(({ pattern }) => pattern);
  const distance = (a, b) => Array.from(a).filter((state, site) => state !== b[site]).length;
  const nearest = patterns.map((pattern, rank) =>
    Math.min(...patterns.slice(0, rank).map((earlier) => distance(pattern, earlier))),
  );
  expect(patterns).toHaveLength(25);
  expect(patterns.slice(0, 2)).toEqual(['0'.repeat(30), '1'.repeat(30)]);
  expect(new Set(nearest.slice(2))).toEqual(new Set([1, 2, 3]));
});

test('frequencies follow Zipf’s law and sum to 1', () => {
  const truth = relatedPatterns(createRandom(2), 9, 6);
  expect(truth.reduce((sum, { frequency }) => sum + frequency, 0)).toBeCloseTo(1, 12);
  expect(truth[0].frequency / truth[4].frequency).toBeCloseTo(5 ** 1.3, 10);
});

test('a family is no larger than asked for, or than the sites allow', () => {
  expect(
    relatedPatterns(createRandom(3), 2, 10)
      .map(({ pattern }) => pattern)
      .sort(),
  ).toEqual(['00', '01', '10', '11']);
  expect(relatedPatterns(createRandom(3), 3, 1)).toEqual([{ pattern: '000', frequency: 1 }]);
});

test('the sampler cuts the unit interval in proportion to the frequencies', () => {
  const truth = ['00', '01', '10', '11'].map((pattern, index) => ({ pattern, frequency: [0, 1, 0, 3][index] }));
  expect([0, 0.24, 0.25, 0.99].map((number) => patternSampler(truth, () => number)())).toEqual([
    '01',
    '01',
    '11',
    '11',
  ]);
});
