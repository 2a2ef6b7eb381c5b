// By how much loss may differ between the groups, where it is not known.
// Among sites whose two neighbours are methylated, a loss multiplies the methylated share by 1 − loss, whatever the truth.
// Chemistry acts on every region, so what most regions show of that may be chemistry, and what few show is not.
import { mean, sum } from '../base/summaries.js';
import { BACKGROUND_SPREAD, type Response } from '../estimate/for-comparison.js';
import { CHEMISTRY } from '../estimate/options.js';
import { contrastIn, type Question } from './question.js';
import { differenceOf, totalVariance, type Doubt } from './statistics/difference.js';

/** The difference that the regions show is allowed for this many times over. */
const MARGIN = 1.5;
/** Amplicons differ, so no region weighs more than one that is known this well. */
const LEAST_ERROR = 0.01;
/** It takes more than this share of the regions, by weight, to speak for chemistry. */
const QUORUM = 0.4;
/** The coefficient of variation that all sites of a region share, of a loss and of ε at CpGs against other cytosines. */
export const SHARED_SPREAD = { loss: 0.25, epsilon: 0.5 };

/** `flanked_loss` and `flanked_calls` of one region, for each sample of the cohort. NaN without an estimate. */
export type Flanked = { losses: number[]; calls: number[] };

/** The group's loss less the baseline's: what the regions show, and the least and most that is allowed for. */
export interface LossBounds {
  shown: number;
  low: number;
  high: number;
}

function lossIn({ losses, calls }: Flanked, question: Question): { loss: number; variance: number }[] {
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

/** Regions that show nothing leave room for all that chemistry can do. */
export function lossBounds(regions: readonly Flanked[], question: Question): LossBounds {
  const shown = regions.flatMap((region) => lossIn(region, question)).sort((a, b) => a.loss - b.loss);
  const weights = shown.map(({ variance }) => 1 / (variance + LEAST_ERROR ** 2));
  const within = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));
  const quantile = (share: number): number => {
    let rest = share * sum(weights);
    return within(shown.find((_, at) => (rest -= weights[at]) < 0)?.loss ?? 0, CHEMISTRY.loss);
  };
  const error = Math.min(CHEMISTRY.loss, sum(shown.map(({ variance }) => 1 / variance)) ** -0.5);
  // An error as large as any loss means that the sign is unknown too.
  const trust = MARGIN * (1 - error / CHEMISTRY.loss);
  return {
    shown: (trust / MARGIN) * quantile(0.5),
    low: Math.min(0, trust * quantile(QUORUM) - error),
    high: Math.max(0, trust * quantile(1 - QUORUM) + error),
  };
}

/** The coefficient of variation of a rate, as it acts on a number through so many `sites`. */
export const unevenness = (shared: number, bySite: number, sites: number): number =>
  Math.hypot(shared, bySite / Math.sqrt(sites));

export function doubtOf({ shown, low, high }: LossBounds, responses: readonly Response[], sites: number): Doubt {
  const slope = mean(responses.map(({ perLoss }) => perLoss));
  return {
    shifts: [low * slope, high * slope],
    variance: (shown * slope * unevenness(SHARED_SPREAD.loss, BACKGROUND_SPREAD, sites)) ** 2,
  };
}
