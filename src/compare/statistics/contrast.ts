// A slope in a linear model, as a weighted sum of the samples' values. Two groups lie at 0 and 1, so theirs is their difference.
import { groupBy } from '../../base/group-by.js';
import { dot, mean, sum } from '../../base/summaries.js';

/** Below this share of its length, what is left of a column is rounding. */
const NEGLIGIBLE = 1e-8;
/** Numbers that agree to this are equal but for rounding. */
export const ROUNDING = 1e-9;

export interface Subject {
  /** From 0 to 1. */
  position: number;
  individual: string;
}

/** What one individual adds to the model: a weighted sum of its samples. */
type Unit = { sample: number; factor: number }[];

export interface Contrast {
  /** The least-squares slope is Σ weight × value. */
  weights: number[];
  /** The same for the two ends of the plain line, which for groups are their means. */
  ends: number[][];
  /** The places of the samples that count. */
  used: number[];
  units: Unit[];
  /** Over the units: orthonormal, and spanning the model. */
  basis: number[][];
  /** Sets of units that may vary unequally, with their share of the residual degrees of freedom and of Σ weight². */
  sides: { units: number[]; freedom: number; weight: number }[];
}

const valuesOf = (units: readonly Unit[], values: readonly number[]): number[] =>
  units.map((unit) => unit.reduce((total, { sample, factor }) => total + factor * values[sample], 0));

function beyond(basis: readonly (readonly number[])[], rest: number[]): number[] {
  for (const direction of basis) {
    const part = dot(direction, rest);
    for (let at = 0; at < rest.length; at++) rest[at] -= part * direction[at];
  }
  return rest;
}

/** One for each unit. */
export const residualsOf = ({ basis, units }: Contrast, values: readonly number[]): number[] =>
  beyond(basis, valuesOf(units, values));

/** The samples of an individual at one position count as one. */
function centred(subjects: readonly Subject[], samples: readonly number[]) {
  const cells = groupBy(samples, (sample) => `${subjects[sample].position} ${subjects[sample].individual}`);
  const centre = mean(Array.from(cells.values(), ([sample]) => subjects[sample].position));
  const parts = [...cells.values()].flatMap((cell) =>
    cell.map((sample) => ({ sample, share: 1 / cell.length, offset: subjects[sample].position - centre })),
  );
  return { parts, centre, cells: cells.size, squares: sum(parts.map(({ share, offset }) => share * offset ** 2)) };
}

/** Each individual's mean or, `isWithin` them, its own slope. Slopes differ, so a long follow-up counts no more than a short one. */
function unitsOf(subjects: readonly Subject[], isWithin: boolean): Unit[] {
  return [...groupBy([...subjects.keys()], (sample) => subjects[sample].individual).values()].flatMap((samples) => {
    const { parts, cells, squares } = centred(subjects, samples);
    if (!isWithin) return [parts.map(({ sample, share }) => ({ sample, factor: share / cells }))];
    if (cells === 1) return [];
    return [parts.map(({ sample, share, offset }) => ({ sample, factor: (share * offset) / squares }))];
  });
}

/** `nuisance` are the other columns of the model, besides its intercept. Undefined if they determine the positions. */
export function contrastOf(
  subjects: readonly Subject[],
  nuisance: readonly (readonly number[])[] = [],
  isWithin = false,
): Contrast | undefined {
  const units = unitsOf(subjects, isWithin);
  const basis: number[][] = [];
  /** Gram–Schmidt. Gives the length of what the column adds. */
  const add = (column: readonly number[]): number => {
    const rest = beyond(basis, valuesOf(units, column));
    const length = Math.sqrt(dot(rest, rest));
    if (!(length > NEGLIGIBLE * Math.sqrt(dot(column, column)))) return 0;
    basis.push(rest.map((value) => value / length));
    return length;
  };
  const freedomOf = (unit: number): number => 1 - sum(basis.map((direction) => direction[unit] ** 2));
  for (const column of [subjects.map(() => 1), ...nuisance]) add(column);
  const counting = [...units.keys()].filter((unit) => freedomOf(unit) > NEGLIGIBLE);
  const positions = subjects.map(({ position }) => position);
  const length = add(positions);
  if (length === 0) return undefined;

  const slopes = basis[basis.length - 1].map((value) => value / length);
  const [weights, ...ends] = [0, 1, 2].map(() => subjects.map(() => 0));
  for (const unit of counting) for (const { sample, factor } of units[unit]) weights[sample] = slopes[unit] * factor;
  const used = counting.flatMap((unit) => units[unit].map(({ sample }) => sample));
  const { parts, centre, cells, squares } = centred(subjects, used);
  for (const { sample, share, offset } of parts)
    for (const end of [0, 1]) ends[end][sample] = share * (1 / cells + ((end - centre) * offset) / squares);

  const places = valuesOf(units, positions);
  const sides = Array.from(groupBy(counting, (unit) => !isWithin && places[unit] > centre).values(), (side) => {
    const freedom = sum(side.map(freedomOf));
    return {
      units: side,
      freedom: freedom < NEGLIGIBLE ? 0 : freedom,
      weight: sum(side.map((unit) => slopes[unit] ** 2)),
    };
  });
  return { weights, ends, used, units, basis, sides };
}

/** Whether each side shows how much its individuals vary. */
export const isReplicated = ({ sides }: Contrast): boolean => sides.every(({ freedom }) => freedom > 0);

export const residualFreedom = ({ sides }: Contrast): number => sum(sides.map(({ freedom }) => freedom));

export interface Variance {
  variance: number;
  freedom: number;
}

/**
 * The variance of the slope, from each unit's squared residual: Welch's, with Satterthwaite's degrees of freedom, or
 * the pooled one where that is larger. A small group of skewed values is often all alike by chance, and Welch's alone
 * would then take it for precise.
 */
export function varianceOf(contrast: Contrast, squares: readonly number[]): Variance {
  const { sides } = contrast;
  const totals = sides.map(({ units }) => sum(units.map((unit) => squares[unit])));
  const parts = sides.map(({ freedom, weight }, side) => (weight * totals[side]) / freedom);
  const freedom = residualFreedom(contrast);
  const [welch, pooled] = [sum(parts), (sum(sides.map(({ weight }) => weight)) * sum(totals)) / freedom];
  if (welch < ROUNDING ** 2 || pooled > welch * (1 + NEGLIGIBLE)) return { variance: pooled, freedom };
  return { variance: welch, freedom: welch ** 2 / sum(parts.map((part, side) => part ** 2 / sides[side].freedom)) };
}
