// The commands that start from reads.
import { gzipSync } from 'node:zlib';
import type { RegionCounts } from '../extract/region-counts.js';
import type { SampleSummary } from '../extract/sample-summary.js';
import { ResultSet } from '../output/result-set.js';
import { recordedOptions } from '../output/run-record.js';
import type { StagedFile } from '../output/staging.js';
import { FRAGMENTS } from '../output/tables.js';
import { extractRegions } from './extraction.js';
import { Finisher } from './finisher.js';
import { estimateSettings } from './options.js';
import type { EstimateSettings, EstimationOptions, ExtractOptions, OutputOptions } from './options.js';
import { Pool } from './pool.js';
import { publish } from './publish.js';
import type { Outcome } from './outcome.js';

export type RunOptions = ExtractOptions & EstimationOptions & OutputOptions;

function fromReads(options: RunOptions, estimation: EstimateSettings | undefined): Promise<Outcome> {
  const inputs = [options.bam, options.reference, options.regions, options.excludeSites];
  return ResultSet.using(options.out, inputs, async (results) => {
    let fragments: StagedFile | undefined;
    const { results: texts, description } = await Pool.using(options.threads, (pool) =>
      extractRegions(options, pool, async (regions, settings) => {
        const finisher = new Finisher(pool, estimation, options.onProgress);
        const width = settings.window ?? Infinity;
        finisher.checkSizes(regions.map(({ name, sites }) => ({ name, sites: Math.min(sites.length, width) })));
        await fragments?.close();
        fragments = settings.fragments ? await results.open(FRAGMENTS.suffix) : undefined;
        await fragments?.write(gzipSync(FRAGMENTS.header));
        return {
          take: (counts) => finisher.take(counts),
          beforeRest: (counts) => finisher.beforeRest(counts),
          onFragmentRows: async (gzipped) => fragments?.write(gzipped),
        };
      }),
    );
    await fragments?.close();
    const recorded = { ...description.options, ...recordedOptions(estimation ?? {}) };
    return publish(
      results,
      texts,
      { command: estimation ? 'run' : 'extract', ...description, options: recorded },
      options,
    );
  });
}

/** From reads to corrected pattern frequencies, as `epiresolve run`. Writes all of its files or none. */
export async function run(options: RunOptions): Promise<Outcome> {
  return fromReads(options, estimateSettings(options));
}

/** From reads to tables of counts and error rates, as `epiresolve extract`. */
export async function extract(options: ExtractOptions & OutputOptions): Promise<Outcome> {
  return fromReads(options, undefined);
}

export interface ExtractedCounts extends SampleSummary {
  /** In BED order. */
  regions: RegionCounts[];
  warnings: string[];
  notices: string[];
}

/** From reads to each region's counts and error rates, in memory. Writes nothing. */
export async function extractCounts(options: Omit<ExtractOptions, 'fragments'>): Promise<ExtractedCounts> {
  const sink = { take: (regions: RegionCounts[]) => Promise.resolve(regions) };
  const { results, description } = await Pool.using(options.threads, (pool) =>
    extractRegions({ ...options, fragments: false }, pool, () => Promise.resolve(sink)),
  );
  const { reads, conversion, warnings, notices } = description;
  return { regions: results, reads, conversion, warnings, notices };
}
