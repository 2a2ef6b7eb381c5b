// Searches for a set of patterns in which each passes the test beside the others, and no further one does.
import { Mixture, atFrequency, plus, type Component } from '../library/mixture.js';
import type { WeightedPattern } from '../../pattern-set.js';
import type { Proposals } from './proposals.js';
import { ROUGH_TOLERANCE, prune } from './prune.js';
import { nearestTo, type SupportTest } from './support-test.js';

const MOST_PASSES = 6;
const MOST_CORRECTIONS = 4;
/** A pass that changes less than this share of the patterns is the last. */
const LEAST_GROWTH = 0.02;

/** The contender at its best frequency, if it passes there. The gains here are lower bounds, which need no refit. */
function admitted(
  contender: Component,
  mixture: Mixture,
  test: SupportTest,
  { gains }: Proposals,
): Component | undefined {
  const { components, fitted, observations } = mixture;
  const { pattern, likelihoods } = contender;
  if (components.length === 0) return atFrequency(contender, 1);
  const passing = (gain: number): Component | undefined => {
    const component = atFrequency(contender, gains.frequency);
    return test.passes(component, gain, components) ? component : undefined;
  };
  const gain = gains.best(likelihoods, fitted, observations.fragments, 1);
  const direct = passing(gain);
  if (direct || (observations.rows === observations.completeRows && gain < test.leastGain(pattern, components) / 2))
    return direct;
  // The neighbour has absorbed the pattern's fragments, so taking the frequency from there gains more: a little
  // with complete fragments, and a lot with partial ones, most of which cannot tell the two apart.
  const { nearest = contender } = nearestTo(pattern, components);
  return passing(gains.best(plus(likelihoods, -1, nearest.likelihoods), fitted, 0, nearest.frequency));
}

/** The consensus of a component's fragments in its place, unless the mixture has that pattern already. */
function corrected(component: Component, mixture: Mixture, proposals: Proposals): Component | undefined {
  const pattern = proposals.consensusFor(component, mixture);
  if (!pattern || nearestTo(pattern, mixture.components).distance === 0) return undefined;
  return mixture.componentOf({ pattern, frequency: component.frequency });
}

function grow(
  start: Mixture,
  contenders: readonly WeightedPattern[],
  test: SupportTest,
  proposals: Proposals,
  { screened, most }: { screened: boolean; most: number },
): Mixture {
  let mixture = start;
  let nextRebalance = 0;
  for (const contender of contenders) {
    const { components } = mixture;
    if (components.length >= most) break;
    const roughGain =
      screened && components.length > 0 ? proposals.roughGain(contender.pattern, mixture) : Number.MAX_VALUE;
    if (roughGain === 0 || !(roughGain > test.leastGain(contender.pattern, components))) continue;
    let component = admitted(mixture.componentOf(contender), mixture, test, proposals);
    for (let corrections = 0; component && corrections < MOST_CORRECTIONS; corrections++) {
      const consensus = corrected(component, mixture.adding(component), proposals);
      if (!consensus) break;
      component = admitted(consensus, mixture, test, proposals);
    }
    if (!component) continue;
    mixture = mixture.adding(component);
    if (mixture.components.length < nextRebalance) continue;
    // One step of EM is enough to take from the old patterns what the new ones explain.
    mixture = mixture.at(mixture.steppedFrequencies());
    nextRebalance = 1.25 * mixture.components.length;
  }
  return mixture;
}

/** Selects up to `most` patterns, starting from those of an earlier selection. */
export function selectPatterns(
  proposals: Proposals,
  test: SupportTest,
  earlier: readonly WeightedPattern[],
  most: number,
): readonly WeightedPattern[] {
  let mixture = Mixture.of(proposals.observations, test.library, earlier);
  if (earlier.length > 0) mixture = prune(mixture.refitted(ROUGH_TOLERANCE), test);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const before = mixture.components;
    const variants = proposals.variantsIn(mixture, test.library.designEffect * test.thresholds[1]);
    mixture = grow(mixture, variants, test, proposals, { screened: false, most });
    mixture = grow(mixture, proposals.contenders, test, proposals, { screened: true, most });
    if (mixture.components === before) break;
    mixture = prune(mixture.at(mixture.steppedFrequencies()).refitted(ROUGH_TOLERANCE), test);
    const added = mixture.components.filter(({ pattern }) => nearestTo(pattern, before).distance > 0).length;
    if (added < LEAST_GROWTH * mixture.components.length || mixture.components.length >= (1 - LEAST_GROWTH) * most)
      break;
  }
  return mixture.components;
}
