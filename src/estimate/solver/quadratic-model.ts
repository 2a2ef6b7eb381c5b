import { floats } from '../arrays.js';
import type { LikelihoodMatrix } from './likelihood-matrix.js';
import { divide, multiplyBy } from '../vectors.js';

/**
 * The objective f(θ) = Σ_ℓ p_ℓ log φ_ℓ − Σ_k θ_k to second order around the current θ, with p the rows' shares.
 * Its maximum over θ ≥ 0 has Σθ = 1, so the sum needs no constraint. Its slope is g − 1, and its curvature is
 * −H, with H = Aᵀ diag(p / φ²) A.
 */
export class QuadraticModel {
  /** φ = A θ. */
  readonly fitted: Float64Array;
  /** p / φ. */
  readonly weights: Float64Array;
  /** g = Aᵀ (p / φ). */
  readonly gradient: Float64Array;
  /** The diagonal of H, for the columns given to `measureCurvature`. */
  readonly diagonal: Float64Array;
  /** Multiplications so far, roughly. */
  work = 0;
  private readonly curvature: Float64Array;
  private readonly change: Float64Array;

  constructor(
    readonly matrix: LikelihoodMatrix,
    readonly shares: Float64Array,
    readonly frequencies: Float64Array,
  ) {
    this.fitted = floats(matrix.rows);
    this.weights = floats(matrix.rows);
    this.curvature = floats(matrix.rows);
    this.change = floats(matrix.rows);
    this.gradient = floats(matrix.columns);
    this.diagonal = floats(matrix.columns);
  }

  refit(): void {
    this.matrix.spread(this.frequencies, this.fitted);
  }

  measureGradient(columns: Int32Array): void {
    this.matrix.collect(divide(this.weights, this.shares, this.fitted), columns, this.gradient);
    this.work += 2 * this.matrix.cost;
  }

  measureCurvature(columns: Int32Array): void {
    this.matrix.collectSquares(divide(this.curvature, this.weights, this.fitted), columns, this.diagonal);
  }

  /** out = H × `direction`, for the listed columns. */
  multiply(direction: Float64Array, columns: Int32Array, out: Float64Array): void {
    const { change, curvature, matrix } = this;
    matrix.spread(direction, change);
    multiplyBy(change, curvature);
    matrix.collect(change, columns, out);
    this.work += matrix.cost;
  }
}
