// A marker is a region with a cut between levels. Its signal is the share of molecules on the source's side of the cut.
import { sum, withinUnit } from '../base/summaries.js';
import type { Reading } from './readings.js';
import type { Signal } from './roles.js';

/** The coefficient of variation between people, at the least, of the molecules on the wrong side. It only guides choices. */
const PLANNED_SPREAD = 0.5;
/** The source must stand out by so many standard deviations of a negative and of the references' errors. */
const LEAST_SEPARATION = 3;
/** For a source of few molecules, the strictest cut with nearly the best merit is taken: the best is partly the negatives' luck. */
const [FEW_MOLECULES, NEARLY_BEST] = [15, 0.9];

export interface Cut {
  level: number;
  /** Whether the source's molecules have `level` methylated sites or more. Otherwise they have fewer. */
  isAbove: boolean;
}

/** The signal in the negatives or in the positives. */
export interface Reference {
  readings: readonly Reading[];
  mean: number;
  /** Infinite for a reference that is only assumed. */
  molecules: number;
  /** The variance between its samples, beyond that of drawing their molecules. */
  between: number;
  /** What correcting errors adds to the variance of one molecule. */
  noise: number;
}

/** PCR's favour for the source's molecules, as a logarithm. Regions share the second part of its variance. */
export interface Bias {
  log: number;
  variance: number;
  shared: number;
  /** The logarithms that it may have, where it is seen but not corrected. */
  open?: { least: number; most: number };
}

export const NO_BIAS: Bias = { log: 0, variance: 0, shared: 0 };

export interface Marker extends Cut {
  negative: Reference;
  positive: Reference;
  bias: Bias;
}

export const signalOf = ({ atLeast }: Reading, { level, isAbove }: Cut): number =>
  isAbove ? atLeast[level] : 1 - atLeast[level];

/** Of one molecule. Half a molecule of each kind is added, since a reference that shows none may have missed it. */
export function spreadOf({ mean: share, molecules, noise }: Reference): number {
  const smoothed = share + (0.5 - share) / (molecules + 1);
  return smoothed * (1 - smoothed) + noise;
}

/** The variance between people at a `share` of the source. The molecules on the wrong side vary by `spread` at the least. */
export function peopleOf({ negative, positive }: Marker, share: number, spread: number): number {
  const [low, high] = [negative, positive].map(({ mean, between }) =>
    Math.max(between, (spread * mean * (1 - mean)) ** 2),
  );
  return (1 - share) ** 2 * low + share ** 2 * high;
}

/** Samples weigh by their molecules. `between` is DerSimonian and Laird's (1986). */
function referenceOf(readings: readonly Reading[], cut: Cut, assumed: number): Reference {
  if (readings.length === 0) return { readings, mean: assumed, molecules: Infinity, between: 0, noise: 0 };
  const molecules = sum(readings.map((reading) => reading.molecules));
  const meanOf = (valueOf: (reading: Reading) => number): number =>
    sum(readings.map((reading) => reading.molecules * valueOf(reading))) / molecules;
  const [mean, noise] = [
    withinUnit(meanOf((reading) => signalOf(reading, cut))),
    meanOf((reading) => reading.noise[cut.level]),
  ];
  const drawing = ((readings.length - 1) * (mean * (1 - mean) + noise)) / molecules;
  const excess = meanOf((reading) => (signalOf(reading, cut) - mean) ** 2) - drawing;
  const between = readings.length > 1 ? excess / (1 - meanOf((reading) => reading.molecules) / molecules) : 0;
  return { readings, mean, molecules, between: Math.max(0, between), noise };
}

/**
 * Every cut that tells source from background, strictest first on each side. Unless there are both `negatives` and
 * `positives`, only the class's can serve, and then the source must be mostly in that class.
 */
export function markersOf(
  negatives: readonly Reading[],
  positives: readonly Reading[],
  classLevels: readonly number[],
  signal?: Signal,
): Marker[] {
  const levels = negatives.length > 0 ? Array.from(positives.at(0)?.atLeast.keys() ?? []).slice(1) : [];
  const cuts =
    levels.length > 0
      ? [
          ...(signal === 'unmethylated' ? [] : levels.toReversed().map((level) => ({ level, isAbove: true }))),
          ...(signal === 'methylated' ? [] : levels.map((level) => ({ level, isAbove: false }))),
        ]
      : [{ level: classLevels[Number(signal !== 'unmethylated')], isAbove: signal !== 'unmethylated' }];
  return cuts.flatMap((cut) => {
    const [negative, positive] = [referenceOf(negatives, cut, 0), referenceOf(positives, cut, 1)];
    const marker = { ...cut, negative, positive, bias: NO_BIAS };
    const drawing = sum([negative, positive].map((each) => spreadOf(each) / each.molecules));
    const least = LEAST_SEPARATION * Math.sqrt(peopleOf(marker, 0, PLANNED_SPREAD) + drawing);
    return positive.mean - negative.mean > (negatives.length > 0 ? least : 0.5) ? marker : [];
  });
}

/** What a sample with this `fraction` of the source shows of a marker. */
export function expectedOf({ negative, positive, bias }: Marker, fraction: number) {
  const [factor, gap] = [Math.exp(bias.log), positive.mean - negative.mean];
  const total = 1 + fraction * (factor - 1);
  const share = (fraction * factor) / total;
  return {
    /** Of the source, after PCR (Warnecke et al. 1997). */
    share,
    signal: negative.mean + share * gap,
    perFraction: (gap * factor) / total ** 2,
    perBias: gap * share * (1 - share),
    /** The variance of one molecule, and that from drawing the references' molecules. */
    spread: (1 - share) * spreadOf(negative) + share * spreadOf(positive) + share * (1 - share) * gap ** 2,
    references:
      ((1 - share) ** 2 * spreadOf(negative)) / negative.molecules +
      (share ** 2 * spreadOf(positive)) / positive.molecules,
  };
}

/** What a marker's signal should weigh in a sample of so many `molecules`, and how much it then tells of the `fraction`. */
export function weightOf(marker: Marker, molecules: number, fraction: number): { weight: number; merit: number } {
  const { share, perFraction, spread, references } = expectedOf(marker, fraction);
  const weight = perFraction / (spread / molecules + references + peopleOf(marker, share, PLANNED_SPREAD));
  return { weight, merit: weight * perFraction };
}

/** A rare source needs a strict cut, and a common one a cut that misses few of its molecules. */
export function bestOf(markers: readonly Marker[], molecules: number, fraction: number): Marker {
  const merits = markers.map((marker) => weightOf(marker, molecules, fraction).merit);
  const least = (fraction * molecules < FEW_MOLECULES ? NEARLY_BEST : 1) * Math.max(...merits);
  return markers[merits.findIndex((merit) => merit >= least)];
}
