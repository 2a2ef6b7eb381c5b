import { UsageError } from '../errors.js';
import type { EstimateOptions, Mode } from './types.js';

/** Slow mode visits all 2^n patterns, so it refuses longer regions. */
export const MAX_SLOW_SITES = 20;

export interface Settings {
  epsilon: number;
  /** One value a site. */
  eta: readonly number[];
  mode: Mode;
  alpha: number;
  errorMargin: number;
}

function checkRate(name: string, rate: unknown): void {
  if (typeof rate !== 'number' || !(rate >= 0 && rate < 0.5)) {
    throw new UsageError(`${name} must be a number from 0 to below 0.5, not ${String(rate)}.`);
  }
}

/** Checks the options against a table of `sites` sites and fills in the defaults. */
export function resolveOptions(options: EstimateOptions, sites: number): Settings {
  const { epsilon, mode = 'fast', alpha = 0.05, errorMargin = 1.25 } = options;
  checkRate('epsilon', epsilon);
  const given = typeof options.eta === 'object' && options.eta !== null ? Array.from(options.eta) : [options.eta];
  for (const rate of given) checkRate('eta', rate);
  if (given.length !== 1 && given.length !== sites) {
    throw new UsageError(`eta has ${given.length} values for ${sites} sites: give one value, or one a site.`);
  }
  if (mode !== 'fast' && mode !== 'slow') throw new UsageError(`mode must be fast or slow, not ${String(mode)}.`);
  if (mode === 'slow' && sites > MAX_SLOW_SITES) {
    throw new UsageError(`Slow mode takes at most ${MAX_SLOW_SITES} sites, and there are ${sites}. Use fast mode.`);
  }
  if (!(alpha > 0 && alpha < 1)) throw new UsageError(`alpha must lie between 0 and 1, not ${alpha}.`);
  if (!(Number.isFinite(errorMargin) && errorMargin >= 1)) {
    throw new UsageError(`The error margin must be 1 or more, not ${errorMargin}.`);
  }
  const eta = given.length === sites ? given : new Array<number>(sites).fill(given[0]);
  return { epsilon, eta, mode, alpha, errorMargin };
}
