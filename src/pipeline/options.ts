import { basename } from 'node:path';
import { UsageError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { listed } from '../base/text.js';
import { SETTING_TYPES, checkLibraryRates, type EstimateSettings } from '../estimate/options.js';
import { IGNORABLE_CONTEXTS } from '../extract/contexts.js';
import type { GivenRates } from '../extract/region-counts.js';
import { EXTRACT_DEFAULTS, type ExtractSettings, type PanelFiles } from '../extract/settings.js';
import { checkChoice, checkRate, checkWhole, demand, withDefaults } from '../options/checks.js';
import type { OptionTypes } from '../options/option-types.js';
import { fileIdentity, pipeIdentity } from '../system/file-identity.js';
import type { ExportFormat } from '../output/export-formats.js';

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

export interface ExtractOptions
  extends
    PanelFiles,
    WorkOptions,
    Partial<Omit<ExtractSettings, 'primerLength' | 'primerLengthGiven' | 'hasVariants'>> {
  /** BAM, SAM or CRAM; `-` is standard input. Several files are the lanes of one library. */
  bam: string | readonly string[];
  /** The BAM's index, where it does not lie beside it. */
  index?: string;
  /** Default: the name of the first alignment file. */
  sample?: string;
  /** One length for both primers, or the left and the right one's. */
  primerLength?: number | readonly [number, number];
  /** Accept a file that lacks its end-of-file marker. */
  allowMissingEof?: boolean;
}

export interface ReportOption {
  /** Write PREFIX.report.html. Default true. A shard has none. */
  report?: boolean;
}

export interface ExportOption {
  /** Also write a sample's corrected site levels as PREFIX.bedgraph, and as Bismark's coverage file PREFIX.cov. */
  export?: readonly ExportFormat[];
}

export interface EstimationOptions extends Partial<EstimateSettings>, ReportOption, ExportOption {
  /** Also write each region's patterns to a file of its own. */
  splitRegions?: boolean;
}

export type RunOptions = ExtractOptions & EstimationOptions & OutputOptions;

export const OUTPUT_TYPES: OptionTypes<OutputOptions> = { out: 'a string' };
export const WORK_TYPES: OptionTypes<WorkOptions> = { threads: 'a number', onProgress: 'a function' };

export const GIVEN_RATE_TYPES: OptionTypes<GivenRates> = {
  molecules: 'a number',
  loss: 'a number',
  chimeras: 'a number',
};

export const EXTRACT_TYPES: OptionTypes<ExtractOptions> = {
  ...WORK_TYPES,
  ...GIVEN_RATE_TYPES,
  bam: 'a string or an array of strings',
  reference: 'a string',
  regions: 'a string',
  index: 'a string',
  excludeSites: 'a string',
  variants: 'a string',
  umi: 'a string',
  minFamilySize: 'a number',
  sample: 'a string',
  allowMissingEof: 'true or false',
  minMapq: 'a number',
  minBaseQuality: 'a number',
  dropDuplicates: 'true or false',
  keepQcFailed: 'true or false',
  assign: 'a string',
  primerLength: 'a number or an array of numbers',
  minSiteCoverage: 'a number',
  maxRetention: 'a number',
  minFragments: 'a number',
  strand: 'a string',
  ignoreR1: 'an array of numbers',
  ignoreR2: 'an array of numbers',
  control: 'an array of strings',
  methylatedControl: 'an array of strings',
  ignoreContext: 'an array of strings',
  epsilon: 'a number',
  eta: 'a number',
  window: 'a number',
  fragments: 'true or false',
};

export const ESTIMATION_TYPES: OptionTypes<EstimationOptions> = {
  ...SETTING_TYPES,
  splitRegions: 'true or false',
  export: 'an array of strings',
  report: 'true or false',
};

/** The rates that `options` gives, checked. */
export function givenRates({ molecules, loss, chimeras }: GivenRates): GivenRates {
  checkLibraryRates({ molecules, loss, chimeras });
  return Object.fromEntries(Object.entries({ molecules, loss, chimeras }).filter(([, value]) => value !== undefined));
}

export const lanesOf = ({ bam }: Pick<ExtractOptions, 'bam'>): string[] => [bam].flat();

function checkLanes(options: ExtractOptions): void {
  const paths = lanesOf(options);
  if (paths.length === 1) return;
  const identities = paths.map((path) => fileIdentity(path) ?? path);
  const repeated = paths.find((_, at) => identities.indexOf(identities[at]) < at);
  if (repeated !== undefined) throw new UsageError(`${repeated} is given twice as a lane of one sample. Give it once.`);
  if (options.index !== undefined)
    throw new UsageError('Several files of one sample are read whole, without an index. Leave out --index.');
  if (options.umi === 'MI') {
    throw new UsageError(
      `MI numbers the molecules of one file, so it cannot join ${listed(paths, 2)}. Use --umi RX, or group the lanes together.`,
    );
  }
}

/** A pipe serves one option, except that one VCF may serve both of its own. */
function checkPipes(options: ExtractOptions): void {
  const { reference, regions, excludeSites, variants } = options;
  const lists = { bam: lanesOf(options), reference, regions, 'exclude-sites': excludeSites, variants };
  const readers = new Map<string, string>();
  for (const [flag, paths = []] of Object.entries(lists)) {
    for (const pipe of [paths].flat().flatMap((path) => pipeIdentity(path) ?? [])) {
      const first = readers.get(pipe) ?? flag;
      if (first !== flag && first !== 'exclude-sites')
        throw new UsageError(
          `--${first} and --${flag} name one pipe, which can be read only once. Give one as a file.`,
        );
      readers.set(pipe, flag);
    }
  }
}

export function extractSettings(options: ExtractOptions): ExtractSettings {
  const { epsilon, eta, umi, window, primerLength: primers } = options;
  const primerLength = typeof primers === 'number' ? ([primers, primers] as const) : primers;
  const settings = {
    ...withDefaults(EXTRACT_DEFAULTS, { ...options, primerLength, primerLengthGiven: primerLength !== undefined }),
    epsilon,
    eta,
    window,
    umi,
    hasVariants: options.variants === undefined ? undefined : true,
    ...givenRates(options),
  };
  for (const context of settings.ignoreContext) checkChoice('ignore-context', context, IGNORABLE_CONTEXTS);
  for (const flag of ['bam', 'reference', 'regions'] as const) {
    const paths = [options[flag]].flat();
    demand(paths.length > 0 && paths.every(Boolean), flag, 'the path of a file', `"${String(options[flag])}"`);
  }
  checkLanes(options);
  checkPipes(options);
  checkWhole('min-mapq', settings.minMapq, 0, 255);
  checkWhole('min-base-quality', settings.minBaseQuality, 0, 93);
  checkWhole('min-family-size', settings.minFamilySize, 1);
  if (umi !== undefined)
    demand(/^(name|[A-Za-z][A-Za-z0-9])$/.test(umi), 'umi', 'name, or a tag such as RX or MI', umi);
  else if (settings.minFamilySize > 1) throw new UsageError('--min-family-size needs --umi.');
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

/** The given name, or the file's without its extensions. */
export function sampleName(given: string | undefined, path: string): string {
  const fromFile = basename(path).replace(/(\.counts)?\.(bam|sam|cram|tsv|csv|txt)(\.gz)?$/i, '');
  const name = given ?? (path === '-' || fromFile === '' ? 'sample' : fromFile);
  demand(name !== '' && !/\p{Cc}/u.test(name), 'sample', 'a name with no tab or line end', JSON.stringify(name));
  return name;
}
