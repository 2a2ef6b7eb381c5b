import { withQValues } from '../output/allele-rows.js';
import { ALLELES, ALLELE_COUNTS, ALLELE_PATTERNS } from '../output/allele-tables.js';
import { writeExports } from '../output/exports.js';
import type { ResultSet } from '../output/result-set.js';
import type { RegionText, VariantText } from '../output/rows.js';
import type { RunDescription } from '../output/run-record.js';
import { tableNames } from '../output/tables.js';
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

/** Writes the tables of a sample, or of a count table, and all that goes with them. */
export async function publish(
  results: ResultSet,
  texts: readonly RegionText[],
  description: RunDescription,
  options: EstimationOptions,
  keepFragments = false,
): Promise<Outcome> {
  const estimated = description.command !== 'extract';
  await results.writeTables(
    estimated ? tableNames : tableNames.filter((name) => name !== 'patterns' && name !== 'levels'),
    texts,
  );
  if (description.inputs.variants !== undefined)
    await writeAlleles(
      results,
      texts.flatMap(({ variants }) => variants ?? []),
      description,
    );
  if (estimated && options.splitRegions) await results.writeSplit(texts);
  if (estimated) await writeExports(results, description, options.export);

  const regions = texts.map(({ row }) => row);
  const complete = withEstimateMessages(description, regions);
  if (estimated && !description.shard && options.report !== false) {
    await writePage(results, results.stagedPrefix, results.record(complete));
  }
  const record = await results.finish(complete, keepFragments);
  return { record, regions, files: results.paths };
}
