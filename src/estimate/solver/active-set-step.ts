import { floats } from '../arrays.js';
import { Cholesky } from './cholesky.js';
import type { QuadraticModel } from './quadratic-model.js';

/**
 * The exact maximum of the quadratic model over θ ≥ 0, by a primal active-set method. It costs a product with H for
 * each free column, but is untroubled by columns that are nearly or exactly dependent.
 */
export class ActiveSetStep {
  private readonly factor = new Cholesky();
  /** The columns not held at 0, in the factor's order. */
  private readonly free: number[] = [];
  /** The model's slope at θ + step. */
  private readonly slope: Float64Array;
  private readonly unit: Float64Array;
  private readonly product: Float64Array;

  constructor(
    private readonly model: QuadraticModel,
    private readonly step: Float64Array,
  ) {
    this.slope = model.gradient.map((gradient) => gradient - 1);
    this.unit = floats(step.length);
    this.product = floats(step.length);
  }

  /** Fills the step for the `working` columns, freeing those whose slope exceeds `accuracy`. */
  find(working: Int32Array, accuracy: number): void {
    const { model, product, slope, step } = this;
    const { diagonal, frequencies, gradient } = model;
    for (const column of working) {
      if (diagonal[column] === 0) step[column] = -frequencies[column];
      else if (frequencies[column] > 0) this.release(column);
    }
    // Each pass frees one column, and rounding could make two of them take turns for ever.
    for (let passes = 2 * this.free.length + 50; passes > 0; passes--) {
      while (!this.advance());
      model.multiply(step, working, product);
      let entering = -1;
      let steepest = 0;
      for (const column of working) {
        slope[column] = gradient[column] - 1 - product[column];
        if (slope[column] <= accuracy || frequencies[column] + step[column] > 0) continue;
        const gain = slope[column] ** 2 / diagonal[column];
        if (gain > steepest) [entering, steepest] = [column, gain];
      }
      if (entering < 0 || this.free.includes(entering)) return;
      this.release(entering);
    }
  }

  private release(column: number): void {
    const { free, product, unit } = this;
    free.push(column);
    unit[column] = 1;
    this.model.multiply(unit, Int32Array.from(free), product);
    unit[column] = 0;
    this.factor.append(new Float64Array(free.map((other) => product[other])));
    this.model.work += free.length ** 2;
  }

  /** Moves towards the maximum over the free columns. Returns false if one reached 0 first, and holds it there. */
  private advance(): boolean {
    const { free, slope, step } = this;
    const { frequencies } = this.model;
    const direction = new Float64Array(free.map((column) => slope[column]));
    this.factor.solve(direction);
    this.model.work += 2 * free.length ** 2;
    let length = 1;
    let blocking = -1;
    for (let index = 0; index < free.length; index++) {
      const room = Math.max(frequencies[free[index]] + step[free[index]], 0);
      if (room < -length * direction[index]) [blocking, length] = [index, -room / direction[index]];
    }
    for (let index = 0; index < free.length; index++) {
      step[free[index]] += length * direction[index];
      slope[free[index]] *= 1 - length;
    }
    if (blocking < 0) return true;
    step[free[blocking]] = -frequencies[free[blocking]];
    free.splice(blocking, 1);
    this.factor.remove(blocking);
    return false;
  }
}
