// The tests on known frequencies, with no reads or estimator between, so that thousands of regions are quick.
import { expect, test } from 'vitest';
import { testRegions } from '../../src/compare/comparison.js';
import { contrastIn } from '../../src/compare/question.js';
import { compositionTest } from '../../src/compare/statistics/composition.js';
import { contrastOf } from '../../src/compare/statistics/contrast.js';
import { differenceOf } from '../../src/compare/statistics/difference.js';
import { createRandom } from '../../src/simulate/random.js';
import { individual, normal, pick } from '../support/cohorts.js';

const MEANS = [0.5, 0.2, 0.12, 0.1, 0.07, 0.01];
const LEVELS = [0, 1, 0.25, 0.75, 0.5, 0.9];
const REGIONS = 600;

/** The methylation of a sample, and then each of its frequencies. */
function measurementsOf(random, truth, molecules) {
  const shares = truth.map(() => 0);
  for (let molecule = 0; molecule < molecules; molecule++) shares[pick(random, truth)] += 1 / molecules;
  const moment = (power) => shares.reduce((sum, share, at) => sum + share * LEVELS[at] ** power, 0);
  return [
    { value: moment(1), spread: moment(2) - moment(1) ** 2, slacks: [] },
    ...shares.map((value) => ({ value, spread: value * (1 - value), slacks: [] })),
  ];
}

/**
 * The share of p-values under 0.05 for methylation, composition and patterns. `truthsOf` gives every sample's truth,
 * and `subjectAt` what its place in the design has beyond its side.
 */
function positives({ sizes, molecules = [200, 200], variation = [0.02, 0.02], truthsOf, subjectAt, isWithin }) {
  const random = createRandom(7);
  const sides = sizes.flatMap((size, side) => Array(size).fill(side));
  const subjects = sides.map((position, at) => [
    at,
    { position, individual: `s${at}`, covariates: [], ...subjectAt?.(at) },
  ]);
  const contrast = contrastIn({ isWithin, subjects: new Map(subjects) }, [...sides.keys()]);
  const depths = sides.map((side) => molecules[side]);
  const found = testRegions(
    Array.from({ length: REGIONS }, () => {
      const truths = truthsOf?.(random) ?? sides.map((side) => individual(random, MEANS, variation[side]));
      const samples = truths.map((truth, at) => measurementsOf(random, truth, depths[at]));
      const [methylation, ...patterns] = samples[0].map((_, kind) =>
        differenceOf(
          contrast,
          samples.map((own) => own[kind]),
          depths,
        ),
      );
      return { resolution: 'patterns', methylation, entropy: methylation, patterns, classes: [], sites: [] };
    }),
  );
  const share = (name) => {
    const tests = found.flatMap((region) => region[name]);
    return tests.filter(({ p }) => p < 0.05).length / tests.length;
  };
  return ['methylation', 'composition', 'patterns'].map(share);
}

const pairsOf = (size, effect, variation) => ({
  sizes: [size, size],
  truthsOf(random) {
    const people = Array.from({ length: size }, () => individual(random, MEANS, 0.2));
    const moved = people.map(([first, second, ...rest]) => [first * (1 - effect), second + first * effect, ...rest]);
    return [...people, ...moved].map((means) => individual(random, means, variation));
  },
  subjectAt: (at) => ({ individual: `p${at % size}` }),
  isWithin: true,
});

const AGES = [20, 30, 35, 45, 50, 60, 40, 50, 55, 65, 70, 80];
const ageing = {
  sizes: [6, 6],
  truthsOf: (random) => AGES.map((age) => individual(random, [0.7 - age / 200, age / 200, ...MEANS.slice(2)], 0.005)),
};

const repeated = {
  sizes: [12, 12],
  truthsOf: (random) =>
    Array.from({ length: 8 }, () => individual(random, MEANS, 0.02)).flatMap((person) =>
      [0, 1, 2].map(() => individual(random, person, 0.005)),
    ),
};

test.each([
  ['3 against 3', { sizes: [3, 3] }],
  ['12 against 12', { sizes: [12, 12] }],
  ['3 against 20', { sizes: [20, 3] }],
  ['4 that vary five times as much as 16', { sizes: [16, 4], variation: [0.01, 0.05] }],
  ['20 molecules against 500', { sizes: [8, 8], molecules: [500, 20] }],
  [
    'regions that vary unlike one another',
    {
      sizes: [3, 3],
      truthsOf(random) {
        const variation = Math.min(0.3, 0.02 * Math.exp(normal(random)));
        return Array.from({ length: 6 }, () => individual(random, MEANS, variation));
      },
    },
  ],
  ['4 pairs', pairsOf(4, 0, 0.02)],
  ['older cases, adjusted for age', { ...ageing, subjectAt: (at) => ({ covariates: [AGES[at]] }) }],
  ['a trend in 12 people', { sizes: [6, 6], subjectAt: (at) => ({ position: (AGES[at] - 20) / 60 }) }],
  ['three samples of each of 8 people', { ...repeated, subjectAt: (at) => ({ individual: `p${Math.floor(at / 3)}` }) }],
])('with no difference, about 1 in 20 p-values are under 0.05: %s', (_, scenario) => {
  for (const share of positives(scenario)) {
    expect(share).toBeGreaterThan(0.015);
    expect(share).toBeLessThan(0.085);
  }
});

test('where samples differ by little more than their molecules, the tests err on the safe side', () => {
  expect(Math.max(...positives(pairsOf(4, 0, 0.005)))).toBeLessThan(0.05);
});

test('pairing finds a change that the differences between people hide', () => {
  expect(positives(pairsOf(6, 0.2, 0.005))[0]).toBeGreaterThan(0.8);
  expect(positives({ ...pairsOf(6, 0.2, 0.005), subjectAt: undefined, isWithin: false })[0]).toBeLessThan(0.3);
});

test('repeated samples that are taken for individuals give false findings', () => {
  expect(positives(repeated)[0]).toBeGreaterThan(0.15);
});

test('many frequencies that vary mostly together keep their p-values uniform, in the tail too', () => {
  const random = createRandom(3);
  const contrast = contrastOf([0, 0, 0, 1, 1, 1].map((position, at) => ({ position, individual: at })));
  const pValues = Array.from({ length: 2000 }, () => {
    const levels = contrast.weights.map(() => normal(random));
    const shares = Array.from({ length: 32 }, (_, kind) =>
      levels.map((level) => 1 / 32 + 0.003 * ((-1) ** kind * level + normal(random))),
    );
    const differences = shares.map((values) =>
      differenceOf(
        contrast,
        values.map((value) => ({ value, spread: 0, slacks: [] })),
        Array(6).fill(Infinity),
      ),
    );
    return compositionTest(contrast, shares, differences, 1).p;
  });
  const under = (limit) => pValues.filter((p) => p < limit).length / pValues.length;
  expect([under(0.05) > 0.03, under(0.05) < 0.065, under(0.005) < 0.009]).toEqual([true, true, true]);
});
