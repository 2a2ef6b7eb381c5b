import { called, kept } from '../rates/calls.js';
import type { Calls } from '../rates/calls.js';

/**
 * How retention differs between positions. With T templates, failures at the rate ε, and s the coefficient of variation
 * of ε between positions, `variance` estimates s²ε² + ε / T.
 */
export interface Variation {
  positions: number;
  /** Calls at a typical one. */
  depth: number;
  retention: number;
  /** The part of it that is not sequencing error. */
  epsilon: number;
  /** Of the positions' rates, less what the sampling of fragments explains. */
  variance: number;
}

export function variationOf(positions: readonly Calls[], errorsAt: (calls: Calls) => number): Variation {
  let [calls, squares, retained, errors, residuals] = [0, 0, 0, 0, 0];
  for (const position of positions) {
    calls += called(position);
    squares += called(position) ** 2;
    retained += kept(position);
    errors += errorsAt(position);
  }
  const count = positions.length;
  if (count < 2) return { positions: 0, depth: calls, retention: 0, epsilon: 0, variance: 0 };
  const [retention, epsilon] = [retained / calls, (retained - errors) / calls];
  for (const position of positions)
    residuals += (kept(position) - errorsAt(position) - epsilon * called(position)) ** 2;
  const variance = ((residuals * count) / (count - 1) - retained * (1 - retention)) / squares;
  return { positions: count, depth: squares / calls, retention, epsilon, variance };
}

/** Whether there are clearly more retained cytosines than sequencing errors, whose rate may itself be off by a third. */
function showsFailures({ positions, depth, retention, epsilon }: Variation): boolean {
  const errors = (retention - epsilon) * positions * depth;
  return epsilon * positions * depth > errors / 3 + 4 * Math.sqrt(errors + 1);
}

/** The largest design effect that the positions allow: three times what would explain all of their variance. */
export function mostCopies(variation: Variation): number {
  const { depth, retention, epsilon, variance } = variation;
  return showsFailures(variation) ? 1 + (3 * Math.max(variance * depth, retention / 2)) / epsilon : Infinity;
}
