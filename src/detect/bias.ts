// How much PCR favours the source's molecules in one region, from standards of a known share.
import { groupBy } from '../base/group-by.js';
import { sum } from '../base/summaries.js';
import { Z_95 } from '../base/wilson.js';
import { tCritical } from '../compare/statistics/distributions.js';
import { NO_BIAS, bestOf, expectedOf, peopleOf, signalOf, type Bias, type Marker } from './marker.js';
import type { Reading } from './readings.js';
import { rootOf } from './score.js';

/** With fewer mixes, none can be left out and still leave a check. */
const LEAST_MIXES = 3;
/** The logarithm of the bias is sought within `sought` of 0. Beyond a factor of 20, the standards are likelier to be wrong. */
const MOST_LOG = { sought: 5, believed: 3 };

export interface Standard {
  reading: Reading;
  known: number;
}

export interface Calibration {
  /** The factor and its 95% interval. */
  factor: number;
  low: number;
  high: number;
  /** Whether standards that were left out came nearer their known shares with it than without. */
  isHelpful: boolean;
  /** What a sample is corrected by, or must leave room for. A standard of a `known` share is judged by the other mixes. */
  biasFor(known?: number): Bias;
}

/** Standards of one share may be replicates of one tube, and then have the same error of mixing. */
type Mix = (Standard & { marker: Marker })[];

/** In standard errors: how far a mix is from what a bias predicts, and how that changes with its logarithm. */
function residualOf(mix: Mix, log: number): { miss: number; slope: number } {
  const parts = mix.map(({ known, marker, reading }) => {
    const { signal, spread, references, perBias, share } = expectedOf({ ...marker, bias: { ...NO_BIAS, log } }, known);
    const variance = spread / reading.molecules + references + peopleOf(marker, share, 0);
    return { score: ((signalOf(reading, marker) - signal) * perBias) / variance, information: perBias ** 2 / variance };
  });
  const slope = Math.sqrt(sum(parts.map(({ information }) => information)));
  return { miss: sum(parts.map(({ score }) => score)) / slope, slope };
}

/** Scatter beyond the molecules' may be in the mixing, which all regions share. Few mixes show it, so it has Student's reach. */
function fitted(mixes: readonly Mix[]): Bias {
  const residualsAt = (log: number) => mixes.map((mix) => residualOf(mix, log));
  const logAt = (place: number): number => MOST_LOG.sought * (2 * place - 1);
  const log = logAt(rootOf((place) => sum(residualsAt(logAt(place)).map(({ miss, slope }) => miss * slope))));
  const [variance, freedom] = [1 / sum(residualsAt(log).map(({ slope }) => slope ** 2)), mixes.length - 1];
  const excess = freedom > 0 ? sum(residualsAt(log).map(({ miss }) => miss ** 2)) / freedom - 1 : 0;
  return { log, variance, shared: excess > 0 ? variance * excess * (tCritical(freedom) / Z_95) ** 2 : 0 };
}

/** Undefined without a standard that is a true mix. */
export function calibrationOf(standards: readonly Standard[], markers: readonly Marker[]): Calibration | undefined {
  const points = standards
    .filter(({ known }) => known > 0 && known < 1 && markers.length > 0)
    .map((standard) => ({ ...standard, marker: bestOf(markers, standard.reading.molecules, standard.known) }));
  const mixes = [...groupBy(points, ({ known }) => known).values()];
  if (mixes.length === 0) return undefined;
  const all = fitted(mixes);
  const without = mixes.length < LEAST_MIXES ? [] : mixes.map((_, at) => fitted(mixes.toSpliced(at, 1)));
  const gains = without.map(({ log }, at) => residualOf(mixes[at], 0).miss ** 2 - residualOf(mixes[at], log).miss ** 2);
  const [size, reach] = [Math.abs(all.log), Z_95 * Math.sqrt(all.variance + all.shared)];
  const isHelpful = sum(gains) > 0 && size < MOST_LOG.believed;
  const open = { least: Math.min(0, all.log - reach), most: Math.max(0, all.log + reach) };
  const room = size > Z_95 * Math.sqrt(all.variance) && size < MOST_LOG.believed ? { ...NO_BIAS, open } : NO_BIAS;
  const biasFor = (known?: number): Bias => {
    const own = mixes.findIndex(([standard]) => standard.known === known);
    if (own >= 0) return isHelpful ? without[own] : NO_BIAS;
    return isHelpful ? all : room;
  };
  const [factor, low, high] = [0, -reach, reach].map((shift) => Math.exp(all.log + shift));
  return { factor, low, high, isHelpful, biasFor };
}
