import { dot, mean, sum } from '../../base/summaries.js';

const MOST_STEPS = 300;
const TOLERANCE = 1e-10;

export interface Axis {
  /** One for each sample. */
  coordinates: number[];
  /** Of the variance between samples. */
  share: number;
}

/**
 * The first two principal coordinates of the Euclidean distances between samples, by power iteration. Each of
 * `features` has a value for every sample; NaN counts as the mean of the others.
 */
export function principalCoordinates(features: readonly (readonly number[])[]): Axis[] {
  const rest = features.map((values) => {
    const centre = mean(values.filter((value) => !Number.isNaN(value)));
    return values.map((value) => value - centre || 0);
  });
  const total = sum(rest.map((values) => dot(values, values)));
  return [1, 2].map((axis) => {
    let direction = (rest.at(0) ?? []).map((_, sample) => Math.sin(axis * (sample + 1) ** 2));
    let variance = 0;
    for (let step = 0, last = -1; step < MOST_STEPS && Math.abs(variance - last) > TOLERANCE * total; step++) {
      const next = direction.map(() => 0);
      for (const values of rest) {
        const loading = dot(values, direction);
        for (let sample = 0; sample < next.length; sample++) next[sample] += loading * values[sample];
      }
      [last, variance] = [variance, Math.sqrt(dot(next, next))];
      direction = next.map((value) => value / variance || 0);
    }
    for (const values of rest) {
      const loading = dot(values, direction);
      direction.forEach((value, sample) => (values[sample] -= loading * value));
    }
    return { coordinates: direction.map((value) => value * Math.sqrt(variance)), share: variance / total || 0 };
  });
}
