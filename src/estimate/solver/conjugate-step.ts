import { floats, integers } from '../arrays.js';
import type { QuadraticModel } from './quadratic-model.js';

/** Products with H in one step. */
const MOST_PRODUCTS = 60;

/**
 * A Newton step within θ ≥ 0, by conjugate gradients that restart whenever columns reach the bound.
 * It never forms H, and is fast where A is near the identity.
 */
export class ConjugateStep {
  /** The model's slope at θ + step. */
  private readonly slope: Float64Array;
  private readonly direction: Float64Array;
  private readonly product: Float64Array;
  private readonly trial: Float64Array;
  private readonly trialProduct: Float64Array;
  /** The columns not held at 0. */
  private free: Int32Array;
  private readonly listed: Int32Array;
  private products = 0;

  constructor(
    private readonly model: QuadraticModel,
    private readonly step: Float64Array,
  ) {
    this.free = this.listed = integers(step.length);
    this.slope = floats(step.length);
    this.direction = floats(step.length);
    this.product = floats(step.length);
    this.trial = floats(step.length);
    this.trialProduct = floats(step.length);
  }

  /** Fills the step for the `working` columns, until the free ones' slope is within `accuracy`. */
  find(working: Int32Array, accuracy: number): void {
    const { slope, direction, product } = this;
    const { diagonal } = this.model;
    this.start(working);
    for (let previousNorm = Infinity; this.products < MOST_PRODUCTS;) {
      const { free } = this;
      let norm = 0;
      let steepest = 0;
      for (let index = 0; index < free.length; index++) {
        const column = free[index];
        norm += (slope[column] * slope[column]) / diagonal[column];
        steepest = Math.max(steepest, Math.abs(slope[column]));
      }
      if (steepest === 0 || (steepest <= accuracy && this.products > 1)) return;
      for (let index = 0; index < free.length; index++) {
        const column = free[index];
        direction[column] = slope[column] / diagonal[column] + (norm / previousNorm) * direction[column];
      }
      const curvature = this.multiply(direction, product);
      // Where H is singular along the direction, only the bound limits the step.
      const length = norm / Math.max(curvature, 1e-14 * norm);
      const room = this.room();
      previousNorm = length < room ? norm : Infinity;
      if (length < room) {
        this.advance(length, direction, product);
        continue;
      }
      if (!this.advancePastBound(length, room, room * (norm - (room * curvature) / 2)))
        this.advance(room, direction, product);
      this.holdBounded();
    }
  }

  /** Columns whose own Newton step would cross the bound go there at once. */
  private start(working: Int32Array): void {
    const { product, slope, step } = this;
    const { diagonal, frequencies, gradient } = this.model;
    let size = 0;
    this.free = this.listed;
    for (let index = 0; index < working.length; index++) {
      const column = working[index];
      if (frequencies[column] * diagonal[column] <= 1 - gradient[column]) step[column] = -frequencies[column];
      else this.free[size++] = column;
    }
    this.free = this.free.subarray(0, size);
    this.products = 1;
    if (size < working.length) this.model.multiply(step, this.free, product);
    else product.fill(0);
    this.direction.fill(0);
    for (let index = 0; index < size; index++) {
      const column = this.free[index];
      slope[column] = gradient[column] - 1 - product[column];
    }
  }

  /** out = H × `vector`; returns the curvature along it. */
  private multiply(vector: Float64Array, out: Float64Array): number {
    const { free } = this;
    this.model.multiply(vector, free, out);
    this.products++;
    let curvature = 0;
    for (let index = 0; index < free.length; index++) curvature += vector[free[index]] * out[free[index]];
    return curvature;
  }

  /** How far the direction can be followed before a column reaches 0. */
  private room(): number {
    const { direction, free, step } = this;
    const { frequencies } = this.model;
    let room = Infinity;
    for (let index = 0; index < free.length; index++) {
      const column = free[index];
      if (direction[column] < 0) room = Math.min(room, (frequencies[column] + step[column]) / -direction[column]);
    }
    return room;
  }

  private advance(length: number, vector: Float64Array, product: Float64Array): void {
    const { free, slope, step } = this;
    for (let index = 0; index < free.length; index++) {
      step[free[index]] += length * vector[free[index]];
      slope[free[index]] -= length * product[free[index]];
    }
  }

  /** Follows the direction with each column stopped at 0, so that many can get there at once, if that gains more. */
  private advancePastBound(length: number, room: number, gainAtBound: number): boolean {
    const { direction, free, slope, step, trial, trialProduct } = this;
    const { frequencies } = this.model;
    for (let tries = 0; tries < 3 && length > room; tries++, length /= 4) {
      trial.fill(0);
      let promise = 0;
      let stopped = 0;
      for (let index = 0; index < free.length; index++) {
        const column = free[index];
        trial[column] = Math.max(length * direction[column], -(frequencies[column] + step[column]));
        if (trial[column] !== length * direction[column]) stopped++;
        promise += slope[column] * trial[column];
      }
      if (stopped < 2) return false;
      if (promise <= gainAtBound || promise - this.multiply(trial, trialProduct) / 2 <= gainAtBound) continue;
      this.advance(1, trial, trialProduct);
      return true;
    }
    return false;
  }

  /** Takes the columns that have reached the bound, to within rounding, out of the free ones. */
  private holdBounded(): void {
    const { direction, free, step } = this;
    const { frequencies } = this.model;
    let size = 0;
    for (let index = 0; index < free.length; index++) {
      const column = free[index];
      if (direction[column] < 0 && frequencies[column] + step[column] <= 1e-12 * frequencies[column]) {
        step[column] = -frequencies[column];
      } else free[size++] = column;
    }
    this.free = free.subarray(0, size);
    direction.fill(0);
  }
}
