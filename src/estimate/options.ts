import { UsageError } from '../base/errors.js';
import { checkChoice, checkRate, demand, withDefaults } from '../options/checks.js';
import { checkOptions, type OptionTypes } from '../options/option-types.js';
import { CLASS_LIMITS } from './classes.js';
import type { EstimateOptions, LibraryRates, Mode, Model } from './types.js';

/** Slow mode visits all 2^n patterns, so it refuses longer regions. */
export const MAX_SLOW_SITES = 20;

/** A region is diffuse if more than this share of its fragments is not accounted for. */
export const MOST_UNACCOUNTED = 0.1;
/** No read shows how the background differs between sites. It is taken to have this coefficient of variation. */
export const BACKGROUND_SPREAD = 0.5;

/** Kits convert 0.9–2.7% of methylated cytosines (Holmes et al. 2014), and amplicons have shown 2–3% of chimeras. */
export const CHEMISTRY = { loss: 0.03, chimeras: 0.05 };

/** What holds for every region of a run. */
export interface EstimateSettings {
  model: Model;
  mode: Mode;
  alpha: number;
  errorMargin: number;
  classes: readonly number[];
}

export interface Settings extends EstimateSettings, LibraryRates {
  epsilon: number;
  /** One value a site. */
  eta: readonly number[];
  /** One more than there are sites. */
  gaps: readonly number[];
}

export const ESTIMATE_DEFAULTS: EstimateSettings = {
  model: 'library',
  mode: 'fast',
  alpha: 0.05,
  errorMargin: 1.25,
  classes: CLASS_LIMITS,
};

export const SETTING_TYPES: OptionTypes<EstimateSettings> = {
  model: 'a string',
  mode: 'a string',
  alpha: 'a number',
  errorMargin: 'a number',
  classes: 'an array of numbers',
};

const TYPES: OptionTypes<EstimateOptions> = {
  ...SETTING_TYPES,
  epsilon: 'a number',
  eta: 'a number or an array of numbers',
  gaps: 'an array of numbers',
  molecules: 'a number',
  epsilonSpread: 'a number',
  loss: 'a number',
  gain: 'a number',
  chimeras: 'a number',
};

export function checkLibraryRates({
  molecules = 1,
  epsilonSpread = 0,
  loss = 0,
  gain = 0,
  chimeras = 0,
}: LibraryRates): void {
  demand(molecules >= 1, 'molecules', 'a number of 1 or more', molecules);
  demand(epsilonSpread >= 0 && epsilonSpread < Infinity, 'epsilon-spread', 'a number of 0 or more', epsilonSpread);
  for (const [flag, rate] of Object.entries({ loss, gain, chimeras })) checkRate(flag, rate);
}

export function estimateSettings(options: Partial<EstimateSettings>): EstimateSettings {
  const settings = withDefaults(ESTIMATE_DEFAULTS, options);
  const { model, mode, alpha, errorMargin, classes } = settings;
  const isOrdered = classes.length === 2 && classes[0] >= 0 && classes[0] < classes[1] && classes[1] <= 1;
  demand(isOrdered, 'classes', 'two rising shares from 0 to 1, as in 0.25,0.75', classes);
  checkChoice('model', model, ['library', 'independent']);
  checkChoice('mode', mode, ['fast', 'slow']);
  demand(alpha > 0 && alpha < 1, 'alpha', 'above 0 and below 1', alpha);
  demand(errorMargin >= 1 && Number.isFinite(errorMargin), 'error-margin', 'a factor of 1 or more', errorMargin);
  return settings;
}

/** Fragments over independent molecules. */
export const designEffectOf = (fragments: number, { molecules = Infinity }: Settings): number =>
  Math.max(1, fragments / molecules);

export function etaBySite(eta: number | readonly number[], sites: number): number[] {
  const given = typeof eta === 'number' ? [eta] : Array.from(eta);
  if (given.length === sites) return given;
  if (given.length === 1) return new Array<number>(sites).fill(given[0]);
  throw new UsageError(`eta has ${given.length} values for ${sites} sites: give one value, or one a site.`);
}

/** Checks the options against a table of `sites` sites and fills in the defaults. */
export function resolveOptions(given: EstimateOptions, sites: number): { settings: Settings; warnings: string[] } {
  const { options, warnings } = checkOptions('estimatePatterns', given, TYPES, ['epsilon', 'eta']);
  const settings = estimateSettings({ model: 'independent', ...options });
  checkLibraryRates(options);
  const gaps = Array.from(options.gaps ?? new Array<number>(sites + 1).fill(1));
  if (gaps.length !== sites + 1 || !gaps.every((gap) => gap >= 0 && gap < Infinity) || !gaps.some(Boolean)) {
    throw new UsageError(`gaps must be ${sites + 1} lengths for ${sites} sites: before, between and behind them.`);
  }
  checkRate('epsilon', options.epsilon);
  const eta = etaBySite(options.eta, sites);
  for (const rate of eta) checkRate('eta', rate);
  if (settings.mode === 'slow' && sites > MAX_SLOW_SITES) {
    throw new UsageError(`Slow mode takes at most ${MAX_SLOW_SITES} sites, and there are ${sites}. Use fast mode.`);
  }
  return { settings: { ...options, ...settings, eta, gaps }, warnings: warnings.map(({ text }) => text) };
}
