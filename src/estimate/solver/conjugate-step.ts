import type { QuadraticModel } from './quadratic-model.js';

const MOST_ITERATIONS = 30;

/** A projected Newton step by conjugate gradients: fast where A is near the identity, and never forms H. */
export class ConjugateStep {
  private readonly residual: Float64Array;
  private readonly direction: Float64Array;
  private readonly product: Float64Array;
  private readonly free: Int32Array;

  constructor(private readonly model: QuadraticModel) {
    const { columns } = model.matrix;
    this.residual = new Float64Array(columns);
    this.direction = new Float64Array(columns);
    this.product = new Float64Array(columns);
    this.free = new Int32Array(columns);
  }

  /**
   * Fills `step` for the `working` columns; it may overshoot the bound θ ≥ 0.
   * Returns whether Newton's equations were solved to within `accuracy`.
   */
  find(working: Int32Array, accuracy: number, step: Float64Array): boolean {
    const { model, residual, direction, product } = this;
    const { diagonal, frequencies, gradient } = model;
    let size = 0;
    let anyLeaving = false;
    for (let index = 0; index < working.length; index++) {
      const column = working[index];
      // A column whose own Newton step would cross the bound joins the active set.
      if (frequencies[column] * diagonal[column] <= 1 - gradient[column]) {
        step[column] = -frequencies[column];
        anyLeaving = true;
      } else this.free[size++] = column;
    }
    const free = this.free.subarray(0, size);
    if (anyLeaving) model.multiply(step, free, product);
    else product.fill(0);
    direction.fill(0);
    for (let index = 0; index < size; index++) {
      residual[free[index]] = gradient[free[index]] - 1 - product[free[index]];
    }
    return this.solve(free, accuracy, step);
  }

  private solve(free: Int32Array, accuracy: number, step: Float64Array): boolean {
    const { model, residual, direction, product } = this;
    const { diagonal } = model;
    let previousNorm = Infinity;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      let norm = 0;
      let worst = 0;
      for (let index = 0; index < free.length; index++) {
        const column = free[index];
        norm += (residual[column] * residual[column]) / diagonal[column];
        worst = Math.max(worst, Math.abs(residual[column]));
      }
      if (worst === 0 || (worst <= accuracy && iteration > 0)) return true;
      for (let index = 0; index < free.length; index++) {
        const column = free[index];
        direction[column] = residual[column] / diagonal[column] + (norm / previousNorm) * direction[column];
      }
      previousNorm = norm;
      model.multiply(direction, free, product);
      let curvature = 0;
      for (let index = 0; index < free.length; index++) curvature += direction[free[index]] * product[free[index]];
      // H is singular along this direction.
      if (!(curvature > 1e-10 * norm)) return false;
      for (let index = 0; index < free.length; index++) {
        const column = free[index];
        step[column] += (norm / curvature) * direction[column];
        residual[column] -= (norm / curvature) * product[column];
      }
    }
    return false;
  }
}
