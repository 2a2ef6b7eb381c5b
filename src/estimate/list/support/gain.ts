import { floats } from '../../arrays.js';

/** Below this, log(1 + x) is taken as x. */
export const LINEAR_BELOW = 1e-5;

/** The rise in log-likelihood that one more pattern can bring. */
export class GainSearch {
  /** The frequency that gave the last gain. */
  frequency = 0;
  /** The count, and φ over the direction's value, of each row that is not linear in the frequency. */
  private readonly weights: Float64Array;
  private readonly offsets: Float64Array;
  private size = 0;

  constructor(private readonly counts: Float64Array) {
    this.weights = floats(counts.length);
    this.offsets = floats(counts.length);
  }

  /**
   * The maximum of Σ y log(1 + t·v/φ) − t × `exposure` over 0 ≤ t < `limit`, with v the direction's values
   * in `rows`, or else in every row. It is infinite if the direction explains a row that nothing else can.
   *
   * With v a column of A and the exposure N, that is the gain from a new pattern while the others keep their
   * frequencies. With v the difference of two columns and no exposure, it is the gain from moving frequency across.
   */
  best(values: Float64Array, fitted: Float64Array, exposure: number, limit: number, rows?: Int32Array): number {
    const { counts, offsets, weights } = this;
    let size = 0;
    let slope = 0;
    for (let at = 0; at < (rows ?? values).length; at++) {
      if (values[at] === 0) continue;
      const row = rows ? rows[at] : at;
      const ratio = values[at] / fitted[row];
      if (Math.abs(ratio) * limit < LINEAR_BELOW) exposure -= counts[row] * ratio;
      else {
        weights[size] = counts[row];
        offsets[size++] = 1 / ratio;
        slope += counts[row] * ratio;
      }
    }
    this.size = size;
    this.frequency = slope > exposure ? this.findFrequency(exposure, limit) : 0;
    if (this.frequency === 0) return 0;
    let gain = -this.frequency * exposure;
    for (let at = 0; at < size; at++) {
      const change = this.frequency / offsets[at];
      gain += weights[at] * (Math.abs(change) < LINEAR_BELOW ? change : Math.log1p(change));
    }
    return gain;
  }

  /** Newton's method on t × slope, which is concave and nearly linear in t; bisection guards it. */
  private findFrequency(exposure: number, limit: number): number {
    const { offsets, size, weights } = this;
    let low = 0;
    let high = limit;
    let frequency = limit / 2;
    for (let iteration = 0; iteration < 60; iteration++) {
      let excess = -exposure * frequency;
      let curvature = 0;
      for (let at = 0; at < size; at++) {
        const part = frequency / (offsets[at] + frequency);
        excess += weights[at] * part;
        curvature += weights[at] * part * part;
      }
      if (excess > 0) low = frequency;
      else high = frequency;
      const newton = (frequency * curvature) / (curvature - excess);
      const next = newton > low && newton < high ? newton : (low + high) / 2;
      if (Math.abs(next - frequency) < 0.02 * frequency) return next;
      frequency = next;
    }
    return frequency;
  }
}
