// Removes, rarest first, the patterns that no longer pass beside those that came after them.
import { lookAlikesOf } from '../library/look-alikes.js';
import { plus, type Component, type Mixture } from '../library/mixture.js';
import { variancesOf } from './information.js';
import type { SupportTest } from './support-test.js';

/** Selection compares log-likelihoods of several units, so its refits can be rough. */
export const ROUGH_TOLERANCE = 1e-4;
/** A pattern whose variance the others raise by less than this factor can be judged without refitting them. */
const LEAST_ENTANGLEMENT = 1.02;
/** Entries visited in refits without one pattern, roughly, after which the rest are judged without a refit. */
const REFIT_WORK = 2e8;
const MOST_REFITTED_PATTERNS = 200;

const rarestFirst = (components: readonly Component[]): Component[] =>
  components.toSorted((a, b) => a.frequency - b.frequency);

/** Σ y log(φ / φ′). A row for which φ′ is lost in rounding has nothing else to explain it. */
function fallInLikelihood(counts: Float64Array, fitted: Float64Array, reduced: Float64Array): number {
  let fall = 0;
  for (let row = 0; row < counts.length; row++) {
    if (reduced[row] === fitted[row]) continue;
    if (reduced[row] < 1e-12 * fitted[row]) return Infinity;
    if (fitted[row] > 0) fall += counts[row] * Math.log(fitted[row] / reduced[row]);
  }
  return fall;
}

/** Those that pass with the others' frequencies held, which can only overstate a pattern's gain. */
function passingWithoutRefit(
  { components, fitted: whole, library, observations }: Mixture,
  test: SupportTest,
): readonly Component[] {
  let [kept, fitted] = [components, whole];
  for (const component of rarestFirst(components)) {
    const { frequency, likelihoods, pattern } = component;
    const others = kept.filter((other) => other !== component);
    // Its own chimeras, where they look like it, go with it.
    const lookAlikes = library.intact < 1 ? lookAlikesOf(pattern, others, library) : undefined;
    const withIt = lookAlikes ? lookAlikesOf(pattern, kept, library).frequency : frequency;
    const without = lookAlikes?.frequency ?? 0;
    const reduced = plus(fitted, without - withIt, likelihoods);
    const gain = fallInLikelihood(observations.counts, fitted, reduced) - observations.fragments * (withIt - without);
    if (!test.passes(component, gain, others, lookAlikes)) [kept, fitted] = [others, reduced];
  }
  return kept;
}

export function prune(start: Mixture, test: SupportTest): Mixture {
  let mixture = start;
  for (let kept; (kept = passingWithoutRefit(mixture, test)).length < mixture.components.length;) {
    mixture = mixture.madeOf(kept).refitted(ROUGH_TOLERANCE);
  }
  const { counts, rows } = mixture.observations;
  const cleared = new Set<Int32Array>();
  for (let budget = REFIT_WORK, last; mixture !== last && mixture.components.length <= MOST_REFITTED_PATTERNS;) {
    const { components, fitted } = (last = mixture);
    const { joint, alone } = variancesOf(mixture);
    for (const component of rarestFirst(components)) {
      const index = components.indexOf(component);
      if (cleared.has(component.pattern) || !(joint[index] > LEAST_ENTANGLEMENT * alone[index])) continue;
      const others = components.toSpliced(index, 1);
      // Wald's statistic understates the gain, so a pattern that passes with it needs no refit.
      if (test.passes(component, component.frequency ** 2 / (2 * joint[index]), others)) continue;
      // Chimeras leave no entry small enough to be left out.
      if ((budget -= components.length * rows * (mixture.library.intact < 1 ? components.length : 1)) < 0)
        return mixture;
      cleared.add(component.pattern);
      const rest = mixture.madeOf(others).refitted(ROUGH_TOLERANCE);
      if (test.passes(component, fallInLikelihood(counts, fitted, rest.fitted), others)) continue;
      mixture = rest;
      break;
    }
  }
  return mixture;
}
