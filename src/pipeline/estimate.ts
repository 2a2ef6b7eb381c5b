// The command that starts from counts.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { DataError, UsageError } from '../base/errors.js';
import { estimateSettings } from '../estimate/options.js';
import { outlineOf } from '../extract/held-region.js';
import { withGivenRates, type GivenRates } from '../extract/region-counts.js';
import { demand } from '../options/checks.js';
import { checkOptions, type OptionTypes } from '../options/option-types.js';
import { checkExport } from '../output/export-formats.js';
import { readRegionCounts } from '../output/read-counts.js';
import { ResultSet } from '../output/result-set.js';
import { RUN_SUFFIX, prefixOf, readRunRecord, recordedOptions, withMessages } from '../output/run-record.js';
import { readCountInput, type CountInput, type CountTableOptions } from './count-input.js';
import {
  ESTIMATION_TYPES,
  GIVEN_RATE_TYPES,
  OUTPUT_TYPES,
  WORK_TYPES,
  givenRates,
  type EstimationOptions,
  type OutputOptions,
  type WorkOptions,
} from './options.js';
import type { Outcome } from './outcome.js';
import { publish, writeRows } from './publish.js';
import { checkSlowMode, estimateRegions } from './workers/estimate-regions.js';
import { Pool } from './workers/pool.js';

export interface ShardOption {
  /** Estimate only share `index` (from 1) of `count` equal runs of regions. `merge` joins the shares. */
  shard?: { index: number; count: number };
}

export type EstimateRunOptions = (CountTableOptions | { /** The prefix given to `extract`. */ from: string }) &
  EstimationOptions &
  GivenRates &
  OutputOptions &
  WorkOptions &
  ShardOption;

const TYPES: OptionTypes<EstimateRunOptions & CountTableOptions & { from: string }> = {
  ...ESTIMATION_TYPES,
  ...GIVEN_RATE_TYPES,
  ...OUTPUT_TYPES,
  ...WORK_TYPES,
  from: 'a string',
  counts: 'a string',
  epsilon: 'a number',
  eta: 'a number or an array of numbers',
  sample: 'a string',
  minFragments: 'a number',
  shard: 'an object',
};

async function readExtraction(prefix: string): Promise<CountInput> {
  const record = await readRunRecord(prefix);
  if (record.samples || record.shard) {
    throw new DataError(
      `${prefix} holds ${record.shard ? 'one shard' : 'a cohort'}. Give the prefix of one whole sample.`,
    );
  }
  return { regions: await readRegionCounts(prefix, record), description: { ...record, command: 'estimate' } };
}

function shareOf({ regions, description }: CountInput, { shard }: ShardOption): CountInput {
  if (!shard) return { regions, description };
  const hash = createHash('sha256');
  for (const region of regions) hash.update(JSON.stringify(region));
  const bound = (index: number): number => Math.ceil((regions.length * index) / shard.count);
  return {
    regions: regions.slice(bound(shard.index - 1), bound(shard.index)),
    description: { ...description, shard: { ...shard, source: hash.digest('hex').slice(0, 16) } },
  };
}

function checkSource(options: EstimateRunOptions): void {
  if ('from' in options === 'counts' in options)
    throw new UsageError('Give either --from, after extract, or --counts.');
  const flags = { epsilon: 'epsilon', eta: 'eta', sample: 'sample', minFragments: 'min-fragments' };
  const misplaced = Object.entries(flags).find(([name]) => name in options);
  if ('from' in options && misplaced) {
    throw new UsageError(`--${misplaced[1]} goes with --counts. With --from, give it to extract.`);
  }
  if ('counts' in options && !('epsilon' in options && 'eta' in options)) {
    throw new UsageError('--counts needs --epsilon and --eta, which a count table cannot show.');
  }
}

/** From the tables of `extract`, or from a count table, to corrected frequencies, as `epiresolve estimate`. */
export async function estimate(given: EstimateRunOptions): Promise<Outcome> {
  const { options, warnings } = checkOptions('estimate', given, TYPES, ['out']);
  checkSource(options);
  const settings = estimateSettings(options);
  const rates = givenRates(options);
  const { shard } = options;
  if (shard) {
    const valid =
      Number.isInteger(shard.index) && Number.isInteger(shard.count) && shard.index >= 1 && shard.index <= shard.count;
    demand(valid, 'shard', 'I/N with I from 1 to N', `${shard.index}/${shard.count}`);
  }
  // The tables of an extraction can be completed in place, since all that they hold is written again.
  const inPlace = 'from' in options && !shard && resolve(prefixOf(options.from)) === resolve(options.out);
  const input = 'from' in options ? `${prefixOf(options.from)}.${RUN_SUFFIX}` : options.counts;

  return ResultSet.using(options.out, inPlace ? [] : [input], async (results) => {
    const whole = 'from' in options ? await readExtraction(prefixOf(options.from)) : await readCountInput(options);
    const isPlaced = whole.description.inputs.counts === undefined;
    checkExport(
      options.export,
      shard ? 'a shard has only some. Give it to merge' : !isPlaced && 'a count table has no positions',
    );
    whole.regions = whole.regions.map((region) => withGivenRates(region, rates));
    const { regions, description } = shareOf(whole, options);
    checkSlowMode(
      regions.map(({ name, patterns }) => ({ name, sites: patterns[0]?.pattern.length ?? 0 })),
      settings,
    );
    const written = await Pool.using(options.threads, (pool) => {
      const batches = estimateRegions(
        pool,
        regions.map(outlineOf),
        settings,
        options.onProgress,
        whole.regions.map(outlineOf),
      );
      return writeRows(results, batches, 'estimate', options);
    });
    const recorded = { ...description.options, ...recordedOptions({ ...rates, ...settings }) };
    return publish(results, written, { ...withMessages(description, warnings), options: recorded }, options, inPlace);
  });
}
