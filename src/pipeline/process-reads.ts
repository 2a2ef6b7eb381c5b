import { gzipSync } from 'node:zlib';
import { estimateSettings } from '../estimate/options.js';
import type { ResultSet } from '../output/result-set.js';
import type { Batch } from '../output/rows.js';
import { recordedOptions, type RunDescription } from '../output/run-record.js';
import type { StagedFile } from '../output/staging.js';
import { FRAGMENTS } from '../output/tables.js';
import { extractRegions } from './extraction.js';
import type { RunOptions } from './options.js';
import { checkSlowMode, estimateRegions } from './workers/estimate-regions.js';
import { Pool } from './workers/pool.js';

/** What became of a sample's rows, and how they were made. */
export interface Processed<Taken> {
  taken: Taken;
  description: RunDescription;
}

/** `take` is given the rows as they come. Only the fragment table needs `results`, since it is written as the reads pass. */
export async function processReads<Taken>(
  command: 'run' | 'extract',
  options: RunOptions,
  take: (batches: AsyncIterable<Batch>) => Promise<Taken>,
  results?: ResultSet,
): Promise<Processed<Taken>> {
  const estimation = command === 'run' ? estimateSettings(options) : undefined;
  let fragments: StagedFile | undefined;
  const { taken, description } = await Pool.using(options.threads, async (pool) => {
    const extraction = await extractRegions(options, pool, async (regions, settings) => {
      const width = settings.window ?? Infinity;
      checkSlowMode(
        regions.map(({ name, sites }) => ({ name, sites: Math.min(sites.length, width) })),
        estimation,
      );
      await fragments?.close();
      fragments = settings.fragments ? await results?.open(FRAGMENTS.suffix) : undefined;
      await fragments?.write(gzipSync(FRAGMENTS.header));
      return { onFragmentRows: async (gzipped) => fragments?.write(gzipped) };
    });
    const batches = estimateRegions(pool, extraction.regions, estimation, options.onProgress);
    return { description: extraction.description, taken: await take(batches) };
  });
  await fragments?.close();
  const recorded = { ...description.options, ...recordedOptions(estimation ?? {}) };
  return { taken, description: { command, ...description, options: recorded } };
}
