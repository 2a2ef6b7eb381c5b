import { withQValues } from '../output/allele-rows.js';
import { ALLELES, ALLELE_COUNTS, ALLELE_PATTERNS } from '../output/allele-tables.js';
import { writeExports } from '../output/exports.js';
import type { ResultSet } from '../output/result-set.js';
import type { Batch, VariantText } from '../output/rows.js';
import { withMessages, type RunDescription } from '../output/run-record.js';
import { StagedFile } from '../output/staging.js';
import { SAMPLE_TABLES, tableNames, type RegionRow } from '../output/tables.js';
import { withEstimateMessages } from './estimate-messages.js';
import type { EstimationOptions } from './options.js';
import type { Outcome } from './outcome.js';
import { writePage } from './write-page.js';

async function writeAlleles(
  results: ResultSet,
  variants: readonly VariantText[],
  { command, shard }: RunDescription,
): Promise<void> {
  const rows = variants.map(({ row }) => row);
  // A shard has too few of the sample's p-values for a q.
  await results.writeTable(ALLELES, [ALLELES.formatAll(shard ? rows : withQValues(rows))]);
  if (command !== 'extract')
    await results.writeTable(
      ALLELE_PATTERNS,
      variants.map(({ patterns }) => patterns),
    );
  await results.writeTable(
    ALLELE_COUNTS,
    variants.map(({ counts }) => counts),
  );
}

/** What is still needed of the regions once their lines are written. */
export interface Written {
  regions: RegionRow[];
  variants: VariantText[];
}

/** Writes the long tables as their rows come. */
export async function writeRows(
  results: ResultSet,
  batches: AsyncIterable<Batch> | Iterable<Batch>,
  command: RunDescription['command'],
  { splitRegions }: EstimationOptions,
): Promise<Written> {
  const estimated = command !== 'extract';
  const names = estimated ? tableNames : tableNames.filter((name) => name !== 'patterns' && name !== 'levels');
  const files: StagedFile[] = [];
  for (const name of names) files.push(await results.openTable(SAMPLE_TABLES[name]));
  const written: Written = { regions: [], variants: [] };
  const split: Batch[] = [];
  for await (const batch of batches) {
    await Promise.all(names.map((name, at) => files[at].write(batch.lines[name])));
    for (const row of batch.rows) written.regions.push(row);
    for (const variant of batch.variants) written.variants.push(variant);
    if (estimated && splitRegions) split.push(batch);
  }
  for (const file of files) await file.close();
  await results.writeSplit(split);
  return written;
}

/** Writes all that goes with the long tables of a sample, or of a count table. */
export async function publish(
  results: ResultSet,
  { regions, variants }: Written,
  description: RunDescription,
  options: EstimationOptions,
  keepFragments = false,
): Promise<Outcome> {
  const estimated = description.command !== 'extract';
  if (description.inputs.variants !== undefined) await writeAlleles(results, variants, description);
  const ofExports = estimated ? await writeExports(results, description, options.export) : [];

  const complete = withMessages(withEstimateMessages(description, regions), ofExports);
  if (estimated && !description.shard && options.report !== false) {
    await writePage(results, results.stagedPrefix, results.record(complete));
  }
  const record = await results.finish(complete, keepFragments);
  return { record, regions, files: results.paths };
}
