// A weighted sum of one sample's signals, in one region or in a whole panel, and how it would vary.
import { mean, sum } from '../base/summaries.js';
import { bestOf, expectedOf, signalOf, spreadOf, weightOf, type Marker } from './marker.js';
import type { Reading } from './readings.js';

/** Detection is tuned for this many of the source's molecules. */
const TUNED_MOLECULES = 10;

/** A region that a sample shows, with the cuts that can serve in it. */
export interface Evidence {
  reading: Reading;
  markers: readonly Marker[];
}

export const faintFraction = (molecules: number): number => Math.min(0.5, TUNED_MOLECULES / molecules);

/** Where a function that falls from 0 to 1 passes 0, or the end at which it is nearest. */
export function rootOf(falling: (fraction: number) => number): number {
  if (!(falling(0) > 0)) return 0;
  if (falling(1) >= 0) return 1;
  let [low, high] = [0, 1];
  while (high - low > 1e-7 * high + 1e-13) {
    const middle = (low + high) / 2;
    if (falling(middle) > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

export class Score {
  readonly terms: { marker: Marker; molecules: number; signal: number; weight: number }[];

  /** Its cuts and weights suit this `fraction`, but its mean is right at any. */
  constructor(evidence: readonly Evidence[], fraction = 0) {
    const faint = faintFraction(sum(evidence.map(({ reading }) => reading.molecules)));
    const tuned = Math.min(Math.max(fraction, faint), 1 - faint);
    this.terms = evidence.map(({ markers, reading }) => {
      const { molecules } = reading;
      const marker = bestOf(markers, molecules, tuned);
      return { marker, molecules, signal: signalOf(reading, marker), ...weightOf(marker, molecules, tuned) };
    });
  }

  get value(): number {
    return sum(this.terms.map(({ signal, weight }) => weight * signal));
  }

  /** The most that one molecule adds. */
  get unit(): number {
    return this.terms.reduce((most, { molecules, weight }) => Math.max(most, weight / molecules), 0);
  }

  /** Its mean at a fraction, and its variances: from the sample's molecules, from the references' and from the bias. */
  at(fraction: number): { expected: number; own: number; references: number; bias: number } {
    const totals = { expected: 0, own: 0, references: 0, bias: 0 };
    let shared = 0;
    for (const { marker, molecules, weight } of this.terms) {
      const { signal, spread, references, perBias } = expectedOf(marker, fraction);
      totals.expected += weight * signal;
      totals.own += (weight ** 2 * spread) / molecules;
      totals.references += weight ** 2 * references;
      totals.bias += (weight * perBias) ** 2 * marker.bias.variance;
      shared += weight * perBias * Math.sqrt(marker.bias.shared);
    }
    return { ...totals, bias: totals.bias + shared ** 2 };
  }

  /**
   * How far each sample of a reference departs from its mean, and the variance that their molecules explain. A person's
   * regions depart together, so this is taken over the panel. One that lacks some is scaled up from the others.
   */
  departures(side: 'negative' | 'positive'): { values: number[]; drawing: number; between: number } {
    const bySample = new Map<number, { value: number; variance: number; reach: number }>();
    let whole = 0;
    for (const { marker, weight } of this.terms) {
      const reach = weight * (marker.positive.mean - marker.negative.mean);
      whole += reach;
      for (const reading of marker[side].readings) {
        const own = bySample.get(reading.sample) ?? { value: 0, variance: 0, reach: 0 };
        own.value += weight * (signalOf(reading, marker) - marker[side].mean);
        own.variance += (weight ** 2 * spreadOf(marker[side])) / reading.molecules;
        own.reach += reach;
        bySample.set(reading.sample, own);
      }
    }
    const values = Array.from(bySample.values(), ({ value, reach }) => (value * whole) / reach);
    const drawing = mean(Array.from(bySample.values(), ({ variance, reach }) => variance * (whole / reach) ** 2));
    const squares = sum(values.map((value) => value ** 2));
    return { values, drawing, between: values.length > 1 ? Math.max(0, squares / (values.length - 1) - drawing) : 0 };
  }
}
