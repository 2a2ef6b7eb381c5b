import { createReadStream } from 'node:fs';
import { DataError, fileError } from '../base/errors.js';
import { rolesOf } from '../detect/roles.js';
import { readSheet } from '../formats/text/sample-sheet.js';
import { MessageLog } from '../messages/message.js';
import { checkOptions, type OptionTypes } from '../options/option-types.js';
import { ANALYSIS_TABLES } from '../output/cohort-tables.js';
import { MATRICES } from '../output/matrices.js';
import { ResultSet } from '../output/result-set.js';
import { checkSizes, prefixOf, readRunRecord, type RunRecord } from '../output/run-record.js';
import { FIRST_TABLES, LEVELS } from '../output/tables.js';
import { checkSheet } from './cohort/check-sheet.js';
import { finishCohort } from './cohort/finish.js';
import { PLAN_TYPES, planOf, type PlanOptions } from './cohort/plan.js';
import { upgraded, type Stored } from './earlier/upgrade.js';
import type { OutputOptions, ReportOption, WorkOptions } from './options.js';
import type { CohortOutcome } from './outcome.js';
import { Pool } from './workers/pool.js';

export interface CompareOptions extends PlanOptions, OutputOptions, ReportOption, Pick<WorkOptions, 'threads'> {
  /** The prefix of a cohort. It may be `out` too. */
  from: string;
  /** The path of a sheet with the column `sample`, and one of groups or of roles. */
  input: string;
}

const TYPES: OptionTypes<CompareOptions> = {
  ...PLAN_TYPES,
  from: 'a string',
  input: 'a string',
  out: 'a string',
  report: 'true or false',
  threads: 'a number',
};

async function readCohortRecord(prefix: string): Promise<RunRecord> {
  const record = await readRunRecord(prefix);
  if (record.shard || record.sample !== undefined) {
    throw new DataError(
      `${prefix} holds one ${record.shard ? 'shard' : 'sample'}. Join all with \`epiresolve merge\`, and give its --out as --from.`,
    );
  }
  await checkSizes(prefix, record, [...FIRST_TABLES, ...(LEVELS.suffix in record.tables ? [LEVELS] : [])]);
  return record;
}

/** The result then stands by itself, wherever the cohort goes. */
async function copyCohort(results: ResultSet, stored: Stored): Promise<void> {
  const { prefix, record } = await upgraded(results, stored);
  const renewed = ANALYSIS_TABLES.map(({ suffix }) => suffix);
  for (const suffix of Object.keys(record.tables).filter(
    (each) => /^\w+\.tsv$/.test(each) && !renewed.includes(each) && !(each in MATRICES),
  )) {
    const [path, file] = [`${prefix}.${suffix}`, await results.openTable({ suffix, header: '' })];
    try {
      for await (const piece of createReadStream(path, { highWaterMark: 2 ** 20 })) await file.write(piece as Buffer);
    } catch (error) {
      throw fileError('read', path, error);
    }
    await file.close();
  }
}

/** Compares each group of a cohort with the baseline, as `epiresolve compare`. Writes all of its files or none. */
export async function compare(given: CompareOptions): Promise<CohortOutcome> {
  const { options, warnings } = checkOptions('compare', given, TYPES, ['from', 'input', 'out']);
  const from = prefixOf(options.from);
  const messages = new MessageLog();
  return ResultSet.using(options.out, [options.input], async (results) => {
    const record = await readCohortRecord(from);
    const sheet = await readSheet(options.input, messages);
    const roles = rolesOf(sheet, options);
    // A count table has no row for water that has no reads.
    const water = [...(roles?.bySample ?? [])].filter(([, { role }]) => role === 'water');
    await checkSheet(sheet, from, from, [...(record.failed ?? []), ...water.map(([sample]) => ({ sample }))]);
    const plan = { ...planOf(sheet, roles, options, messages, true), unknownOptions: warnings, report: options.report };
    await copyCohort(results, { prefix: from, record });
    const description = { ...record, command: 'compare', inputs: { ...record.inputs, sheet: options.input } } as const;
    return Pool.using(options.threads, (pool) => finishCohort(results, description, plan, pool));
  });
}
