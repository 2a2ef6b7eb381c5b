// Expected values are from SciPy 1.17.1 and NumPy, by the calls named.
import { expect, test } from 'vitest';
import { compositionTest } from '../../src/compare/statistics/composition.js';
import { contrastOf } from '../../src/compare/statistics/contrast.js';
import { differenceOf, testOf } from '../../src/compare/statistics/difference.js';
import { fTail, tCritical } from '../../src/compare/statistics/distributions.js';
import { qValues, simes } from '../../src/compare/statistics/false-discovery.js';
import { moderated, priorOf } from '../../src/compare/statistics/moderate.js';
import { principalCoordinates } from '../../src/compare/statistics/ordination.js';
import { eigenvaluesOf } from '../../src/compare/statistics/eigenvalues.js';
import { rotationChance } from '../../src/compare/statistics/rotation.js';

const near = (values) => values.map((value) => expect.closeTo(value, 7));
const exact = (values, slack = () => 0) => values.map((value, at) => ({ value, spread: 0, slacks: [slack(at)] }));
function contrast(first, second, nuisance = [], isPaired = false) {
  const subjects = [first, second].flatMap((side, position) =>
    side.map((_, at) => ({ position, individual: isPaired ? at : `${position} ${at}` })),
  );
  return contrastOf(subjects, nuisance, isPaired);
}

function tested(first, second, { nuisance, isPaired, molecules = Infinity, slack } = {}) {
  const values = [...first, ...second];
  const difference = differenceOf(
    contrast(first, second, nuisance, isPaired),
    exact(values, slack),
    values.map(() => molecules),
  );
  const { p, low, high } = testOf(difference);
  return [p, low, high, difference.freedom];
}

const BASELINE = [0.31, 0.42, 0.36, 0.39, 0.33];
const MATCHED = [0.4, 0.47, 0.38, 0.49, 0.41];

test('a small group that varies more gets ttest_ind(equal_var=False)', () => {
  expect(tested(BASELINE, [0.52, 0.71, 0.44])).toEqual(near([0.12820393, -0.12513529, 0.51446862, 2.24912958]));
});

test('a small group that varies less gets ttest_ind', () => {
  expect(tested(BASELINE, [0.5, 0.51, 0.52])).toEqual(near([0.00148353, 0.08242357, 0.21357643, 6]));
});

test('pairs get ttest_rel', () => {
  expect(tested(BASELINE, MATCHED, { isPaired: true })).toEqual(near([0.00967313, 0.02738411, 0.10861589, 4]));
});

test('a covariate gets the coefficient of lstsq, and its t-test', () => {
  const [p, low, high, freedom] = tested(BASELINE, MATCHED, { nuisance: [[30, 45, 38, 52, 33, 41, 50, 36, 61, 44]] });
  expect([p, (low + high) / 2, freedom]).toEqual(near([0.02843545, 0.03723059, 7]));
});

test('there is no contrast without both groups, or where a covariate tells the group', () => {
  expect(contrast([1, 2], [])).toBeUndefined();
  expect(contrast([1, 2], [3, 4], [[5, 5, 7, 7]])).toBeUndefined();
});

test('one sample in a group gives no test, and samples that are all alike give 1', () => {
  expect(tested(BASELINE, [0.9])).toEqual([NaN, NaN, NaN, NaN]);
  expect(tested([0.1, 0.1, 0.1], [0.1, 0.1, 0.1])[0]).toBe(1);
});

test('the variance is never below that of the molecules, and includes what the error rates leave in doubt', () => {
  const reach = ([, low, high]) => (high - low) / 2 / 2.7764451;
  // Half of all molecules are methylated, so each has the variance 0.25.
  expect(reach(tested([0, 0, 0], [1, 1, 1], { molecules: 10 }))).toBeCloseTo(Math.sqrt((0.25 / 10) * (2 / 3)), 6);
  expect(reach(tested([0, 0, 0], [1, 1, 1], { slack: (at) => (at < 3 ? 0.01 : 0.03) }))).toBeCloseTo(0.02, 6);
});

test('q-values are those of false_discovery_control, and NaN is no test', () => {
  const q = qValues([0.01, 0.04, 0.03, 0.005, 0.9, 0.04, 0.2, NaN]);
  expect(q).toEqual([...near([0.035, 0.056, 0.056, 0.035, 0.9, 0.056, 0.23333333]), NaN]);
});

test('Simes takes the least of p over the share of the weight up to it', () => {
  const combined = (weights) => simes([0.5, 0.02, 0.021].map((p, at) => ({ p, weight: weights[at] })));
  expect([combined([1, 1, 1]), combined([7, 2, 1])]).toEqual(near([0.0315, 0.07]));
});

test('tails and quantiles are those of f.sf and t.ppf', () => {
  expect([fTail(3.2, 2.7, 11.3), fTail(80, 5, 110) * 1e35, fTail(0.2, 1, 1)]).toEqual(
    near([0.06858916, 5.08984492, 0.73227953]),
  );
  expect([1, 2.5, 400].map(tCritical)).toEqual(near([12.70620474, 3.57465484, 1.96591234]));
});

const withVariances = (variances) => variances.map((variance) => ({ variance, freedom: 4, unit: 1, sampling: 0 }));

test("the prior solves Smyth's moment equations, as brentq does", () => {
  const differences = withVariances([0.2, 0.5, 0.9, 1.1, 1.4, 0.3, 2.6, 0.7, 4.8, 0.05, 1.9, 60]);
  const { freedom, variance } = priorOf(differences);
  expect([freedom, variance, moderated(differences)[0].variance]).toEqual(near([1.52795561, 0.6372379, 0.32085483]));
});

test('a region that varies far more than all others keeps its own variance', () => {
  const differences = withVariances([...Array.from({ length: 40 }, (_, at) => 0.5 + at / 40), 30]);
  expect(moderated(differences).at(-1)).toEqual(differences.at(-1));
  expect(moderated(differences)[0].variance).toBeGreaterThan(0.9);
});

test('many rare patterns do not draw down the variance of a common one', () => {
  const rare = Array.from({ length: 50 }, (_, at) => ({
    variance: 1e-6 * (1 + at / 50),
    freedom: 4,
    unit: 1e-3,
    sampling: 0,
  }));
  const [common] = withVariances([0.002]);
  expect(moderated([common, ...rare])[0]).toEqual(common);
});

const SHARES = [
  [0.5, 0.55, 0.45, 0.52, 0.35, 0.42, 0.38, 0.3],
  [0.3, 0.22, 0.33, 0.33, 0.35, 0.3, 0.42, 0.38],
  [0.2, 0.23, 0.22, 0.15, 0.3, 0.28, 0.2, 0.32],
];

test('the composition test is the larger of the F approximation, from cov, and the rotation test, from eigvalsh and quad', () => {
  const groups = contrast([1, 2, 3, 4], [5, 6, 7, 8]);
  const differences = SHARES.map((kind) => differenceOf(groups, exact(kind), Array(8).fill(Infinity)));
  const { distance, p } = compositionTest(groups, SHARES, differences, 1);
  expect([distance, p]).toEqual(near([0.1425, 0.00685277]));
});

test('with one feature, the rotation test is the t-test: 2 t.sf(6, 4) and 2 t.sf(12, 400)', () => {
  expect(rotationChance([6], [[1, 1, -1, -1, 0, 0]], 4)).toBeCloseTo(0.00388254, 8);
  expect(rotationChance([12], [Array(400).fill(1)], 400) * 1e28).toBeCloseTo(1.5084, 3);
});

test.each([
  ['distinct', [9, 5, 2, 1, 0.5, 0.01]],
  ['repeated', [4, 4, 4, 1, 1, 0]],
  ['of low rank', [7, 1e-6, ...Array(140).fill(0)]],
  ['all 0', [0, 0, 0]],
])('eigenvalues that are %s come back from vectors made with them', (_, values) => {
  // The discrete cosine transform is orthogonal.
  const { length } = values;
  const cosine = (row, column) =>
    Math.sqrt((column ? 2 : 1) / length) * Math.cos((Math.PI * (row + 0.5) * column) / length);
  const mixed = values.map((_, row) => values.map((value, column) => Math.sqrt(value) * cosine(row, column)));
  const apart = values.map((value, row) => values.map((_, column) => (row === column ? Math.sqrt(value) : 0)));
  for (const vectors of [mixed, apart.toReversed()])
    expect(eigenvaluesOf(vectors)).toEqual(values.map((value) => expect.closeTo(value, 12)));
});

test('principal coordinates are those of svd, but for their sign', () => {
  const found = principalCoordinates(SHARES).map(({ coordinates, share }) => [
    share,
    ...coordinates.slice(0, 3).map(Math.abs),
  ]);
  const wanted = [
    [0.789701, 0.080979, 0.143957, 0.019598],
    [0.210299, 0.008017, 0.068362, 0.013704],
  ];
  expect(found).toEqual(wanted.map((axis) => axis.map((value) => expect.closeTo(value, 4))));
});
