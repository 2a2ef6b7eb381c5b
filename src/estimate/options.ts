import { checkChoice, checkRate, demand, withDefaults } from '../checks.js';
import { UsageError } from '../errors.js';
import { checkOptions, type OptionTypes } from '../option-types.js';
import type { EstimateOptions, Mode } from './types.js';

/** Slow mode visits all 2^n patterns, so it refuses longer regions. */
export const MAX_SLOW_SITES = 20;

/** What holds for every region of a run. */
export interface EstimateSettings {
  mode: Mode;
  alpha: number;
  errorMargin: number;
}

export interface Settings extends EstimateSettings {
  epsilon: number;
  /** One value a site. */
  eta: readonly number[];
}

export const ESTIMATE_DEFAULTS: EstimateSettings = { mode: 'fast', alpha: 0.05, errorMargin: 1.25 };

export const SETTING_TYPES: OptionTypes<EstimateSettings> = {
  mode: 'a string',
  alpha: 'a number',
  errorMargin: 'a number',
};

const TYPES: OptionTypes<EstimateOptions> = {
  ...SETTING_TYPES,
  epsilon: 'a number',
  eta: 'a number or an array of numbers',
};

export function estimateSettings(options: Partial<EstimateSettings>): EstimateSettings {
  const settings = withDefaults(ESTIMATE_DEFAULTS, options);
  const { mode, alpha, errorMargin } = settings;
  checkChoice('mode', mode, ['fast', 'slow']);
  demand(alpha > 0 && alpha < 1, 'alpha', 'above 0 and below 1', alpha);
  demand(errorMargin >= 1 && Number.isFinite(errorMargin), 'error-margin', 'a factor of 1 or more', errorMargin);
  return settings;
}

/** Checks the options against a table of `sites` sites and fills in the defaults. */
export function resolveOptions(given: EstimateOptions, sites: number): { settings: Settings; warnings: string[] } {
  const { options, warnings } = checkOptions('estimatePatterns', given, TYPES, ['epsilon', 'eta']);
  const settings = estimateSettings(options);
  const { epsilon } = options;
  const etas = typeof options.eta === 'number' ? [options.eta] : Array.from(options.eta);
  checkRate('epsilon', epsilon);
  for (const rate of etas) checkRate('eta', rate);
  if (etas.length !== 1 && etas.length !== sites) {
    throw new UsageError(`eta has ${etas.length} values for ${sites} sites: give one value, or one a site.`);
  }
  if (settings.mode === 'slow' && sites > MAX_SLOW_SITES) {
    throw new UsageError(`Slow mode takes at most ${MAX_SLOW_SITES} sites, and there are ${sites}. Use fast mode.`);
  }
  const eta = etas.length === sites ? etas : new Array<number>(sites).fill(etas[0]);
  return { settings: { ...settings, epsilon, eta }, warnings };
}
