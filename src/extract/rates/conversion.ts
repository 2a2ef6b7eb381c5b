// ε, from the retention of non-CpG cytosines.
import { Z_95, wilsonInterval } from '../../base/wilson.js';
import { called, kept, type Calls } from './calls.js';

export interface Epsilon {
  value: number;
  /** The 95% interval; NaN for a given value. */
  low: number;
  high: number;
  source: 'given' | 'control' | 'region' | 'sample';
}

/** The largest rate that the model accepts, which needs both rates below one half. */
export const MAX_RATE = 0.499999;

/** How far calls fall short of independent draws at one rate. */
export interface Dependence {
  designEffect: number;
  /** The squared coefficient of variation that the choice of positions gives their mean. */
  positionVariance: number;
}

/** Solves r = x + η − 2xη for the rate x of a change that is seen at the rate r. */
export const withoutMisreads = (seen: number, eta: number): number =>
  Math.min(MAX_RATE, Math.max(0, (seen - eta) / (1 - 2 * eta)));

/**
 * ε, from the retention r of `cytosines`. The interval adds in quadrature the distances to the ends of r's own, and those
 * which the standard error of η and the spread between positions allow.
 */
export function measureEpsilon(
  cytosines: Calls,
  { designEffect, positionVariance }: Dependence,
  eta: { value: number; error: number },
  source: Epsilon['source'],
): Epsilon {
  const solve = (retention: number): number => withoutMisreads(retention, eta.value);
  const retention = kept(cytosines) / Math.max(1, called(cytosines));
  const value = solve(retention);
  const [below, above] = wilsonInterval(retention, called(cytosines) / designEffect).map((end) =>
    Math.hypot(end - retention, Z_95 * eta.error, Z_95 * value * Math.sqrt(positionVariance)),
  );
  return { value, low: solve(retention - below), high: solve(retention + above), source };
}
