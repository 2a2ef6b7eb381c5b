// The ways in which selection is spared give what the whole of it gives.
import { expect, test } from 'vitest';
import { createErrorModel } from '../../../../src/estimate/error-model.js';
import { backgroundOf, byRate } from '../../../../src/estimate/estimate-region.js';
import { noEvents } from '../../../../src/estimate/list/library/background.js';
import { fitLibrary, isPlainlyDiffuse } from '../../../../src/estimate/list/support/fit-library.js';
import { packObservations } from '../../../../src/estimate/observations.js';
import { resolveOptions } from '../../../../src/estimate/options.js';
import { initialCandidates } from '../../../../src/estimate/paper/candidates/initial-candidates.js';
import { contendersOf } from '../../../../src/estimate/paper/maximum-likelihood.js';
import { estimatePatterns } from '../../../../src/index.js';
import { createRandom } from '../../../../src/simulate/random.js';
import { times } from '../../../support/read-builder.js';

const options = { model: 'library', epsilon: 0.01, eta: 0.002 };

/** Fragments of `patterns` equally common ones, whose sites each change with the chance `noise`. */
function drawn(seed, { sites, patterns, fragments, noise }) {
  const random = createRandom(seed);
  const truth = Array.from({ length: patterns }, () => times(sites, () => Number(random() < 0.5)));
  return times(fragments, () => ({
    pattern: truth[Math.floor(patterns * random())].map((state) => (random() < noise ? 1 - state : state)).join(''),
    count: 1,
  }));
}

test('a region that is plainly diffuse is one in which selection fails too', () => {
  const outcomes = { skipped: 0, resolved: 0 };
  for (const [seed, patterns] of [1, 6, 20, 45, 80, 400].entries()) {
    for (const sites of [8, 24]) {
      for (const noise of [0.005, 0.02, 0.04, 0.2]) {
        const observations = packObservations(drawn(seed, { sites, patterns, fragments: 200, noise }));
        const { settings } = resolveOptions(options, sites);
        const candidates = initialCandidates(observations, createErrorModel(settings.epsilon, settings.eta));
        const contenders = contendersOf(observations, candidates, candidates.start);
        const { isDiffuse } = fitLibrary(observations, settings, contenders, byRate(noEvents));
        if (!isDiffuse) outcomes.resolved++;
        if (!isPlainlyDiffuse(observations, settings)) continue;
        outcomes.skipped++;
        expect(isDiffuse, `${patterns} patterns of ${sites} sites, noise ${noise}`).toBe(true);
      }
    }
  }
  expect(Math.min(outcomes.skipped, outcomes.resolved)).toBeGreaterThan(5);
});

test('a large table still gives the pattern that is too rare for a sample of its fragments', () => {
  const common = drawn(2, { sites: 40, patterns: 4, fragments: 75_000, noise: 0.05 });
  const rare = '10'.repeat(20);
  const counts = [...common, { pattern: rare, count: 6 }];
  expect(packObservations(counts).rows).toBeGreaterThan(24_000);
  const { patterns } = estimatePatterns(counts, { model: 'library', epsilon: 0, eta: 0.05 });
  const supported = patterns.filter((row) => row.supported).map(({ pattern }) => pattern);
  const truth = new Set(drawn(2, { sites: 40, patterns: 4, fragments: 100, noise: 0 }).map(({ pattern }) => pattern));
  expect(supported.sort()).toEqual([...truth, rare].sort());
});

test('a region too thin to support a rare pattern lends its loss, but no chimeras', () => {
  const [thin, deep] = [30, 300].map((fragments) =>
    backgroundOf(drawn(1, { sites: 12, patterns: 2, fragments, noise: 0.005 }), options),
  );
  expect([thin.chimeras.chances, thin.loss.chances > 0, deep.chimeras.chances > 0]).toEqual([0, true, true]);
});
