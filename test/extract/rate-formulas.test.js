// ε and a control's loss, from reads whose true rates and templates are known.
import { beforeAll, describe, expect, test } from 'vitest';
import { createRandom } from '../../src/simulate/random.js';
import { expectWithin, standardErrorOf } from '../support/closed-forms.js';
import { REFERENCE, extracted, read, times } from '../support/read-builder.js';

/** The region's 20 non-CpG cytosines. */
const CYTOSINES = Array.from(REFERENCE.matchAll(/C(?!G)/g), ({ index }) => index).filter((at) => at >= 100 && at < 200);

/** Edits that keep each cytosine for whose number `isRetained` holds. */
const retaining = (isRetained) =>
  Object.fromEntries(CYTOSINES.filter((_, number) => isRetained(number)).map((at) => [at, 'C']));

describe('ε', () => {
  test('does not forget that a failure of conversion can be misread back', async () => {
    // ε = 0.05 and η = 0.1 give the retention 0.05 × 0.9 + 0.95 × 0.1 = 14%.
    const reads = times(100, (index) => read({ edits: retaining((number) => (index + 5 * number) % 100 < 14) }));
    const { region } = await extracted(reads, { eta: 0.1, maxRetention: 1 });
    expect(region.epsilon.value).toBeCloseTo(0.05, 4);
  });

  test('is not known better than its few positions allow, where they differ', async () => {
    const random = createRandom(1);
    const reads = times(3000, () => read({ edits: retaining((number) => random() < (number % 2 ? 0.03 : 0.01)) }));
    const { low, high } = (await extracted(reads, { eta: 0 })).region.epsilon;
    // The mean of 20 rates that lie 0.01 from it, and the binomial error of all calls.
    expectWithin(standardErrorOf(low, high), Math.sqrt(0.01 ** 2 / 19 + (0.02 * 0.98) / (3000 * 20)), 0.15);
  });

  describe('from ten PCR copies of each of 200 templates', () => {
    let epsilon;
    beforeAll(async () => {
      const random = createRandom(2);
      const templates = times(200, () => retaining(() => random() < 0.04));
      const reads = templates.map((edits) => times(10, () => read({ edits })));
      ({ epsilon } = (await extracted(reads, { eta: 0 })).region);
    });

    test('does not have an interval that counts the copies', () => {
      expectWithin(standardErrorOf(epsilon.low, epsilon.high), Math.sqrt((0.04 * 0.96) / (200 * 20)), 0.3);
    });

    test("is not the region's own, as 40,000 calls are only 4,000 independent ones", () => {
      expect(epsilon.source).toBe('sample');
    });
  });
});

describe("a methylated control's loss", () => {
  /** `percent` of the control's 400 CpG calls are unmethylated. */
  async function lossAt(percent, eta) {
    const control = times(100, (index) => read({ contig: 1, pattern: index < 4 * percent ? '1011' : '1111' }));
    const options = { contigs: { chr1: REFERENCE, pUC19: REFERENCE }, methylatedControl: ['pUC19'], eta };
    return (await extracted([times(20, () => read()), control], options)).region.loss;
  }

  test('does not include sequencing errors', async () => {
    // Seen: λ (1 − η) + (1 − λ) η.
    const { value } = await lossAt(5, 0.02);
    expect(value * 0.98 + (1 - value) * 0.02).toBeCloseTo(0.05, 5);
  });

  test('is not believed above 10%', async () => {
    expect([await lossAt(9, 0), await lossAt(11, 0)]).toEqual([
      { value: expect.closeTo(0.09, 5), source: 'control' },
      undefined,
    ]);
  });
});
