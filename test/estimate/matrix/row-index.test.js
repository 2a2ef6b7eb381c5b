import { expect, test } from 'vitest';
import { sequence } from '../../../src/estimate/arrays.js';
import { RowIndex } from '../../../src/estimate/matrix/row-index.js';
import { packObservations } from '../../../src/estimate/observations.js';
import { simulateCounts } from '../../../src/simulate/counts.js';
import { createRandom } from '../../../src/simulate/random.js';
import { relatedPatterns } from '../../../src/simulate/truth.js';
import { holes, withUncalled } from '../../support/count-tables.js';

const mismatches = (pattern, read) =>
  Array.from(read).filter((call, site) => call !== '-' && call !== pattern[site]).length;

test.each([
  [16, 300, 0.1],
  [16, 3000, 0.3],
  [45, 3000, 0.04],
])('finds exactly the rows within a radius, at %i sites and %i fragments', (sites, fragments, eta) => {
  const random = createRandom(sites);
  const complete = simulateCounts(relatedPatterns(random, sites, 6), { fragments, epsilon: 0, eta, seed: 1 });
  const observations = packObservations(withUncalled(complete, holes(random, 0.03)));
  const { bits, completeRows, patterns, rows, words } = observations;
  const index = new RowIndex(observations, sequence(rows));
  for (let query = 0; query < 8; query++) {
    const row = Math.floor(random() * completeRows);
    const distances = patterns.map((read) => mismatches(patterns[row], read));
    for (const radius of [0, 1, 2, 3, 4, 7, 9]) {
      const size = index.search(bits.slice(row * words, (row + 1) * words), radius);
      expect(Array.from(index.found.slice(0, size).sort())).toEqual(
        distances.flatMap((distance, at) => (distance <= radius ? [at] : [])),
      );
    }
  }
});
