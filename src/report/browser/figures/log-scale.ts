import type * as Plot from '@observablehq/plot';
import { formatPercent } from '../format.js';
import { axis } from './figure.js';

/** Frequencies below this power of ten are drawn at it: one of 1e-15 would squeeze all others together. */
const LOWEST_DECADE = -6;
const TICK_SPACING = { x: 52, y: 18 };

/** Places are powers of ten on a linear scale. */
export interface LogScale {
  /** The place of the lowest decade. */
  floor: number;
  /** Between the place of 0 and the true part of the scale. */
  gap: number;
  place: (frequency: number) => number;
  /** `length` is that of the axis, in pixels. */
  options: (direction: 'x' | 'y', label: string, length: number) => Plot.ScaleOptions;
}

/** A logarithmic scale with a place of its own for exactly 0, which is the whole point of the estimate. */
export function logScale(frequencies: readonly number[]): LogScale {
  const least = frequencies.reduce((low, frequency) => (frequency > 0 ? Math.min(low, frequency) : low), 0.01);
  const floor = Math.max(LOWEST_DECADE, Math.floor(Math.log10(least)));
  const zero = 1.2 * floor;
  const tickFormat = (place: number): string =>
    place === zero ? '0' : `${place === floor && Math.log10(least) < floor ? '≤' : ''}${formatPercent(10 ** place)}`;
  return {
    floor,
    gap: (zero + floor) / 2,
    place: (frequency) => (frequency === 0 ? zero : Math.max(Math.log10(frequency), floor)),
    options(direction, label, length) {
      const step = Math.ceil((TICK_SPACING[direction] * -zero) / length);
      const decades = Array.from({ length: Math.floor(-floor / step) + 1 }, (_, at) => floor + at * step);
      const ticks = [zero, ...decades];
      return { ...axis(`${label} (log scale)`), domain: [zero, 0], ticks, tickFormat, inset: 8, grid: true };
    },
  };
}
