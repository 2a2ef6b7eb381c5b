import { countBits } from '../../../base/word-bits.js';
import { relativeLikelihood, type ErrorModel } from '../../error-model.js';
import type { Observations } from '../../observations.js';

/** Of each kind: complete and partial. */
const MOST_CENTRES = 256;
/** Rarer patterns have too few errors around them to repay a trie. */
const LEAST_COUNT = 16;
/** A centre is seen this many times more often than the errors of other centres explain. */
const LEAST_EXCESS = 4;
/** A row with fewer uncalled sites is cheap to reach from a complete centre. */
const FEWEST_UNCALLED = 4;

/** Common rows that are not errors of commoner ones with the same called sites. The choice affects speed only. */
export function chooseCentres(observations: Observations, model: ErrorModel): number[] {
  const { bits, called, completeRows, counts, rows, sites, words } = observations;
  const calledBy = (row: number): Int32Array => called.subarray(row * words, (row + 1) * words);
  const chooseAmong = (first: number, end: number): number[] => {
    const centres: number[] = [];
    for (let row = first; row < end && counts[row] >= LEAST_COUNT && centres.length < MOST_CENTRES; row++) {
      const own = calledBy(row);
      const uncalled = own.reduce((left, word) => left - countBits(word), sites);
      if (uncalled > 0 && uncalled < FEWEST_UNCALLED) continue;
      let expected = 0;
      for (const other of centres) {
        if (own.some((sitesCalled, word) => sitesCalled !== called[other * words + word])) continue;
        expected += counts[other] * relativeLikelihood(observations, model, row, bits, other * words, 1e-9);
      }
      if (counts[row] >= LEAST_EXCESS * expected) centres.push(row);
    }
    return centres;
  };
  return [...chooseAmong(0, completeRows), ...chooseAmong(completeRows, rows)];
}
