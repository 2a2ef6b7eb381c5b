import { expect, test } from 'vitest';
import { excessRatio } from '../../../../src/estimate/list/deviance.js';
import { logScales } from '../../../../src/estimate/error-model.js';
import { estimatePatterns } from '../../../../src/index.js';
import { simulateLibraryCounts } from '../../../../src/simulate/counts.js';
import { createRandom } from '../../../../src/simulate/random.js';
import { NO_DEPARTURES } from '../../../../src/simulate/settings.js';
import { relatedPatterns } from '../../../../src/simulate/truth.js';
import { holes, independentSites, tableOf, withUncalled } from '../../../support/count-tables.js';
import { mixtureOf } from '../../../support/mixtures.js';
import { allPatterns } from '../../../support/naive-estimator.js';

/** The chance of reading `read`, summed over every pair of templates and every place to switch. */
function naiveProbability(read, truth, { epsilon, eta, loss = 0, gain = 0, chimeras = 0, gaps }) {
  const either = (a, b) => a * (1 - b) + b * (1 - a);
  const wrong = [either(either(epsilon, gain), eta), either(loss, eta)];
  const given = (pattern) =>
    [...read].reduce(
      (product, call, site) =>
        product * (call === '-' ? 1 : call === pattern[site] ? 1 - wrong[call] : wrong[pattern[site]]),
      1,
    );
  const length = gaps.reduce((sum, gap) => sum + gap);
  let probability = 0;
  for (const left of truth) {
    probability += (1 - chimeras) * left.frequency * given(left.pattern);
    for (const right of truth) {
      for (const [cut, gap] of gaps.entries()) {
        probability +=
          ((chimeras * gap) / length) *
          left.frequency *
          right.frequency *
          given(left.pattern.slice(0, cut) + right.pattern.slice(cut));
      }
    }
  }
  return probability;
}

const library = (truth, settings) =>
  simulateLibraryCounts(truth, {
    ...NO_DEPARTURES,
    fragments: 20_000,
    epsilon: 0.005,
    eta: 0.001,
    seed: 1,
    ...settings,
  });
const rates = { epsilon: 0.005, eta: 0.001 };
const supportedIn = ({ patterns }) =>
  patterns
    .filter((row) => row.supported)
    .map((row) => row.pattern)
    .sort();
const MIX = [
  { pattern: '0'.repeat(10), frequency: 0.6 },
  { pattern: '1'.repeat(10), frequency: 0.4 },
];

test.each([1, 5, 33, 70])('the likelihood of %i sites with chimeras, loss and gain is the naive one', (sites) => {
  const random = createRandom(sites);
  const truth = relatedPatterns(random, sites, 4);
  const options = {
    ...rates,
    loss: 0.03,
    gain: 0.01,
    chimeras: 0.2,
    gaps: Array.from({ length: sites + 1 }, () => 20 * random()),
  };
  const table = withUncalled(library(truth, { fragments: 60, loss: 0.03, chimeras: 0.4 }), holes(random, 0.1));
  const {
    fitted,
    observations,
    library: { errors },
  } = mixtureOf(table, truth, options);
  const scales = logScales(observations, errors);
  observations.patterns.forEach((read, row) => {
    expect((fitted[row] * Math.exp(scales[row])) / naiveProbability(read, truth, options)).toBeCloseTo(1, 6);
  });
});

test('expected is the count that the other patterns give', () => {
  const options = { ...rates, loss: 0.02, chimeras: 0.1, gaps: [5, 1, 9, 2, 3] };
  const truth = [
    ['0000', 0.5],
    ['1111', 0.3],
    ['1100', 0.2],
  ].map(([pattern, frequency]) => ({ pattern, frequency }));
  const table = allPatterns(4).map((pattern) => ({
    pattern,
    count: Math.round(1e7 * naiveProbability(pattern, truth, options)),
  }));
  const { patterns } = estimatePatterns(table, options);
  for (const { pattern, count, expected, supported, denoised } of patterns) {
    expect(denoised).toBeCloseTo(truth.find((row) => row.pattern === pattern)?.frequency ?? 0, 4);
    if (!supported) expect(expected / count).toBeCloseTo(1, 2);
  }
  expect(patterns.find((row) => row.pattern === '1100').expected / 1e7).toBeCloseTo(
    naiveProbability('1100', truth.slice(0, 2), options),
    5,
  );
});

test('the ratio of a count is that of the negative binomial likelihood', () => {
  const logLikelihood = (count, mean, shape) =>
    count * Math.log(mean / (mean + shape)) + shape * Math.log(shape / (mean + shape));
  expect(excessRatio(30, 4, 0.5)).toBeCloseTo(logLikelihood(30, 30, 2) - logLikelihood(30, 4, 2), 10);
  expect([excessRatio(30, 4, 0), excessRatio(3, 4, 0)]).toEqual([expect.closeTo(30 * Math.log(7.5) - 26, 10), 0]);
});

test('loss and chimeras are learned from counts, and make no pattern; without the option nothing is learned', () => {
  const table = library(MIX, { loss: 0.03, chimeras: 0.08 });
  const [learned, plain] = [{ model: 'library' }, {}].map((options) =>
    estimatePatterns(table, { ...rates, ...options }),
  );
  expect(supportedIn(learned)).toEqual(MIX.map(({ pattern }) => pattern));
  expect([learned.loss.value / 0.03, learned.chimeras.value / 0.08]).toEqual([
    expect.closeTo(1, 1),
    expect.closeTo(1, 0.5),
  ]);
  expect(supportedIn(plain).length).toBeGreaterThan(15);
  expect(plain.loss).toEqual({ value: NaN, source: 'unknown' });
  const estimates = ({ patterns }) => patterns.map(({ estimated }) => estimated);
  expect(estimates(learned)).toEqual(estimates(plain));
});

test('a given loss corrects the estimate, the site levels and heterogeneity', () => {
  const table = library(MIX, { loss: 0.04 });
  const [given, learned] = [{ loss: 0.04 }, {}].map((options) =>
    estimatePatterns(table, { ...rates, model: 'library', ...options }),
  );
  const figures = ({ patterns, methylation, heterogeneity }) => [patterns[1].estimated, methylation, heterogeneity.pdr];
  const kept = 0.96 ** 10;
  expect(figures(given)).toEqual([0.4, 0.4, 0].map((value) => expect.closeTo(value, 1.6)));
  expect(figures(learned)).toEqual(
    [0.4 * kept, 0.4 * 0.96, 0.4 * (1 - kept)].map((value) => expect.closeTo(value, 1.6)),
  );
  expect(learned.methylationHigh).toBeGreaterThan(0.4);
});

test('a pattern needs two molecules, and its interval counts molecules', () => {
  const rare = (count, options) =>
    estimatePatterns(tableOf({ m0000000000000000: 10_000 - count, m1011011110110111: count }), { ...rates, ...options })
      .patterns[1];
  expect(
    [rare(1, {}), rare(1, { model: 'library' }), rare(2, { model: 'library' })].map((row) => row.supported),
  ).toEqual([true, false, true]);
  expect([rare(150, { molecules: 100 }), rare(1000, { molecules: 100 })].map((row) => row.supported)).toEqual([
    false,
    true,
  ]);
  // Wilson's interval of 10 in 100.
  expect(rare(1000, { molecules: 100 })).toMatchObject({
    denoisedLow: expect.closeTo(0.0552, 3),
    denoisedHigh: expect.closeTo(0.1744, 3),
  });
});

test('a site that converts three times worse than the rest is a pattern only where sites convert alike', () => {
  const table = tableOf({ m0000: 97_000, m1000: 1500, m0100: 500, m0010: 500, m0001: 500 });
  const count = (epsilonSpread) =>
    supportedIn(estimatePatterns(table, { epsilon: 0.005, eta: 0, model: 'library', epsilonSpread })).length;
  expect([count(0), count(0.8)]).toEqual([2, 1]);
});

test.each([
  ['every site at 0.5%', 14, 0.005, 'patterns'],
  ['every site at 5%', 14, 0.05, 'diffuse'],
  ['every site at 85%', 9, 0.85, 'diffuse'],
  ['every site at 50%', 9, 0.5, 'diffuse'],
])('independent methylation with %s has the resolution it should', (_, sites, level, resolution) => {
  const estimate = estimatePatterns(library(independentSites(Array(sites).fill(level)), { fragments: 2000 }), {
    ...rates,
    model: 'library',
  });
  expect(estimate.resolution).toBe(resolution);
  expect(estimate.patterns.some(({ denoisedLow }) => denoisedLow >= 0)).toBe(resolution === 'patterns');
  if (resolution === 'patterns') expect(Math.abs(estimate.gain.value - level)).toBeLessThan(0.0015);
});

test('molecules that are like no pattern widen the interval, and are not taken for gain', () => {
  const random = createRandom(5);
  const strays = Array.from({ length: 100 }, () => ({
    pattern: Array.from({ length: 20 }, () => Number(random() < 0.5)).join(''),
    count: 1,
  }));
  const { gain, patterns } = estimatePatterns([{ pattern: '0'.repeat(20), count: 1900 }, ...strays], {
    epsilon: 0,
    eta: 1e-4,
    model: 'library',
  });
  expect(gain.value).toBeLessThan(0.001);
  expect(patterns[0].denoisedLow).toBeLessThan(0.95);
});

test('two fragments that differ are not two molecules of one pattern', () => {
  const table = tableOf({ m000000000000: 500, m101101110110: 1, m101101110111: 1 });
  expect(supportedIn(estimatePatterns(table, { ...rates, model: 'library' }))).toEqual(['000000000000']);
});

test('a loss that is set too high makes no discordance, and no haplotype load above the level', () => {
  const truth = MIX.map(({ pattern, frequency }) => ({ pattern: pattern.repeat(3), frequency }));
  const { heterogeneity, lossSeen } = estimatePatterns(library(truth, { fragments: 4000, loss: 0.015 }), {
    ...rates,
    model: 'library',
    loss: 0.03,
  });
  expect(heterogeneity.pdr).toBeLessThan(0.02);
  expect(heterogeneity.mhl).toBeLessThan(0.43);
  expect(lossSeen).toBeCloseTo(0.015, 2.5);
});

test.each([0, 1])('the interval of methylation mostly holds a true level of %i', (level) => {
  const truth = [{ pattern: String(level).repeat(10), frequency: 1 }];
  const covering = Array.from({ length: 20 }, (_, seed) =>
    estimatePatterns(library(truth, { fragments: 500, loss: 0.02, seed }), { ...rates, loss: 0.02 }),
  ).filter(({ methylationLow, methylationHigh }) => methylationLow <= level && level <= methylationHigh);
  expect(covering.length).toBeGreaterThanOrEqual(18);
});

test("neighbours too rare to pass lower their pattern's interval", () => {
  const truth = Object.entries({ 1111111111: 0.88, 1011111111: 0.04, 1111011111: 0.04, 1111111101: 0.04 }).map(
    ([pattern, frequency]) => ({ pattern, frequency }),
  );
  const { patterns } = estimatePatterns(library(truth, { fragments: 5000, loss: 0.015 }), {
    ...rates,
    model: 'library',
  });
  expect(patterns[0].denoisedLow).toBeLessThan(0.88);
});

test('a rate that is only assumed moves no frequency', () => {
  const { patterns, loss } = estimatePatterns(tableOf({ m1: 800, m0: 200 }), { epsilon: 0, eta: 0, model: 'library' });
  expect([loss.source, patterns[1].denoised]).toEqual(['unknown', expect.closeTo(0.2, 2.9)]);
});
