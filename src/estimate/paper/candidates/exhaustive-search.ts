import type { ErrorModel } from '../../error-model.js';
import { KroneckerMatrix } from '../matrix/kronecker-matrix.js';
import type { Observations } from '../../observations.js';
import type { PatternSet } from '../../pattern-set.js';
import { largest } from '../../vectors.js';

/** Patterns added in one round, or as many as there are rows if that is more. */
const BATCH = 200;

/** Slow mode's search: the gradient of all 2^n patterns, in n·2^n steps. */
export class ExhaustiveSearch {
  private readonly matrix: KroneckerMatrix;

  constructor(observations: Observations, model: ErrorModel) {
    this.matrix = new KroneckerMatrix(observations, model, new Int32Array(0));
  }

  /** max_k g_k − 1 over all patterns. Weights from a matrix with entries left out can only overstate it. */
  gap(weights: Float64Array): number {
    return Math.max(largest(this.matrix.collectAll(weights)) - 1, 0);
  }

  /** Adds the steepest new patterns with a gradient above 1 + `tolerance`, and returns whether there were any. */
  addSteepest(patterns: PatternSet, weights: Float64Array, tolerance: number): boolean {
    const gradient = this.matrix.collectAll(weights);
    for (let column = 0; column < patterns.size; column++) gradient[patterns.bits[column]] = 0;
    const steep: number[] = [];
    for (let pattern = 0; pattern < gradient.length; pattern++)
      if (gradient[pattern] > 1 + tolerance) steep.push(pattern);
    steep.sort((a, b) => gradient[b] - gradient[a]);
    const batch = Int32Array.from(steep.slice(0, Math.max(BATCH, this.matrix.rows)));
    for (let index = 0; index < batch.length; index++) patterns.add(batch, index);
    return batch.length > 0;
  }
}
