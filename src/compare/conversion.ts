// By how much loss may differ between the groups, where it is not known.
// Among sites whose two neighbours are methylated, a loss multiplies the methylated share by 1 − loss, whatever the truth.
// Chemistry acts on every region, so what most regions show of that may be chemistry, and what few show is not.
import { mean, sum } from '../base/summaries.js';
import { Z_95 } from '../base/wilson.js';
import type { Response } from '../estimate/for-comparison.js';
import { BACKGROUND_SPREAD, CHEMISTRY } from '../estimate/options.js';
import { contrastIn, type Question } from './question.js';
import { differenceOf, totalVariance, type Doubt } from './statistics/difference.js';

/** The difference that the regions show is allowed for this many times over. */
const MARGIN = 1.5;
/** Amplicons differ, so no region weighs more than one that is known this well. */
const LEAST_ERROR = 0.01;
/** It takes this `share` of the regions, by weight, to speak for chemistry. By `noise` alone they reach so many standard errors. */
const QUORUM = { share: 0.4, noise: 0.2533 };
/** The coefficient of variation that all sites of a region share, of a loss and of ε at CpGs against other cytosines. */
export const SHARED_SPREAD = { loss: 0.25, epsilon: 0.5 };

/** `flanked_loss` and `flanked_calls` of one region, for each sample of the cohort. NaN without an estimate. */
export type Flanked = { losses: number[]; calls: number[] };

/** The group's loss less the baseline's: the least and most that is allowed for, its likely size, and the standard error of that. */
export interface LossBounds {
  low: number;
  high: number;
  typical: number;
  error: number;
}

type Shown = { loss: number; variance: number };

function lossIn({ losses, calls }: Flanked, question: Question): Shown[] {
  const samples = [...question.subjects.keys()].filter((sample) => calls[sample] >= 1);
  const contrast = contrastIn(question, samples);
  const kept = mean(samples.map((sample) => 1 - losses[sample]));
  if (!contrast || !(kept > 0)) return [];
  const difference = differenceOf(
    contrast,
    samples.map((sample) => ({ value: losses[sample], spread: Math.abs(kept * (1 - kept)), slacks: [] })),
    samples.map((sample) => calls[sample]),
  );
  return [{ loss: difference.estimate / kept, variance: totalVariance(difference) / kept ** 2 }];
}

/**
 * How much more loss the group may have, and how much the regions show. One with clearly less may have gained
 * methylation, which would hide a batch, so it has no say. Regions that show nothing leave room for all that chemistry can do.
 */
function roomAbove(regions: readonly Shown[]): { most: number; typical: number; error: number } {
  const voting = regions.filter(({ loss, variance }) => loss > -Z_95 * Math.sqrt(variance));
  const error = Math.min(CHEMISTRY.loss, sum(voting.map(({ variance }) => 1 / variance)) ** -0.5);
  const ranked = voting
    .map(({ loss, variance }) => ({
      loss: loss - QUORUM.noise * Math.sqrt(variance),
      weight: 1 / (variance + LEAST_ERROR ** 2),
    }))
    .sort((a, b) => b.loss - a.loss);
  let rest = QUORUM.share * sum(ranked.map(({ weight }) => weight));
  const { loss = 0 } = ranked.find(({ weight }) => (rest -= weight) <= 0) ?? {};
  // As the error nears all that chemistry can do, it stops being noise around a measurement, and becomes the bound.
  const trust = 1 - error / CHEMISTRY.loss;
  const [shown, unknown] = [trust * Math.max(0, Math.min(loss, CHEMISTRY.loss)), (1 - trust) * error];
  return { most: MARGIN * shown + unknown, typical: shown + unknown, error: trust * error };
}

export function lossBounds(regions: readonly Flanked[], question: Question): LossBounds {
  const shown = regions.flatMap((region) => lossIn(region, question));
  const [below, above] = [-1, 1].map((sign) => roomAbove(shown.map((each) => ({ ...each, loss: sign * each.loss }))));
  const [typical, error] = [Math.max(below.typical, above.typical), Math.max(below.error, above.error)];
  return { low: -below.most, high: above.most, typical, error };
}

export function doubtOf({ typical, error, low, high }: LossBounds, responses: readonly Response[]): Doubt {
  const [slope, bySite] = (['whole', 'bySite'] as const).map((name) =>
    mean(responses.map(({ perLoss }) => perLoss[name])),
  );
  return {
    shifts: [low * slope, high * slope],
    variance:
      (typical * Math.hypot(SHARED_SPREAD.loss * slope, BACKGROUND_SPREAD * bySite)) ** 2 + (error * slope) ** 2,
  };
}
