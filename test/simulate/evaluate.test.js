import { expect, test } from 'vitest';
import { DataError } from '../../src/base/errors.js';
import { evaluateEstimate } from '../../src/simulate/evaluate.js';

const truth = [
  { pattern: 'm000', frequency: 0.6 },
  { pattern: 'm111', frequency: 0.3 },
  { pattern: 'm011', frequency: 0.1 },
];
const row = (pattern, count, estimated, denoised) => ({
  pattern,
  count,
  observed: count / 100,
  estimated,
  denoised,
  supported: denoised > 0,
});
const rows = [
  row('000', 55, 0.62, 0.7),
  row('111', 30, 0.33, 0.3),
  row('001', 10, 0.03, 0),
  row('100', 5, 0, 0),
  row('101', 0, 0.02, 0),
];

test('errors run over the patterns of the truth and of the table', () => {
  const { observed, estimated, denoised } = evaluateEstimate(truth, rows);
  expect(observed.totalVariation).toBeCloseTo(0.15, 12);
  expect(estimated.totalVariation).toBeCloseTo(0.1, 12);
  expect(estimated.largestError).toBeCloseTo(0.1, 12);
  expect(estimated.rootMeanSquare).toBeCloseTo(Math.sqrt((4 + 9 + 100 + 9 + 0 + 4) / 6) / 100, 12);
  expect([observed, estimated, denoised].map((errors) => [errors.falsePatterns, errors.missedPatterns])).toEqual([
    [2, 1],
    [2, 1],
    [0, 1],
  ]);
});

test('the curve declares patterns with reads spurious when their statistic is at most K', () => {
  const { observed, estimated, denoised } = evaluateEstimate(truth, rows);
  const points = ({ curve }) =>
    curve.map((point) => [point.threshold, point.truePositiveRate, point.falsePositiveRate]);
  expect(points(estimated)).toEqual([
    [0, 0.5, 0],
    [0.03, 1, 0],
    [0.33, 1, 0.5],
    [0.62, 1, 1],
  ]);
  expect(points(observed)[0]).toEqual([0, 0, 0]);
  expect(points(denoised)[0]).toEqual([0, 1, 0]);
});

test('a missing statistic has no errors and no curve', () => {
  const { observed, estimated } = evaluateEstimate(truth, [{ ...row('000', 0, 1, 1), observed: NaN }]);
  expect(observed).toMatchObject({ totalVariation: NaN, falsePatterns: NaN, curve: [] });
  expect(estimated.totalVariation).toBeCloseTo(0.4, 12);
});

test.each([
  [truth.slice(1), rows, /sum to 1/],
  [[...truth, { pattern: '000', frequency: 0 }], rows, /twice in the truth/],
  [truth, [row('0000', 1, 1, 1)], /4 sites, but the truth has 3/],
  [truth, [row('0-0', 1, 1, 1)], /made of 0 and 1/],
])('mismatched input is bad data (case %#)', (givenTruth, givenRows, message) => {
  expect(() => evaluateEstimate(givenTruth, givenRows)).toThrow(DataError);
  expect(() => evaluateEstimate(givenTruth, givenRows)).toThrow(message);
});
