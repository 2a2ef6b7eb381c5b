import { basename } from 'node:path';
import { UsageError } from '../errors.js';
import type { Mode } from '../estimate/types.js';
import { EXTRACT_DEFAULTS } from '../extract/settings.js';
import type { ExtractSettings, PanelFiles } from '../extract/settings.js';
import { LIMITS } from '../limits.js';

export interface Progress {
  stage: 'reading' | 'estimating';
  /** Bytes of alignments, or regions. */
  done: number;
  /** Undefined for a pipe. */
  total: number | undefined;
}

export interface WorkOptions {
  /** Default: the CPUs that the process may use. The results are the same for any number. */
  threads?: number;
  onProgress?: (progress: Progress) => void;
}

export interface OutputOptions {
  /** The start of every output file's path. */
  out: string;
}

export interface ExtractOptions extends PanelFiles, WorkOptions, Partial<Omit<ExtractSettings, 'primerLength'>> {
  /** BAM, SAM or CRAM; `-` is standard input. */
  bam: string;
  /** The BAM's index, where it does not lie beside it. */
  index?: string;
  /** Default: the name of the alignment file. */
  sample?: string;
  /** One length for both primers, or the left and the right one's. */
  primerLength?: number | readonly [number, number];
  /** Accept a file that lacks its end-of-file marker. */
  allowMissingEof?: boolean;
}

export interface EstimateSettings {
  mode: Mode;
  alpha: number;
  errorMargin: number;
}

export interface ReportOption {
  /** Write PREFIX.report.html. Default true. A shard has none. */
  report?: boolean;
}

export interface EstimationOptions extends Partial<EstimateSettings>, ReportOption {
  /** Also write each region's patterns to a file of its own. */
  splitRegions?: boolean;
}

export const ESTIMATE_DEFAULTS: EstimateSettings = { mode: 'fast', alpha: 0.05, errorMargin: 1.25 };

/** Throws unless `holds`. `flag` is the option's name on the command line. */
export function demand(holds: boolean, flag: string, wanted: string, value: unknown): void {
  if (!holds) throw new UsageError(`--${flag} must be ${wanted}, not ${String(value)}.`);
}

export function checkWhole(flag: string, value: number, least: number, most = 2 ** 31 - 1): void {
  const range = most === 2 ** 31 - 1 ? `of ${least} or more` : `from ${least} to ${most}`;
  demand(Number.isInteger(value) && value >= least && value <= most, flag, `a whole number ${range}`, value);
}

export function checkRate(flag: string, value: number): void {
  demand(value >= 0 && value < 0.5, flag, 'a probability of at least 0 and below 0.5 (0.01 for 1%)', value);
}

export function checkChoice(flag: string, value: string, choices: readonly string[]): void {
  demand(choices.includes(value), flag, `one of ${choices.join(', ')}`, value);
}

/** `defaults`, with each value that `options` gives for one of its keys. */
export function withDefaults<T extends object>(defaults: T, options: Partial<T>): T {
  const entries = Object.entries(defaults).map(([key, value]: [string, unknown]) => [
    key,
    options[key as keyof T] ?? value,
  ]);
  return Object.fromEntries(entries) as T;
}

export function extractSettings(options: ExtractOptions): ExtractSettings {
  const { epsilon, eta, window, primerLength: primers } = options;
  const primerLength = typeof primers === 'number' ? ([primers, primers] as const) : primers;
  const settings = { ...withDefaults(EXTRACT_DEFAULTS, { ...options, primerLength }), epsilon, eta, window };
  for (const flag of ['bam', 'reference', 'regions'] as const) {
    demand(typeof options[flag] === 'string' && options[flag] !== '', flag, 'the path of a file', `"${options[flag]}"`);
  }
  checkWhole('min-mapq', settings.minMapq, 0, 255);
  checkWhole('min-base-quality', settings.minBaseQuality, 0, 93);
  checkWhole('min-fragments', settings.minFragments, 0);
  checkChoice('assign', settings.assign, ['ends', 'overlap']);
  checkChoice('strand', settings.strand, ['top', 'bottom', 'both']);
  const pairs = {
    'primer-length': settings.primerLength,
    'ignore-r1': settings.ignoreR1,
    'ignore-r2': settings.ignoreR2,
  };
  for (const [flag, pair] of Object.entries(pairs)) {
    demand(pair.length === 2, flag, 'two numbers of bases, as in 5,0', pair);
    for (const length of pair) checkWhole(flag, length, 0, LIMITS.spanBases);
  }
  const shares = { 'min-site-coverage': settings.minSiteCoverage, 'max-retention': settings.maxRetention };
  for (const [flag, share] of Object.entries(shares))
    demand(share >= 0 && share <= 1, flag, 'a share from 0 to 1', share);
  if (epsilon !== undefined) checkRate('epsilon', epsilon);
  if (eta !== undefined) checkRate('eta', eta);
  if (window !== undefined) {
    checkWhole('window', window, 1, LIMITS.patternSites);
    if (settings.assign !== 'overlap') throw new UsageError('--window needs --assign overlap.');
  }
  return settings;
}

export function estimateSettings(options: EstimationOptions): EstimateSettings {
  const settings = withDefaults(ESTIMATE_DEFAULTS, options);
  const { mode, alpha, errorMargin } = settings;
  checkChoice('mode', mode, ['fast', 'slow']);
  demand(alpha > 0 && alpha < 1, 'alpha', 'above 0 and below 1', alpha);
  demand(errorMargin >= 1 && Number.isFinite(errorMargin), 'error-margin', 'a factor of 1 or more', errorMargin);
  return settings;
}

/** The given name, or the file's without its extensions. */
export function sampleName(given: string | undefined, path: string): string {
  const fromFile = basename(path).replace(/(\.counts)?\.(bam|sam|cram|tsv|csv|txt)(\.gz)?$/i, '');
  const name = given ?? (path === '-' || fromFile === '' ? 'sample' : fromFile);
  demand(name !== '' && !/\p{Cc}/u.test(name), 'sample', 'a name with no tab or line end', JSON.stringify(name));
  return name;
}
