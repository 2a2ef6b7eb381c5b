import { addScaled } from '../vectors.js';
import type { QuadraticModel } from './quadratic-model.js';

/** Armijo's constant: the share of the gain promised by the slope that a step must deliver. */
const SUFFICIENT_GAIN = 1e-3;
/** Newton's method only doubles a φ that is far too small, so no step may shrink one by more than this. */
const MOST_SHRINKAGE = 0.95;
const MOST_HALVINGS = 30;

/**
 * Cuts `step` off at θ ≥ 0 and takes as much of it as raises the objective; `change` is scratch, one number a row.
 * Returns the share taken: 0 if the step leads downhill. A whole step to the bound gives exactly 0.
 */
export function takeStep(model: QuadraticModel, working: Int32Array, step: Float64Array, change: Float64Array): number {
  const { fitted, frequencies, gradient, shares } = model;
  let slope = 0;
  for (let index = 0; index < working.length; index++) {
    const column = working[index];
    step[column] = Math.max(step[column], -frequencies[column]);
    slope += step[column] * (gradient[column] - 1);
  }
  if (!(slope > 0)) return 0;
  model.matrix.spread(step, change);
  for (let halvings = 0, length = 1; halvings < MOST_HALVINGS; halvings++, length /= 2) {
    if (!(shortfall(shares, fitted, change, length) <= (1 - SUFFICIENT_GAIN) * length * slope)) continue;
    for (let index = 0; index < working.length; index++) frequencies[working[index]] += length * step[working[index]];
    addScaled(fitted, fitted, length, change);
    return length;
  }
  return 0;
}

/** How far the gain falls short of the slope's promise: Σ p (x − log(1 + x)), with x the relative change in φ. */
function shortfall(shares: Float64Array, fitted: Float64Array, change: Float64Array, length: number): number {
  let total = 0;
  for (let row = 0; row < shares.length; row++) {
    if (shares[row] === 0) continue;
    const x = (length * change[row]) / fitted[row];
    if (x < -MOST_SHRINKAGE) return Infinity;
    // The series keeps its precision near the optimum, where the difference would cancel.
    total += shares[row] * (Math.abs(x) < 0.01 ? x * x * (0.5 - x / 3) : x - Math.log1p(x));
  }
  return total;
}
