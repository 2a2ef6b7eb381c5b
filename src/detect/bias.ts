// How much PCR favours the source's molecules in one region, from standards of a known share.
import { sum } from '../base/summaries.js';
import { Z_95 } from '../base/wilson.js';
import { tCritical } from '../compare/statistics/distributions.js';
import { NO_BIAS, bestOf, expectedOf, signalOf, type Bias, type Marker } from './marker.js';
import type { Reading } from './readings.js';
import { rootOf } from './score.js';

/** With fewer, none can be left out and still leave a check. */
const LEAST_STANDARDS = 3;
/** The logarithm of the bias is sought within this of 0. */
const MOST_LOG = 5;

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
  /** What a sample is corrected by. A standard is corrected by the others. */
  biasFor(sample: number): Bias;
}

type Point = Standard & { marker: Marker };

function residualOf({ known, marker, reading }: Point, log: number) {
  const { signal, spread, references, perBias, share } = expectedOf({ ...marker, bias: { ...NO_BIAS, log } }, known);
  const people = (1 - share) ** 2 * marker.negative.between + share ** 2 * marker.positive.between;
  const error = Math.sqrt(spread / reading.molecules + references + people);
  return { miss: (signalOf(reading, marker) - signal) / error, slope: perBias / error };
}

/** Scatter beyond the molecules' may be in the mixing of the standards, which all regions share. */
function fitted(points: readonly Point[]): Bias {
  const residualsAt = (log: number) => points.map((point) => residualOf(point, log));
  const logAt = (place: number): number => MOST_LOG * (2 * place - 1);
  const log = logAt(rootOf((place) => sum(residualsAt(logAt(place)).map(({ miss, slope }) => miss * slope))));
  const variance = 1 / sum(residualsAt(log).map(({ slope }) => slope ** 2));
  const scatter = points.length > 1 ? sum(residualsAt(log).map(({ miss }) => miss ** 2)) / (points.length - 1) : 1;
  return { log, variance, shared: variance * Math.max(0, scatter - 1) };
}

/** Undefined without a standard that is a true mix. */
export function calibrationOf(standards: readonly Standard[], markers: readonly Marker[]): Calibration | undefined {
  const points = standards
    .filter(({ known }) => known > 0 && known < 1 && markers.length > 0)
    .map((standard) => ({ ...standard, marker: bestOf(markers, standard.reading.molecules, standard.known) }));
  if (points.length === 0) return undefined;
  const all = fitted(points);
  const without = points.length < LEAST_STANDARDS ? [] : points.map((_, at) => fitted(points.toSpliced(at, 1)));
  const gains = without.map(
    ({ log }, at) => residualOf(points[at], 0).miss ** 2 - residualOf(points[at], log).miss ** 2,
  );
  const isHelpful = sum(gains) > 0;
  const reach = Math.sqrt(Z_95 ** 2 * all.variance + (all.shared && tCritical(points.length - 1) ** 2 * all.shared));
  const [factor, low, high] = [0, -reach, reach].map((shift) => Math.exp(all.log + shift));
  const biasFor = (sample: number): Bias =>
    isHelpful ? (without[points.findIndex(({ reading }) => reading.sample === sample)] ?? all) : NO_BIAS;
  return { factor, low, high, isHelpful, biasFor };
}
