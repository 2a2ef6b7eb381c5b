// Each source of doubt by itself, in exact counts, so that an interval's width has a closed form.
import { describe, expect, test } from 'vitest';
import { estimatePatterns } from '../../src/index.js';
import { Z, copied, expectWithin, expectedCounts, standardErrorOf } from '../support/closed-forms.js';
import { tableOf } from '../support/count-tables.js';

const FAULTLESS = { model: 'library', epsilon: 0, eta: 0, loss: 0, gain: 0, chimeras: 0 };
/** So many fragments that drawing them adds nothing to a variance. */
const DEEP = 1e7;
/** The coefficient of variation of loss and chimeras that docs/estimator.md states. */
const BACKGROUND_SPREAD = 0.5;

describe('the interval of methylation', () => {
  const errorOf = ({ methylationLow, methylationHigh }) => standardErrorOf(methylationLow, methylationHigh);

  test.each([1, 50])('is not narrowed by PCR copies: %i of each molecule', (copies) => {
    const table = copied(tableOf({ m0000: 280, m1111: 120 }), copies);
    const estimate = estimatePatterns(table, { ...FAULTLESS, molecules: 400 });
    expectWithin(errorOf(estimate), Math.sqrt((0.3 * 0.7) / 400), 0.05);
  });

  test('does not take copies of a few unmethylated molecules for proof that there are no others', () => {
    const { methylationHigh } = estimatePatterns(tableOf({ m0000: 5000 }), { ...FAULTLESS, molecules: 50 });
    // Wilson's upper end for none in 50.
    expectWithin(methylationHigh, Z ** 2 / (50 + Z ** 2), 0.01);
  });

  test('does not take ε to be the same at every site', () => {
    const [epsilon, epsilonSpread] = [0.02, 0.5];
    const table = expectedCounts({ '0000': 0.7, 1111: 0.3 }, { fragments: DEEP, up: epsilon });
    const estimate = estimatePatterns(table, { ...FAULTLESS, epsilon, epsilonSpread });
    // Only unmethylated molecules can fail, and the mean is over four sites.
    expectWithin(errorOf(estimate), (0.7 * epsilon * epsilonSpread) / Math.sqrt(4), 0.05);
  });

  test.each([
    ['gain', { up: 0.01 }, 0.3 + 0.7 * 0.01],
    ['loss', { down: 0.02 }, 0.3 * 0.98],
  ])('does not decide whether a learned %s is real or an error', (_, rates, ifReal) => {
    const table = expectedCounts({ '000000': 0.7, 111111: 0.3 }, { fragments: 1e6, ...rates });
    const { methylationLow, methylationHigh } = estimatePatterns(table, { model: 'library', epsilon: 0, eta: 0 });
    expect(methylationLow).toBeLessThan(Math.min(0.3, ifReal));
    expect(methylationHigh).toBeGreaterThan(Math.max(0.3, ifReal));
    expect(methylationHigh - methylationLow).toBeLessThan(1.5 * Math.abs(ifReal - 0.3));
  });
});

describe('the interval of a pattern', () => {
  function errorOf({ patterns }, wanted) {
    const { denoisedLow, denoisedHigh } = patterns.find(({ pattern }) => pattern === wanted);
    return standardErrorOf(denoisedLow, denoisedHigh);
  }

  test('does not let PCR copies make up for what failed conversion hides', () => {
    const [epsilon, molecules] = [0.3, 2000];
    const table = copied(expectedCounts({ 0: 0.5, 1: 0.5 }, { fragments: molecules, up: epsilon }), 50);
    // The estimate is (r − ε) / (1 − ε), for a binomial share r.
    const seen = 0.5 + 0.5 * epsilon;
    expectWithin(
      errorOf(estimatePatterns(table, { epsilon, eta: 0, molecules }), '1'),
      Math.sqrt((seen * (1 - seen)) / molecules) / (1 - epsilon),
      0.02,
    );
  });

  describe.each([
    ['ε', '0000', '1000', { up: 0.02 }, { epsilon: 0.02, epsilonSpread: 0.3 }, 0.02 * 0.3, 2],
    ['loss', '1111', '0111', { down: 0.02 }, { loss: 0.02 }, 0.02 * BACKGROUND_SPREAD, 1],
  ])('where %s differs between sites', (_, source, neighbour, rates, options, deviation, downwards) => {
    const table = expectedCounts({ [source]: 0.8, [neighbour]: 0.2 }, { fragments: DEEP, ...rates });

    test.each([
      ['gets', neighbour, 1],
      // If ε is lower at any of its four sites, the look-alikes there are real, which doubles the lower half.
      ['gives', source, (1 + downwards) / 2],
    ])('does not take the look-alikes that it %s for exactly known', (_, pattern, factor) => {
      expectWithin(
        errorOf(estimatePatterns(table, { ...FAULTLESS, ...options }), pattern),
        factor * 0.8 * deviation,
        0.1,
      );
    });
  });

  test('does not take the chimeras that look like it for exactly known', () => {
    // Every switch lies between the halves, and moves the table that share of the way to their independence.
    const chimeras = 0.1;
    const moved = chimeras * 0.4 * 0.4;
    const shares = { '0000': 0.4 - moved, 1111: 0.4 - moved, '0011': 0.2 + moved, 1100: moved };
    const table = expectedCounts(shares, { fragments: DEEP });
    const estimate = estimatePatterns(table, { ...FAULTLESS, chimeras, gaps: [0, 0, 1, 0, 0] });
    expectWithin(errorOf(estimate, '0011'), moved * BACKGROUND_SPREAD, 0.1);
  });
});
