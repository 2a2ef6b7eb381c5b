import { createLibrary } from '../../src/estimate/list/library/library.js';
import { Mixture } from '../../src/estimate/list/library/mixture.js';
import { packObservations } from '../../src/estimate/observations.js';
import { resolveOptions } from '../../src/estimate/options.js';

/** The estimator's own model of `table` under a true distribution, at the rates of `options`. */
export function mixtureOf(table, truth, options) {
  const observations = packObservations(table);
  const { settings } = resolveOptions(options, observations.sites);
  const library = createLibrary(settings, { loss: 0, gain: 0, chimeras: 0, ...options }, 1);
  const packed = truth.map(({ pattern, frequency }) => ({
    pattern: packObservations([{ pattern, count: 1 }]).bits,
    frequency,
  }));
  return Mixture.of(observations, library, packed);
}
