import { simulateCounts } from '../../dist/simulate/counts.js';
import { createRandom } from '../../dist/simulate/random.js';
import { relatedPatterns } from '../../dist/simulate/truth.js';
import { independentSites, withUncalled } from '../../test/support/count-tables.js';

/**
 * Draws a truth and its table. The truth is a family of `patterns` related patterns or, without that, independent
 * sites at one `level` or at levels uniform from 0.1 to 0.9. Errors occur at `excess` times the stated rates.
 */
export function simulate({ patterns, level, sites, fragments, epsilon, eta, excess = 1, hide }, seed, run = 0) {
  const random = createRandom(1e6 * seed + run);
  const truth = patterns
    ? relatedPatterns(random, sites, patterns)
    : independentSites(Array.from({ length: sites }, () => level ?? 0.1 + 0.8 * random()));
  const errors = { epsilon: epsilon * excess, eta: eta * excess };
  const table = simulateCounts(truth, { fragments, ...errors, seed: Math.floor(random() * 2 ** 32) });
  return { truth, table: hide ? withUncalled(table, hide(random)) : table };
}

export function describe({ patterns, level, sites, fragments, epsilon, eta, excess, note }) {
  const truth = patterns ? `${patterns} patterns` : level ? `diffuse at ${level}` : 'diffuse';
  const size = [truth, `${sites} sites`, `${fragments.toLocaleString('en')} fragments`, `ε ${epsilon}`, `η ${eta}`];
  return [...size, excess && `true rates × ${excess}`, note].filter(Boolean).join(', ');
}

export const SMALL = { patterns: 6, sites: 9, fragments: 730, epsilon: 0.01, eta: 0.02 };
export const MEDIUM = { patterns: 25, sites: 14, fragments: 2347, epsilon: 0.01, eta: 0.02 };
export const DEEP = { patterns: 12, sites: 12, fragments: 100_000, epsilon: 0.01, eta: 0.002 };
export const DIFFUSE = { sites: 9, fragments: 730, epsilon: 0.01, eta: 0.02 };
