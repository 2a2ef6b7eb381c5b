import { UsageError } from '../errors.js';
import { checkOptions, emitWarnings, type OptionTypes } from '../option-types.js';
import { sortedPatterns, type PatternCount } from '../pattern-counts.js';
import { createRandom } from './random.js';
import { patternSampler, type TruePattern } from './truth.js';

export interface CountSimulation {
  fragments: number;
  /** Probability that an unmethylated cytosine escapes conversion. */
  epsilon: number;
  /** Probability that a site is misread: one value for all sites, or one a site. */
  eta: number | readonly number[];
  seed: number;
}

const TYPES: OptionTypes<CountSimulation> = {
  fragments: 'a number',
  epsilon: 'a number',
  eta: 'a number or an array of numbers',
  seed: 'a number',
};

const ZERO = '0'.charCodeAt(0);
const ONE = '1'.charCodeAt(0);

/** Complete fragments drawn from `truth` and read with errors, by falling count and then by pattern. */
export function simulateCounts(truth: readonly TruePattern[], given: CountSimulation): PatternCount[] {
  const { options, warnings } = checkOptions('simulateCounts', given, TYPES, ['fragments', 'epsilon', 'eta']);
  emitWarnings(warnings);
  const { fragments, epsilon, eta, seed } = options;
  if (truth.length === 0) throw new UsageError('The true distribution needs at least one pattern.');
  const sites = truth[0].pattern.length;
  const misread = typeof eta === 'number' ? new Array<number>(sites).fill(eta) : eta;
  if (misread.length !== sites) {
    throw new UsageError(`eta has ${misread.length} values for ${sites} sites: give one value, or one a site.`);
  }
  const random = createRandom(seed);
  const draw = patternSampler(truth, random);
  const counts = new Map<string, number>();
  const calls = new Array<number>(sites).fill(ZERO);
  for (let fragment = 0; fragment < fragments; fragment++) {
    const molecule = draw();
    for (let site = 0; site < sites; site++) {
      const retained = molecule.charCodeAt(site) === ONE || random() < epsilon;
      const flipped = random() < misread[site];
      calls[site] = retained === flipped ? ZERO : ONE;
    }
    const pattern = String.fromCharCode(...calls);
    counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  }
  return sortedPatterns(counts);
}
