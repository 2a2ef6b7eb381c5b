// What conversion did to each sample of a region, told apart from what the cells did.
// Chemistry acts on a whole sample, so its part of a learned rate is the sample's rate times a factor of the amplicon.
// What one region has beyond that, in some samples only, is left in the data as biology.
import { median } from '../../base/summaries.js';
import { changedOrMisread, createErrorModel, type ErrorModel } from '../../estimate/error-model.js';
import { BACKGROUND_SPREAD } from '../../estimate/list/library/library.js';
import type { Settings } from '../../estimate/options.js';
import type { Member } from './types.js';

/** The middle of nine kits (Holmes et al. 2014). It sizes the doubt where no loss was learned, and corrects nothing. */
const USUAL_LOSS = 0.015;

/** The spread of ε between positions where it was not measured: the least that real amplicons have shown. */
export const USUAL_SPREAD = 0.8;

/** The part of the learned rates that is due to the batch, and by how much each rate exceeds the cohort's median. */
export interface Batch {
  loss: number;
  gain: number;
  excess: { epsilon: number; loss: number; gain: number };
  /** The excess of loss that the sample might have, where none was learned. */
  unseenLoss: number;
}

function chemistryOf(members: readonly Member[], name: 'loss' | 'gain'): number[] {
  const ratios = members
    .filter(({ resolution, sampleRates }) => resolution === 'patterns' && sampleRates[name] > 0)
    .map(({ learned, sampleRates }) => learned[name] / sampleRates[name]);
  // Gain is mostly 0, so its ratios are noise. A rate that most samples cannot show has no factor either.
  const factor = name === 'loss' && ratios.length > members.length / 2 ? median(ratios) || 1 : 1;
  return members.map(({ options, sampleRates }) => (options[name] === undefined ? factor * sampleRates[name] : 0));
}

export function batchesOf(members: readonly Member[]): Batch[] {
  const epsilons = members.map(({ options }) => options.epsilon);
  const [losses, gains] = [chemistryOf(members, 'loss'), chemistryOf(members, 'gain')];
  const [epsilon, loss, gain] = [epsilons, losses, gains].map((rates) => median(rates) || 0);
  return members.map((_, at) => ({
    loss: Number.isNaN(losses[at]) ? loss : losses[at],
    gain: Number.isNaN(gains[at]) ? gain : gains[at],
    excess: { epsilon: epsilons[at] - epsilon, loss: losses[at] - loss || 0, gain: gains[at] - gain || 0 },
    unseenLoss: Number.isNaN(losses[at])
      ? (2 * USUAL_LOSS * (epsilons[at] - epsilon)) / (epsilons[at] + epsilon) || 0
      : 0,
  }));
}

/**
 * Errors whose inversion removes the known ones and leaves the cohort's median background, so that a rate may be below 0.
 * `siteErrors` moves each excess by that many of its standard deviations at one site.
 */
export function levelledErrors(settings: Settings, { excess, unseenLoss }: Batch, siteErrors: number): ErrorModel {
  const { epsilon, epsilonSpread = USUAL_SPREAD, eta, loss = 0 } = settings;
  const factor = 1 + siteErrors * BACKGROUND_SPREAD;
  return createErrorModel(
    changedOrMisread(epsilon + siteErrors * epsilonSpread * excess.epsilon, factor * excess.gain),
    eta,
    loss + factor * excess.loss + (siteErrors === 0 ? 0 : unseenLoss),
  );
}
