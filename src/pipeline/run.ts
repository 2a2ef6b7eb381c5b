// The commands that start from reads.
import type { RegionCounts } from '../extract/region-counts.js';
import type { SampleSummary } from '../extract/sample-summary.js';
import { said, type Said } from '../messages/message.js';
import { checkOptions } from '../options/option-types.js';
import { checkExport } from '../output/export-formats.js';
import { ResultSet } from '../output/result-set.js';
import { withMessages } from '../output/run-record.js';
import { extractRegions } from './extraction.js';
import {
  ESTIMATION_TYPES,
  EXTRACT_TYPES,
  OUTPUT_TYPES,
  lanesOf,
  type ExtractOptions,
  type OutputOptions,
  type RunOptions,
} from './options.js';
import type { Outcome } from './outcome.js';
import { processReads } from './process-reads.js';
import { publish, writeRows } from './publish.js';
import { Pool } from './workers/pool.js';

const INPUTS = ['bam', 'reference', 'regions'];

function fromReads(command: 'run' | 'extract', given: RunOptions): Promise<Outcome> {
  const types = { ...EXTRACT_TYPES, ...OUTPUT_TYPES, ...(command === 'run' && ESTIMATION_TYPES) };
  const { options, warnings } = checkOptions(command, given, types, [...INPUTS, 'out']);
  checkExport(options.export);
  const inputs = [...lanesOf(options), options.reference, options.regions, options.excludeSites, options.variants];
  return ResultSet.using(options.out, inputs, async (results) => {
    const { taken, description } = await processReads(
      command,
      options,
      (batches) => writeRows(results, batches, command, options),
      results,
    );
    return publish(results, taken, withMessages(description, warnings), options);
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

export interface ExtractedCounts extends SampleSummary, Said {
  /** In BED order. */
  regions: RegionCounts[];
}

/** From reads to each region's counts and error rates, in memory. Writes nothing. */
export async function extractCounts(given: Omit<ExtractOptions, 'fragments'>): Promise<ExtractedCounts> {
  const { options, warnings: unknown } = checkOptions('extractCounts', given, EXTRACT_TYPES, INPUTS);
  const { regions, description } = await Pool.using(options.threads, (pool) =>
    extractRegions({ ...options, fragments: false }, pool, () => Promise.resolve({})),
  );
  const { reads, conversion, umi, m_bias, messages } = withMessages(description, unknown);
  return {
    regions: regions.map((region) => region.counts()),
    reads,
    conversion,
    m_bias,
    ...(umi && { umi }),
    ...said(messages),
  };
}
