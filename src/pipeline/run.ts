// The commands that start from reads.
import { gzipSync } from 'node:zlib';
import { estimateSettings } from '../estimate/options.js';
import type { RegionCounts } from '../extract/region-counts.js';
import type { SampleSummary } from '../extract/sample-summary.js';
import { checkOptions } from '../option-types.js';
import { ResultSet } from '../output/result-set.js';
import type { RegionText } from '../output/rows.js';
import { recordedOptions, type RunDescription } from '../output/run-record.js';
import type { StagedFile } from '../output/staging.js';
import { FRAGMENTS } from '../output/tables.js';
import { extractRegions } from './extraction.js';
import { checkSizes, estimateRegions } from './workers/estimate-regions.js';
import { withWarnings } from './messages.js';
import { ESTIMATION_TYPES, EXTRACT_TYPES, OUTPUT_TYPES } from './options.js';
import type { EstimationOptions, ExtractOptions, OutputOptions } from './options.js';
import { Pool } from './workers/pool.js';
import { publish } from './publish.js';
import type { Outcome } from './outcome.js';

export type RunOptions = ExtractOptions & EstimationOptions & OutputOptions;

const INPUTS = ['bam', 'reference', 'regions'];

/** A sample's rows, and how they were made. */
export interface Processed {
  texts: RegionText[];
  description: RunDescription;
}

/** Only the fragment table needs `results`, since it is written as the reads pass. */
export async function processReads(
  command: 'run' | 'extract',
  options: RunOptions,
  results?: ResultSet,
): Promise<Processed> {
  const estimation = command === 'run' ? estimateSettings(options) : undefined;
  let fragments: StagedFile | undefined;
  const { texts, description } = await Pool.using(options.threads, async (pool) => {
    const extraction = await extractRegions(options, pool, async (regions, settings) => {
      const width = settings.window ?? Infinity;
      checkSizes(
        regions.map(({ name, sites }) => ({ name, sites: Math.min(sites.length, width) })),
        estimation,
      );
      await fragments?.close();
      fragments = settings.fragments ? await results?.open(FRAGMENTS.suffix) : undefined;
      await fragments?.write(gzipSync(FRAGMENTS.header));
      return { onFragmentRows: async (gzipped) => fragments?.write(gzipped) };
    });
    return { ...extraction, texts: await estimateRegions(pool, extraction.regions, estimation, options.onProgress) };
  });
  await fragments?.close();
  const recorded = { ...description.options, ...recordedOptions(estimation ?? {}) };
  return { texts, description: { command, ...description, options: recorded } };
}

function fromReads(command: 'run' | 'extract', given: RunOptions): Promise<Outcome> {
  const types = { ...EXTRACT_TYPES, ...OUTPUT_TYPES, ...(command === 'run' && ESTIMATION_TYPES) };
  const { options, warnings } = checkOptions(command, given, types, [...INPUTS, 'out']);
  const inputs = [options.bam, options.reference, options.regions, options.excludeSites, options.variants];
  return ResultSet.using(options.out, inputs, async (results) => {
    const { texts, description } = await processReads(command, options, results);
    return publish(results, texts, withWarnings(description, warnings), options);
  });
}

/** From reads to corrected pattern frequencies, as `epiresolve run`. Writes all of its files or none. */
export async function run(options: RunOptions): Promise<Outcome> {
  return fromReads('run', options);
}

/** From reads to tables of counts and error rates, as `epiresolve extract`. */
export async function extract(options: ExtractOptions & OutputOptions): Promise<Outcome> {
  return fromReads('extract', options);
}

export interface ExtractedCounts extends SampleSummary {
  /** In BED order. */
  regions: RegionCounts[];
  warnings: string[];
  notices: string[];
}

/** From reads to each region's counts and error rates, in memory. Writes nothing. */
export async function extractCounts(given: Omit<ExtractOptions, 'fragments'>): Promise<ExtractedCounts> {
  const { options, warnings: unknown } = checkOptions('extractCounts', given, EXTRACT_TYPES, INPUTS);
  const { regions, description } = await Pool.using(options.threads, (pool) =>
    extractRegions({ ...options, fragments: false }, pool, () => Promise.resolve({})),
  );
  const { reads, conversion, umi, warnings, notices } = withWarnings(description, unknown);
  return { regions, reads, conversion, ...(umi && { umi }), warnings, notices };
}
