import { createErrorModel, type ErrorModel } from '../error-model.js';
import type { Observations } from '../observations.js';
import type { Settings } from '../options.js';
import { PatternSet, type WeightedPattern } from '../pattern-set.js';
import { ColumnSource, type Member } from './columns.js';
import { grow } from './grow.js';
import { frequencyInterval } from './intervals.js';
import { phasedMembers } from './phasing.js';
import { prune } from './prune.js';
import { fittedBy, refit } from './refit.js';
import { Screen } from './screen.js';
import { Selection } from './selection.js';
import { variancesOf } from './variances.js';

export interface SupportedPattern {
  pattern: Int32Array;
  frequency: number;
  low: number;
  high: number;
}

const MOST_PASSES = 6;
/** A pass that adds less than this share of the members is the last. */
const LEAST_GROWTH = 0.02;
/** If more than this lies on patterns that the fragments do not phase, no pattern is supported. */
const MOST_UNPHASED_MASS = 0.25;
const TOLERANCE = 1e-9;

/** The supported patterns, with their refitted frequencies and intervals. Empty only if the table is not phased. */
export function findSupportedPatterns(
  observations: Observations,
  model: ErrorModel,
  settings: Settings,
  candidates: PatternSet,
  contenders: readonly WeightedPattern[],
): SupportedPattern[] {
  const selection = new Selection(observations, inflatedModel(settings), candidates, settings.alpha);
  const screen = new Screen(selection, contenders.length);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const added = grow(selection, selection.variants()) + grow(selection, contenders, screen);
    if (added === 0) break;
    selection.replace(selection.refitted(selection.members));
    correctMembers(selection);
    prune(selection);
    if (added < LEAST_GROWTH * selection.members.length) break;
  }
  const phased = phasedMembers(observations, selection.members, selection.fitted);
  const unphasedMass =
    phased.length === selection.members.length ? 0 : 1 - phased.reduce((sum, { frequency }) => sum + frequency, 0);
  return unphasedMass > MOST_UNPHASED_MASS ? [] : denoise(observations, model, phased, unphasedMass);
}

/** The rates times the margin, but no more than halfway to 0.5, where a read would say nothing. */
function inflatedModel({ epsilon, eta, errorMargin }: Settings): ErrorModel {
  const inflate = (rate: number): number => Math.min(rate * errorMargin, (rate + 0.5) / 2);
  return createErrorModel(inflate(epsilon), eta.map(inflate));
}

/** Moves each member to the consensus of its fragments, unless another member is already there. */
function correctMembers(selection: Selection): void {
  const corrections = selection.members.map(
    (member) => selection.needsConsensus(member) && selection.corrected(member, selection.fitted),
  );
  if (!corrections.some(Boolean)) return;
  const taken = new PatternSet(selection.observations.sites);
  for (const { pattern } of selection.members) taken.add(pattern);
  const members = selection.members.map((member, index) => {
    const corrected = corrections[index];
    if (!corrected || taken.find(corrected.pattern) >= 0) return member;
    taken.add(corrected.pattern);
    return corrected;
  });
  selection.replace(selection.refitted(members));
}

/** Refits at the nominal rates. The mass of unphased patterns may belong anywhere, so it widens every interval. */
function denoise(
  observations: Observations,
  model: ErrorModel,
  selected: readonly Member[],
  unphasedMass: number,
): SupportedPattern[] {
  const source = new ColumnSource(observations, model);
  const start = selected.map(({ pattern, frequency }) => ({
    pattern,
    column: source.columnOf(pattern, frequency),
    frequency,
  }));
  const frequencies = refit(observations, model, start, TOLERANCE);
  const members = start
    .map((member, index) => ({ pattern: member.pattern, column: member.column, frequency: frequencies[index] }))
    .filter(({ frequency }) => frequency > 0);
  const { joint } = variancesOf(observations, members, fittedBy(observations, members));
  return members.map(({ pattern, frequency }, index) => {
    const [low, high] = frequencyInterval(frequency, joint[index], observations.fragments);
    return { pattern, frequency, low: Math.max(low - unphasedMass, 0), high: Math.min(high + unphasedMass, 1) };
  });
}
