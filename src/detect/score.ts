// A weighted sum of one sample's signals, in one region or in a whole panel, and how it would vary.
import { groupBy } from '../base/group-by.js';
import { mean, median, sampleVariance, sum } from '../base/summaries.js';
import { bestOf, expectedOf, signalOf, weightOf, type Marker } from './marker.js';
import type { Reading } from './readings.js';

/** Detection is tuned for this many of the source's molecules. */
const TUNED_MOLECULES = 10;
/** Fewer samples of a reference cannot show how they differ. */
export const LEAST_REFERENCES = 3;

/** A reference with this many times the usual variance from its molecules would hide how the others differ. */
const THINNEST = 16;

/** Corrections act on the source's own molecules too, by up to this share of their signal. That is no doubt of their presence. */
export const SOURCE_DOUBT = 0.2;

export type Side = 'negative' | 'positive';

interface Term {
  marker: Marker;
  molecules: number;
  signal: number;
  weight: number;
  /** What its correction adds to the variance of a molecule, beyond the negatives' and the source's. */
  noise: number;
  /** What removing all possible loss would add to the signal. */
  byLoss: number;
}

/** A region that a sample shows. */
export class Evidence {
  private readonly terms = new Map<number, Term>();

  /** `markers` were chosen without the sample. `references` have the evidence of the negatives and positives there. */
  constructor(
    readonly reading: Reading,
    private readonly markers: readonly Marker[],
    readonly references: Record<Side, readonly Evidence[]>,
  ) {}

  /** With the cut and the weight that suit a `fraction`, to the nearest doubling of its odds. */
  termFor(fraction: number): Term {
    const step = Math.round(Math.log2(fraction / (1 - fraction)));
    let term = this.terms.get(step);
    if (!term) {
      const [{ reading }, tuned] = [this, 1 / (1 + 2 ** -step)];
      const { molecules } = reading;
      const marker = bestOf(this.markers, molecules, tuned);
      const [signal, { weight }] = [signalOf(reading, marker), weightOf(marker, molecules, tuned)];
      const fromSource = SOURCE_DOUBT * Math.max(0, signal - marker.negative.mean);
      const noise = Math.max(0, reading.noise[marker.level] - marker.negative.noise - fromSource);
      const byLoss = signalOf({ ...reading, atLeast: reading.withoutLoss }, marker) - signal;
      this.terms.set(step, (term = { marker, molecules, signal, weight, noise, byLoss }));
    }
    return term;
  }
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

/** Of the samples of a reference, on the scale of a score. */
export interface Departures {
  values: number[];
  /** Their mean, if there are enough. It is the luck of those samples that the choice of cuts and weights took for a rule. */
  luck: number;
  /** The variance that drawing a sample's molecules explains, and that between samples beyond all drawing. */
  drawing: number;
  between: number;
  /** The most that one molecule adds in one of them, and what conversion could have made of their mean. */
  unit: number;
  made: number;
}

export class Score {
  readonly terms: Term[];
  readonly value: number;

  private constructor(
    private readonly evidence: readonly Evidence[],
    private readonly tuned: number,
  ) {
    this.terms = evidence.map((each) => each.termFor(tuned));
    this.value = sum(this.terms.map(({ signal, weight }) => weight * signal));
  }

  /** Its cuts and weights suit this `fraction`, but its mean is right at any. */
  static of(evidence: readonly Evidence[], fraction = 0): Score {
    const faint = faintFraction(sum(evidence.map(({ reading }) => reading.molecules)));
    return new Score(evidence, Math.min(Math.max(fraction, faint), 1 - faint));
  }

  /** The most that one molecule adds. */
  get unit(): number {
    return this.terms.reduce((most, { molecules, weight }) => Math.max(most, weight / molecules), 0);
  }

  /** How much of its value a harsher conversion than the negatives' could have made, and how much it could have taken. */
  get conversion(): { made: number; taken: number } {
    const [made, taken] = [-1, 1].map((side) =>
      sum(this.terms.map(({ byLoss, weight }) => weight * Math.max(0, side * byLoss))),
    );
    return { made, taken };
  }

  /** Its mean at a fraction, under the least or the most bias that is left uncorrected. */
  expectedUnder(fraction: number, end: 'least' | 'most'): number {
    const signalUnder = ({ bias, ...marker }: Marker): number =>
      expectedOf({ ...marker, bias: { ...bias, log: bias.open?.[end] ?? bias.log } }, fraction).signal;
    return sum(this.terms.map(({ marker, weight }) => weight * signalUnder(marker)));
  }

  /** What the pure source adds. */
  private get span(): number {
    return sum(this.terms.map(({ marker, weight }) => weight * (marker.positive.mean - marker.negative.mean)));
  }

  /** Its mean at a fraction, and its variances: from the sample's molecules, from the references' and from the bias. */
  at(fraction: number): { expected: number; own: number; references: number; bias: number } {
    const totals = { expected: 0, own: 0, references: 0, bias: 0 };
    let shared = 0;
    for (const { marker, molecules, noise, weight } of this.terms) {
      const { signal, spread, references, perBias } = expectedOf(marker, fraction);
      totals.expected += weight * signal;
      totals.own += (weight ** 2 * (spread + noise)) / molecules;
      totals.references += weight ** 2 * references;
      totals.bias += (weight * perBias) ** 2 * marker.bias.variance;
      shared += weight * perBias * Math.sqrt(marker.bias.shared);
    }
    return { ...totals, bias: totals.bias + shared ** 2 };
  }

  /** How far each other sample of a reference is from what the rest predict. A person's regions depart together. */
  departures(side: Side): Departures {
    const [{ span }, own] = [this, this.evidence[0].reading.sample];
    const others = this.evidence
      .flatMap(({ references }) => references[side])
      .filter(({ reading }) => reading.sample !== own);
    const all = Array.from(groupBy(others, ({ reading }) => reading.sample).values(), (evidence) => {
      const peer = new Score(evidence, this.tuned);
      const [at, scale] = [peer.at(Number(side === 'positive')), span / peer.span];
      return {
        value: scale * (peer.value - at.expected),
        own: scale ** 2 * at.own,
        references: scale ** 2 * at.references,
        unit: scale * peer.unit,
        made: scale * peer.conversion.made,
      };
    });
    const usual = median(all.map((peer) => peer.own));
    const deep = all.filter((peer) => peer.own <= THINNEST * usual);
    const peers = deep.length < LEAST_REFERENCES ? all : deep;
    const values = peers.map(({ value }) => value);
    const [centre, drawing] = [mean(values), mean(peers.map((peer) => peer.own))];
    const between =
      Math.max(0, sampleVariance(values) - drawing - mean(peers.map(({ references }) => references))) || 0;
    const [unit, made] = [Math.max(...peers.map((peer) => peer.unit)), mean(peers.map((peer) => peer.made))];
    return { values, unit, made, luck: values.length < LEAST_REFERENCES ? 0 : centre, drawing, between };
  }
}
