import type { Column } from './columns.js';

export interface Gain {
  /** The rise in log-likelihood. Infinite if the pattern explains a row that nothing else can. */
  gain: number;
  /** The frequency that gives it. */
  frequency: number;
}

/**
 * Maximises Σ y log(1 + t·v/φ) − t × `exposure` over 0 ≤ t ≤ `limit`, with v the direction's values.
 *
 * With v a column of A and the exposure N, that is the gain from a new pattern while the others keep their
 * frequencies. With v the difference of two columns and no exposure, it is the gain from moving frequency across.
 */
export function bestGain(
  { rows, values }: Column,
  counts: Float64Array,
  fitted: Float64Array,
  exposure: number,
  limit: number,
): Gain {
  let slopeAtZero = -exposure;
  for (let at = 0; at < rows.length; at++)
    if (values[at] !== 0) slopeAtZero += (counts[rows[at]] * values[at]) / fitted[rows[at]];
  if (!(slopeAtZero > 0)) return { gain: 0, frequency: 0 };

  let low = 0;
  let high = limit;
  let frequency = limit / 2;
  for (let iteration = 0; iteration < 60; iteration++) {
    // Newton's method on t × slope, which is nearly linear in t; bisection guards it.
    let slope = -exposure;
    let curvature = 0;
    for (let at = 0; at < rows.length; at++) {
      const part = (frequency * values[at]) / (fitted[rows[at]] + frequency * values[at]) || 0;
      slope += (counts[rows[at]] * part) / frequency;
      curvature += counts[rows[at]] * part * part;
    }
    if (slope > 0) low = frequency;
    else high = frequency;
    const newton = (frequency * curvature) / (curvature - frequency * slope);
    const next = newton > low && newton < high ? newton : (low + high) / 2;
    const settled = Math.abs(next - frequency) < 0.01 * frequency;
    if (settled) break;
    frequency = next;
  }
  let gain = -frequency * exposure;
  for (let at = 0; at < rows.length; at++) {
    if (values[at] !== 0) gain += counts[rows[at]] * Math.log1p((frequency * values[at]) / fitted[rows[at]]);
  }
  return { gain, frequency };
}
