import { readSheet } from '../../formats/text/sample-sheet.js';
import { MessageLog } from '../../messages/message.js';
import { checkOptions, type OptionTypes } from '../../options/option-types.js';
import { checkExport } from '../../output/export-formats.js';
import { writeExports } from '../../output/exports.js';
import { ResultSet } from '../../output/result-set.js';
import { RUN_SUFFIX, withMessages, type RunRecord } from '../../output/run-record.js';
import { checkSheet } from '../cohort/check-sheet.js';
import { finishCohort } from '../cohort/finish.js';
import type { ExportOption, OutputOptions, ReportOption, WorkOptions } from '../options.js';
import { Pool } from '../workers/pool.js';
import { writePage } from '../write-page.js';
import { joinTables } from './join-tables.js';
import { prefixesToMerge } from './prefixes.js';

export interface MergeOptions extends OutputOptions, ReportOption, ExportOption, Pick<WorkOptions, 'threads'> {
  /** Prefixes of results, or the paths of their run.json files. */
  from: readonly string[];
  /** The path of a sample sheet, whose other columns go into a cohort's samples.tsv. */
  input?: string;
}

export interface MergeOutcome {
  record: RunRecord;
  files: string[];
}

const TYPES: OptionTypes<MergeOptions> = {
  from: 'an array of strings',
  input: 'a string',
  threads: 'a number',
  out: 'a string',
  report: 'true or false',
  export: 'an array of strings',
};

/** Joins the shards of one sample into that sample, and anything else into a cohort, as `epiresolve merge`. */
export async function merge(given: MergeOptions): Promise<MergeOutcome> {
  const { options, warnings } = checkOptions('merge', given, TYPES, ['from', 'out']);
  const { input, out, report, threads } = options;
  const prefixes = await prefixesToMerge(options.from, out);
  const inputs = prefixes.map((prefix) => `${prefix}.${RUN_SUFFIX}`);
  return ResultSet.using(out, [...inputs, input], async (results) => {
    const messages = new MessageLog();
    const sheet = input === undefined ? undefined : await readSheet(input, messages);
    const description = withMessages(await joinTables(results, prefixes), warnings);
    const isPlaced = description.inputs.counts === undefined;
    checkExport(
      options.export,
      description.samples ? 'this is a cohort. Give it to run or study' : !isPlaced && 'a count table has no positions',
    );
    if (description.samples) {
      if (sheet) await checkSheet(sheet, results.stagedPrefix, out);
      return Pool.using(threads, (pool) => finishCohort(results, description, { sheet, messages, report }, pool));
    }
    const complete = withMessages(description, await writeExports(results, description, options.export));
    if (report !== false) await writePage(results, results.stagedPrefix, results.record(complete));
    return { record: await results.finish(complete), files: results.paths };
  });
}
