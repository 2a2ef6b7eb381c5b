import { UsageError } from '../base/errors.js';
import { sortedPatterns, type PatternCount } from '../base/pattern-counts.js';
import { etaBySite } from '../estimate/options.js';
import { checkOptions, emitWarnings, type OptionTypes } from '../options/option-types.js';
import { layOutAmplicons } from './amplicons.js';
import { simulateProducts } from './products.js';
import { createRandom } from './random.js';
import type { ProductSimulation } from './settings.js';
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
const CYTOSINE = 'C'.charCodeAt(0);

/** Complete fragments drawn from `truth` and read with errors, by falling count and then by pattern. */
export function simulateCounts(truth: readonly TruePattern[], given: CountSimulation): PatternCount[] {
  const { options, warnings } = checkOptions('simulateCounts', given, TYPES, ['fragments', 'epsilon', 'eta']);
  emitWarnings(warnings);
  const { fragments, epsilon, eta, seed } = options;
  if (truth.length === 0) throw new UsageError('The true distribution needs at least one pattern.');
  const sites = truth[0].pattern.length;
  const misread = etaBySite(eta, sites);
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

/** The same for a library with departures, from the products of a made-up amplicon. */
export function simulateLibraryCounts(
  truth: readonly TruePattern[],
  settings: ProductSimulation & CountSimulation,
): PatternCount[] {
  const random = createRandom(settings.seed);
  const {
    reference,
    amplicons: [amplicon],
  } = layOutAmplicons([{ name: '', truth }], random);
  const misread = etaBySite(settings.eta, amplicon.sites.length);
  const counts = new Map<string, number>();
  for (const { bases } of simulateProducts(reference.slice(amplicon.start, amplicon.end), amplicon, settings, random)) {
    const pattern = amplicon.sites
      .map((offset, site) => Number((bases[offset] === CYTOSINE) !== random() < misread[site]))
      .join('');
    counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  }
  return sortedPatterns(counts);
}
