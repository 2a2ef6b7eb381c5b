// The difference between two groups in a linear model, as a weighted sum of the samples' values.
import { dot, sum } from '../../base/summaries.js';

/** Below this share of its length, what is left of a column is rounding. */
const NEGLIGIBLE = 1e-8;

export interface Contrast {
  /** For each sample: false in the baseline. */
  inGroup: readonly boolean[];
  /** The least-squares difference is Σ weight × value. */
  weights: number[];
  /** Orthonormal, and spanning the model. */
  basis: number[][];
  /** The baseline's and the group's share of the residual degrees of freedom, Σ (1 − leverage), and of Σ weight². */
  sides: { freedom: number; weight: number }[];
}

export function residualsOf(basis: readonly (readonly number[])[], values: readonly number[]): number[] {
  const rest = [...values];
  for (const direction of basis) {
    const part = dot(direction, rest);
    for (let at = 0; at < rest.length; at++) rest[at] -= part * direction[at];
  }
  return rest;
}

/** `nuisance` are the other columns of the model, besides its intercept. Undefined if they determine the group. */
export function contrastOf(
  inGroup: readonly boolean[],
  nuisance: readonly (readonly number[])[],
): Contrast | undefined {
  const basis: number[][] = [];
  /** Gram–Schmidt. Gives the length of what the column adds. */
  const add = (column: readonly number[]): number => {
    const rest = residualsOf(basis, column);
    const length = Math.sqrt(dot(rest, rest));
    if (!(length > NEGLIGIBLE * Math.sqrt(dot(column, column)))) return 0;
    basis.push(rest.map((value) => value / length));
    return length;
  };
  for (const column of [inGroup.map(() => 1), ...nuisance]) add(column);
  const length = add(inGroup.map(Number));
  if (length === 0) return undefined;
  const weights = basis[basis.length - 1].map((value) => (Math.abs(value) < NEGLIGIBLE ? 0 : value / length));
  const sides = [false, true].map((side) => {
    const members = [...inGroup.keys()].filter((at) => inGroup[at] === side);
    const freedom = sum(members.map((at) => 1 - sum(basis.map((direction) => direction[at] ** 2))));
    return { freedom: freedom < NEGLIGIBLE ? 0 : freedom, weight: sum(members.map((at) => weights[at] ** 2)) };
  });
  return { inGroup, weights, basis, sides };
}

/** Whether each group shows how much its samples vary. */
export const isReplicated = ({ sides }: Contrast): boolean => sides.every(({ freedom }) => freedom > 0);

export interface Variance {
  variance: number;
  freedom: number;
}

/**
 * The variance of the difference, from each sample's squared residual: Welch's, with Satterthwaite's degrees of
 * freedom, or the pooled one where that is larger. A small group of skewed values is often all alike by chance, and
 * Welch's alone would then take it for precise.
 */
export function varianceOf({ inGroup, sides }: Contrast, squares: readonly number[]): Variance {
  const totals = [false, true].map((side) => sum(squares.filter((_, at) => inGroup[at] === side)));
  const parts = sides.map(({ freedom, weight }, side) => (weight * totals[side]) / freedom);
  const freedom = sides[0].freedom + sides[1].freedom;
  const [welch, pooled] = [sum(parts), ((sides[0].weight + sides[1].weight) * sum(totals)) / freedom];
  if (welch === 0 || pooled > welch * (1 + NEGLIGIBLE)) return { variance: pooled, freedom };
  return { variance: welch, freedom: welch ** 2 / sum(parts.map((part, side) => part ** 2 / sides[side].freedom)) };
}
