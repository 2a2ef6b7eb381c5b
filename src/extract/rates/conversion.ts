// ε, from the retention of non-CpG cytosines.
import { Z_95, wilsonInterval } from '../../wilson.js';
import { called, kept } from './calls.js';
import type { Calls } from './calls.js';

export interface Epsilon {
  value: number;
  /** The 95% interval; NaN for a given value. */
  low: number;
  high: number;
  source: 'given' | 'control' | 'region' | 'sample';
}

/** The largest rate that the model accepts, which needs both rates below one half. */
export const MAX_RATE = 0.499999;

/**
 * Solves r = ε + η − 2εη for ε, at the retention r of `cytosines`. The interval adds in quadrature the distances to the
 * ends of r's own and that which the standard error of η allows.
 */
export function measureEpsilon(cytosines: Calls, eta: number, etaError: number, source: Epsilon['source']): Epsilon {
  const solve = (retention: number): number => Math.min(MAX_RATE, Math.max(0, (retention - eta) / (1 - 2 * eta)));
  const retention = kept(cytosines) / Math.max(1, called(cytosines));
  const [below, above] = wilsonInterval(retention, called(cytosines)).map((end) =>
    Math.hypot(end - retention, Z_95 * etaError),
  );
  return { value: solve(retention), low: solve(retention - below), high: solve(retention + above), source };
}
