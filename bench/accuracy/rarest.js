import { estimatePatterns } from '../../dist/index.js';
import { simulateLibraryCounts } from '../../dist/simulate/counts.js';
import { createRandom } from '../../dist/simulate/random.js';
import { LAB_DEPARTURES } from '../../dist/simulate/settings.js';
import { percent, printTable } from './report.js';

const SITES = 12;
const RUNS = 30;
const LEAST_POWER = 0.8;
const MOLECULES = [100, 300, 1000, 3000, 10_000];
const FREQUENCIES = [0.2, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.015, 0.01, 0.007, 0.005, 0.003, 0.002, 0.001, 0.0005];
const RATES = { epsilon: 0.005, eta: 0.0005 };

/** Whether a pattern at `distance` from one of two common ones is supported, in a library of three reads a molecule. */
function isFound(molecules, parent, distance, frequency, random) {
  const sites = new Set();
  while (sites.size < distance) sites.add(Math.floor(SITES * random()));
  const pattern = Array.from({ length: SITES }, (_, site) => parent ^ sites.has(site)).join('');
  const common = ['0', '1'].map((state) => ({ pattern: state.repeat(SITES), frequency: (1 - frequency) / 2 }));
  // Drawing N fragments from T templates, whose families vary by a third, is worth 1 / (1 / N + 1.11 / T) molecules.
  const fragments = 3 * molecules;
  const templates = Math.round(1.11 / (1 / molecules - 1 / fragments));
  // Reads of unconverted stretches are dropped before they reach a count table.
  const library = {
    ...LAB_DEPARTURES,
    ...RATES,
    unconverted: 0,
    fragments,
    templates,
    seed: Math.floor(2 ** 32 * random()),
  };
  const counts = simulateLibraryCounts([...common, { pattern, frequency }], library);
  const { patterns } = estimatePatterns(counts, {
    ...RATES,
    model: 'library',
    molecules,
    epsilonSpread: library.epsilonSpread,
  });
  return patterns.some((row) => row.pattern === pattern && row.supported);
}

/** By bisection among `FREQUENCIES`. */
function rarestFound(molecules, parent, distance, random) {
  let [found, missed] = [-1, FREQUENCIES.length];
  while (missed - found > 1) {
    const middle = (found + missed) >> 1;
    let failures = 0;
    for (let run = 0; run < RUNS && failures <= RUNS - LEAST_POWER * RUNS; run++)
      failures += !isFound(molecules, parent, distance, FREQUENCIES[middle], random);
    if (failures <= RUNS - LEAST_POWER * RUNS) found = middle;
    else missed = middle;
  }
  return found < 0 ? `over ${percent(FREQUENCIES[0], 0)}` : `${Number((100 * FREQUENCIES[found]).toPrecision(2))}%`;
}

export function measureRarest(seed) {
  const random = createRandom(seed);
  const cases = {
    '1 site gained': [0, 1],
    '1 site lost': [1, 1],
    '2 gained': [0, 2],
    '2 lost': [1, 2],
    '4 gained': [0, 4],
  };
  const rows = MOLECULES.map((molecules) => ({
    molecules,
    ...Object.fromEntries(
      Object.entries(cases).map(([name, [parent, distance]]) => [
        name,
        rarestFound(molecules, parent, distance, random),
      ]),
    ),
  }));
  printTable(
    `The rarest pattern that is supported in ${percent(LEAST_POWER, 0)} of libraries, by its distance from a common one.`,
    rows,
  );
}
