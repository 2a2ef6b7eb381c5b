// How much it takes to support a pattern, or to learn a rate: exact counts on either side of what docs/estimator.md states.
import { expect, test } from 'vitest';
import { estimatePatterns } from '../../src/index.js';
import { copied, expectWithin, expectedCounts, patternsOf } from '../support/closed-forms.js';
import { tableOf } from '../support/count-tables.js';

const FAULTLESS = { model: 'library', epsilon: 0, eta: 0, loss: 0, gain: 0, chimeras: 0, errorMargin: 1 };
const DEEP = 1e7;
/** log(C(n, d) · d · (d + 1) / α) for a neighbour among four sites. */
const THRESHOLD = Math.log((4 * 2) / 0.05);

const supportedIn = (table, options) =>
  estimatePatterns(table, { ...FAULTLESS, ...options })
    .patterns.filter(({ supported }) => supported)
    .map(({ pattern }) => pattern);

/** The ratio of a count to its mean at which `logRatio` reaches the threshold. */
function leastRatio(logRatio) {
  let ratio = 1;
  while (logRatio(ratio) < THRESHOLD) ratio += 0.001;
  return ratio;
}

/** A truth in which `neighbour` is seen `ratio` times as often as errors at `rate` would make it from `source`. */
function withExcess(source, neighbour, rate, ratio) {
  const odds = ((ratio - 1) * rate) / (1 - rate);
  return { [source]: 1 / (1 + odds), [neighbour]: odds / (1 + odds) };
}

test.each([
  ['ε', '0000', '1000', { up: 0.02 }, { epsilon: 0.02, epsilonSpread: 0.5 }],
  ['loss', '1111', '0111', { down: 0.02 }, { loss: 0.02 }],
])(
  'depth alone does not make a pattern of a site whose %s may just be high',
  (_, source, neighbour, rates, options) => {
    // At any depth, the negative binomial is no narrower than its gamma distribution, of shape 1 / 0.5².
    const least = leastRatio((ratio) => 4 * (ratio - 1 - Math.log(ratio)));
    const supportedAt = (ratio) =>
      supportedIn(expectedCounts(withExcess(source, neighbour, 0.02, ratio), { fragments: DEEP, ...rates }), options);
    expect(supportedAt(0.85 * least)).toEqual([source]);
    expect(supportedAt(1.15 * least)).toEqual([source, neighbour]);
  },
);

test('failures of conversion that come together in a molecule are not taken for a pattern', () => {
  // If ε is exponential between molecules, j given sites all fail with the chance j! ε^j.
  const epsilon = 0.05;
  const chanceOf = (failed, converted) =>
    converted > 0
      ? chanceOf(failed, converted - 1) - chanceOf(failed + 1, converted - 1)
      : [1, 1, 2, 6][failed] * epsilon ** failed;
  const tableWith = (doubled) =>
    patternsOf(3).map((pattern) => {
      const failed = pattern.replaceAll('0', '').length;
      return { pattern, count: Math.round(DEEP * chanceOf(failed, 3 - failed) * (pattern === doubled ? 2 : 1)) };
    });
  expect(supportedIn(tableWith(undefined), { epsilon })).toEqual(['000']);
  expect(supportedIn(tableWith('101'), { epsilon })).toEqual(['000', '101']);
});

test('an ε that is too low by less than the error margin makes no pattern', () => {
  const table = expectedCounts({ '0000': 1 }, { fragments: DEEP, up: 0.012 });
  expect(supportedIn(table, { epsilon: 0.01, errorMargin: 1.25 })).toEqual(['0000']);
  expect(supportedIn(table, { epsilon: 0.01, errorMargin: 1.1 })).toContain('1000');
});

test.each([1, 50])('PCR copies are no evidence for a pattern: %i of each molecule', (copies) => {
  const [epsilon, molecules] = [0.01, 2000];
  const mean = molecules * epsilon * (1 - epsilon) ** 3;
  const least = leastRatio((ratio) => mean * (ratio * Math.log(ratio) - ratio + 1));
  const supportedAt = (ratio) => {
    const table = expectedCounts(withExcess('0000', '1000', epsilon, ratio), { fragments: molecules, up: epsilon });
    return supportedIn(copied(table, copies), { epsilon, molecules });
  };
  expect(supportedAt(0.9 * least)).toEqual(['0000']);
  expect(supportedAt(1.1 * least)).toEqual(['0000', '1000']);
});

test('one large family is not taken for two molecules', () => {
  // Geometric families of mean μ have the design effect 2μ − 1, and exceed k fragments with the chance (1 − 1/μ)^k.
  const [fragments, meanSize] = [100_000, 20];
  const largest = Math.log(1 / 200) / Math.log(1 - 1 / meanSize);
  const supportedAt = (count) =>
    supportedIn(tableOf({ m0000000000000000: fragments - count, m1011011110110111: count }), {
      eta: 0.001,
      molecules: fragments / (2 * meanSize - 1),
    });
  expect(supportedAt(Math.round(0.95 * largest))).toHaveLength(1);
  expect(supportedAt(Math.round(1.05 * largest))).toHaveLength(2);
});

test('PCR copies are no evidence for a rate of loss', () => {
  const lossWith = (copies) =>
    estimatePatterns(tableOf({ m111111: 20 * copies }), { ...FAULTLESS, loss: undefined, molecules: 20 }).loss.value;
  // No loss in 120 calls is to be expected at the 1.5% that is assumed, and so cannot rule it out.
  expect(lossWith(1)).toBeGreaterThan(0.003);
  expectWithin(lossWith(100), lossWith(1), 0.01);
});
