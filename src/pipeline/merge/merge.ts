import { UsageError, listed } from '../../errors.js';
import { MATRICES, Matrices } from '../../output/matrices.js';
import { readBatches } from '../../output/read-table.js';
import { writeReport } from '../../output/report/write.js';
import { ResultSet } from '../../output/result-set.js';
import { RUN_SUFFIX, prefixOf } from '../../output/run-record.js';
import type { RunDescription, RunRecord } from '../../output/run-record.js';
import type { Columns, RowOf, Table } from '../../output/table.js';
import { COUNTS, PATTERNS, REGIONS, SITES } from '../../output/tables.js';
import type { OutputOptions, ReportOption } from '../options.js';
import { readMembers } from './members.js';
import type { Member } from './members.js';
import { differingSiteLists, respeller } from './site-lists.js';

export interface MergeOptions extends OutputOptions, ReportOption {
  /** Prefixes of results, or the paths of their run.json files. */
  from: readonly string[];
}

export interface MergeOutcome {
  record: RunRecord;
  files: string[];
}

/** Copies every member's rows of one table. `prepare` gives what is done to each row of a member on the way. */
async function concatenate<C extends Columns>(
  results: ResultSet,
  table: Table<C>,
  members: readonly Member[],
  prepare?: (member: Member) => Promise<(row: RowOf<C>) => void>,
): Promise<void> {
  const file = await results.openTable(table);
  for (const member of members) {
    const visit = await prepare?.(member);
    for (const prefix of member.prefixes) {
      for await (const rows of readBatches(`${prefix}.${table.suffix}`, table)) {
        if (visit) rows.forEach(visit);
        await file.write(table.formatAll(rows));
      }
    }
  }
  await file.close();
}

const wholeRecord = ({ record, warnings }: Member): RunRecord => ({ ...record, shard: undefined, warnings });

function describeCohort(members: readonly Member[], respelt: readonly string[]): RunDescription {
  const samples = members.map(wholeRecord);
  const warnings: string[] = [];
  const names = new Set(samples.flatMap(({ options }) => Object.keys(options)));
  const differing = [...names].filter(
    (name) => new Set(samples.map(({ options }) => JSON.stringify(options[name]))).size > 1,
  );
  if (differing.length > 0) warnings.push(`The samples were run with different values of ${listed(differing)}.`);
  if (respelt.length > 0) {
    warnings.push(
      `The sites in the pattern of ${listed(respelt)} differ between samples. Patterns there are spelt over the sites of ` +
        'all samples, with "." for one that a sample lacks. --min-site-coverage 0 keeps every site in every sample.',
    );
  }
  const inputs = { from: members.flatMap(({ prefixes }) => prefixes) };
  return { command: 'merge', panel: samples[0].panel, options: {}, inputs, warnings, notices: [], samples };
}

/** Joins the shards of one sample into that sample, and anything else into a cohort, as `epiresolve merge`. */
export async function merge(options: MergeOptions): Promise<MergeOutcome> {
  const prefixes = options.from.map(prefixOf);
  if (prefixes.length === 0) throw new UsageError('Give the results to be merged, as in: merge a b --out cohort');
  const inputs = prefixes.map((prefix) => `${prefix}.${RUN_SUFFIX}`);
  return ResultSet.using(options.out, inputs, async (results) => {
    const members = await readMembers(prefixes);
    const isCohort = members.length > 1 || !members[0].record.shard;
    const unions = await differingSiteLists(members);
    const matrices = new Matrices(members.map(({ record }) => record.sample ?? ''));
    const respell = async (member: Member): Promise<(row: { region: string; pattern: string }) => void> => {
      const spell = await respeller(member, unions);
      return (row) => (row.pattern = spell(row.region, row.pattern));
    };
    await concatenate(results, REGIONS, members, () => Promise.resolve((row) => matrices.add(row)));
    await concatenate(results, PATTERNS, members, respell);
    await concatenate(results, SITES, members);
    await concatenate(results, COUNTS, members, respell);
    for (const [suffix, measure] of isCohort ? Object.entries(MATRICES) : [])
      await results.write(suffix, matrices.lines(measure));

    const description = isCohort ? describeCohort(members, [...unions.keys()]) : wholeRecord(members[0]);
    if (options.report !== false) await writeReport(results, results.stagedPrefix, results.record(description));
    return { record: await results.finish(description), files: results.paths };
  });
}
