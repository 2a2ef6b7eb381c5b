import { sharing } from '../../base/sheet.js';
import { ESTIMATE_DEFAULTS } from '../../estimate/options.js';
import { gathered } from '../../messages/gather.js';
import { MessageLog, said } from '../../messages/message.js';
import { withQValues } from '../../output/allele-rows.js';
import { AlleleSurvey } from '../../output/allele-survey.js';
import { ALLELES, ALLELE_COUNTS, ALLELE_PATTERNS } from '../../output/allele-tables.js';
import { TableReader } from '../../output/read-table.js';
import type { ResultSet } from '../../output/result-set.js';
import type { RunDescription, RunRecord } from '../../output/run-record.js';
import type { Columns, RowOf, Table } from '../../output/table.js';
import { COUNTS, LEVELS, PATTERNS, REGIONS, SITES } from '../../output/tables.js';
import { upgraded } from '../earlier/upgrade.js';
import { withEstimateMessages } from '../estimate-messages.js';
import { PrimerCheck, warnOfSiteLists } from './differences.js';
import { readSampleResults } from './sample-results.js';
import type { SampleResults } from './sample.js';
import { differingSiteLists, respeller } from './site-lists.js';

/** Copies every sample's rows of one table. `prepare` gives what is done to each row of a sample on the way. */
async function concatenate<C extends Columns>(
  results: ResultSet,
  table: Table<C>,
  samples: readonly SampleResults[],
  prepare?: (sample: SampleResults) => Promise<(row: RowOf<C>) => void>,
): Promise<void> {
  const file = await results.openTable(table);
  for (const sample of samples) {
    const visit = await prepare?.(sample);
    for (const prefix of sample.prefixes) {
      for await (const rows of new TableReader(prefix, table).batches()) {
        if (visit) rows.forEach(visit);
        await file.write(table.formatAll(rows));
      }
    }
  }
  await file.close();
}

/** A sample's q-values need the rows of all its shards. */
async function joinAlleles(results: ResultSet, samples: readonly SampleResults[], survey: AlleleSurvey): Promise<void> {
  const file = await results.openTable(ALLELES);
  for (const { prefixes } of samples) {
    const shards = [];
    for (const prefix of prefixes) shards.push(await new TableReader(prefix, ALLELES).all());
    const rows = withQValues(shards.flat());
    survey.add(rows);
    await file.write(ALLELES.formatAll(rows));
  }
  await file.close();
}

/** The record that the sample would have without shards. */
async function wholeRecord({ record, prefixes }: SampleResults): Promise<RunRecord> {
  if (!record.shard) return record;
  const shards = [];
  for (const prefix of prefixes) shards.push(await new TableReader(prefix, REGIONS).all());
  return { ...record, ...said(withEstimateMessages(record, shards.flat()).messages), shard: undefined };
}

async function describeCohort(
  samples: readonly SampleResults[],
  unions: ReadonlyMap<string, string>,
  primers: PrimerCheck,
  alleles: AlleleSurvey,
): Promise<RunDescription> {
  const records: RunRecord[] = [];
  for (const sample of samples) records.push(await wholeRecord(sample));
  const log = new MessageLog();
  const agreed = alleles.found.filter(({ compared, differing }) => differing > compared / 2);
  if (agreed.length > 0) log.add('alleles_differ', { regions: agreed });
  const settings = records.map(({ options, inputs }): RunRecord['options'] => ({
    classes: ESTIMATE_DEFAULTS.classes,
    ...options,
    exclude_sites: inputs.exclude_sites,
  }));
  const differing = [...new Set(settings.flatMap(Object.keys))].filter(
    (name) => new Set(settings.map((values) => JSON.stringify(values[name]))).size > 1,
  );
  if (differing.length > 0) log.add('options_differ', { options: differing });
  const sets = sharing(records, (record) => record.read_group_samples ?? []);
  if (sets.length > 0) log.add('read_groups_shared', { sets });
  primers.warn(log);
  if (unions.size > 0) await warnOfSiteLists(samples, unions, log);
  const messages = [...gathered(records), ...log.worded(...records)];
  return { command: 'merge', panel: records[0].panel, options: {}, inputs: {}, messages, samples: records };
}

/** Writes the long tables of the results at `prefixes`. */
export async function joinTables(results: ResultSet, prefixes: readonly string[]): Promise<RunDescription> {
  const samples = await readSampleResults(prefixes);
  const from = samples.flatMap((sample) => sample.prefixes);
  for (const [place, sample] of samples.entries()) {
    for (const [at, record] of sample.records.entries())
      sample.prefixes[at] = (
        await upgraded(results, { prefix: sample.prefixes[at], record }, `earlier${place}.${at}`)
      ).prefix;
  }
  const isCohort = samples.length > 1 || !samples[0].record.shard;
  const unions = await differingSiteLists(samples);
  const respell = async (sample: SampleResults): Promise<(row: { region: string; pattern: string }) => void> => {
    const spell = await respeller(sample, unions);
    return (row) => (row.pattern = spell(row.region, row.pattern));
  };
  const primers = new PrimerCheck();
  await concatenate(results, REGIONS, samples, () => Promise.resolve((row) => primers.add(row)));
  await concatenate(results, PATTERNS, samples, respell);
  await concatenate(results, SITES, samples);
  await concatenate(results, COUNTS, samples, respell);
  await concatenate(results, LEVELS, samples);
  const withVariants = samples.filter(({ record }) => ALLELES.suffix in record.tables);
  const alleles = new AlleleSurvey();
  if (withVariants.length > 0) {
    await joinAlleles(results, withVariants, alleles);
    await concatenate(results, ALLELE_PATTERNS, withVariants, respell);
    await concatenate(results, ALLELE_COUNTS, withVariants, respell);
  }
  return isCohort
    ? { ...(await describeCohort(samples, unions, primers, alleles)), inputs: { from } }
    : wholeRecord(samples[0]);
}
