import { floats, integers, sequence } from '../arrays.js';
import type { LikelihoodMatrix } from './likelihood-matrix.js';
import { largest, multiplyBy, normalise } from '../vectors.js';
import { ConjugateStep } from './conjugate-step.js';
import { takeStep } from './line-search.js';
import { QuadraticModel } from './quadratic-model.js';

export interface Fit {
  /** θ, summing to 1. */
  frequencies: Float64Array;
  /** φ, in relative likelihoods. */
  fitted: Float64Array;
  /** Each row's share over its φ: a pattern's gradient is the sum of these times its column. */
  weights: Float64Array;
  /** An upper bound on max_k g_k − 1, with the entries left out of the matrix allowed for. */
  gap: number;
  /** Multiplications spent, roughly. */
  work: number;
}

const EM_STEPS = 3;
const MOST_ITERATIONS = 300;
/** Counted, not timed, so that results do not depend on the machine. About a minute. */
const MOST_WORK = 3e10;

/**
 * Maximises Σ shares_ℓ log (A θ)_ℓ over θ ≥ 0, Σθ = 1, until g is within `tolerance` of its optimal values.
 * Starts from `frequencies`, which it changes; they must give every row with a share a positive likelihood.
 */
export function maximise(
  matrix: LikelihoodMatrix,
  shares: Float64Array,
  frequencies: Float64Array,
  tolerance: number,
): Fit {
  const model = new QuadraticModel(matrix, shares, frequencies);
  const everyColumn = sequence(matrix.columns);
  model.refit();
  for (let round = 0; round < EM_STEPS; round++) {
    model.measureGradient(everyColumn);
    multiplyBy(frequencies, model.gradient);
    model.refit();
  }
  iterateNewton(model, everyColumn, tolerance);
  normalise(frequencies);
  model.refit();
  model.measureGradient(everyColumn);
  const { fitted, gradient, weights, work } = model;
  return { frequencies, fitted, weights, gap: Math.max(largest(gradient) - 1, 0) + matrix.leftOut(weights), work };
}

function iterateNewton(model: QuadraticModel, everyColumn: Int32Array, tolerance: number): void {
  const { diagonal, frequencies, gradient, matrix } = model;
  const listed = integers(matrix.columns);
  const step = floats(matrix.columns);
  let conjugate: ConjugateStep | undefined;
  const change = floats(matrix.rows);
  for (let iteration = 0; iteration < MOST_ITERATIONS && model.work < MOST_WORK; iteration++) {
    model.measureGradient(everyColumn);
    let size = 0;
    let violation = 0;
    for (let column = 0; column < matrix.columns; column++) {
      if (frequencies[column] === 0 && gradient[column] - 1 <= tolerance) continue;
      listed[size++] = column;
      violation = Math.max(violation, Math.abs(gradient[column] - 1));
    }
    if (violation <= tolerance) return;
    const working = listed.subarray(0, size);
    model.measureCurvature(working);
    step.fill(0);
    conjugate ??= new ConjugateStep(model, step);
    conjugate.find(working, Math.max(Math.min(violation, 1) * Math.min(0.1, Math.sqrt(violation)), tolerance / 2));
    if (takeStep(model, working, step, change) > 0) continue;
    // The scaled gradient always leads uphill, until rounding hides the slope.
    for (const column of working) step[column] = (gradient[column] - 1) / diagonal[column];
    if (takeStep(model, working, step, change) === 0) return;
  }
}
