import { gzipSync } from 'node:zlib';
import { estimateSettings } from '../estimate/options.js';
import type { ResultSet } from '../output/result-set.js';
import type { RegionText } from '../output/rows.js';
import { recordedOptions, type RunDescription } from '../output/run-record.js';
import type { StagedFile } from '../output/staging.js';
import { FRAGMENTS } from '../output/tables.js';
import { extractRegions } from './extraction.js';
import type { RunOptions } from './options.js';
import { checkSlowMode, estimateRegions } from './workers/estimate-regions.js';
import { Pool } from './workers/pool.js';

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
      checkSlowMode(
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
