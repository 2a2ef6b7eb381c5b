import { describe, expect, test } from 'vitest';
import { estimatePatterns, simulateCounts } from '../../../../src/index.js';
import { tableOf } from '../../../support/count-tables.js';

const supportedIn = ({ patterns }) =>
  patterns
    .filter((row) => row.supported)
    .map((row) => row.pattern)
    .sort();

describe.each(['library', 'independent'])('under the %s model', (model) => {
  const options = { epsilon: 0.01, eta: 0.002, model };

  test('one partial fragment removes no pattern that is mostly outnumbered by its look-alikes', () => {
    const truth = Object.entries({ '00000000': 0.78, '00000010': 0.01, '00010000': 0.01, 11111111: 0.2 }).map(
      ([pattern, frequency]) => ({ pattern, frequency }),
    );
    const table = [
      ...simulateCounts(truth, { fragments: 100_000, epsilon: 0.01, eta: 0.002, seed: 1 }),
      { pattern: '0000000-', count: 1 },
    ];
    expect(supportedIn(estimatePatterns(table, options))).toEqual(truth.map(({ pattern }) => pattern).sort());
  });

  test.each([1, 3, 20])('halves that %i fragments of each pattern link are no surer than those', (links) => {
    const halves = { 'm0000----': 500, 'm1111----': 500, 'm----0000': 500, 'm----1111': 500 };
    const { patterns, resolution } = estimatePatterns(
      tableOf({ ...halves, m00000000: links, m11111111: links }),
      options,
    );
    expect(resolution).toBe(links === 1 && model === 'library' ? 'sites' : 'patterns');
    // Half the molecules, times the lower end of Wilson's interval for `links` in `links`.
    if (resolution === 'patterns') expect(patterns[0].denoisedLow).toBeCloseTo((0.5 * links) / (links + 1.96 ** 2), 2);
  });

  test('one call against one supports neither state, and the other pattern does not take the molecules', () => {
    const table = (against) => tableOf({ m00000000: 90, 'm111-1111': 8 - against, m11111111: 2, m11101111: against });
    const tied = estimatePatterns([...tableOf({ m00000000: 90, 'm111-1111': 8, m11111111: 1, m11101111: 1 })], {
      ...options,
      epsilon: 0.002,
    });
    const [unmethylated] = tied.patterns;
    expect(unmethylated.denoised).toBeCloseTo(0.9, 2);
    if (model === 'library') expect(supportedIn(tied)).toEqual(['00000000']);
    expect(supportedIn(estimatePatterns(table(0), options))).toEqual(['00000000', '11111111']);
  });
});
