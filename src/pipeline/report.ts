import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DataError, UsageError, grouped } from '../errors.js';
import { checkOptions, type OptionTypes } from '../option-types.js';
import type { Content } from '../report/content.js';
import { REPORTED_TABLES } from '../report/gather-results.js';
import { isLimited } from '../report/page-filter.js';
import type { PageFilter } from '../report/page-filter.js';
import { writeEvaluationPage, writeFigures, writeReport } from '../report/write.js';
import { FIGURES_SUFFIX, ResultSet } from '../output/result-set.js';
import { RUN_SUFFIX, checkSizes, prefixOf, readRunRecord } from '../output/run-record.js';
import type { RunRecord } from '../output/run-record.js';
import { EVALUATION } from '../output/tables.js';

/** Each makes six files. */
const MOST_DRAWN_RESULTS = 2000;

export interface ReportOptions extends PageFilter {
  /** The prefix given to `run`, `estimate`, `merge` or `evaluate`. */
  from: string;
  /** Default: `from`. Needed with `sample` or `region`. */
  out?: string;
  /** Also save every figure into the folder PREFIX.figures. */
  svg?: boolean;
}

export interface ReportOutcome {
  /** The start of the paths in `files`. */
  prefix: string;
  /** The pages, and the folder of figures. */
  files: string[];
  /** What the pages, and so the figures, leave out. */
  notices: string[];
  warnings: string[];
}

const TYPES: OptionTypes<ReportOptions> = {
  from: 'a string',
  out: 'a string',
  svg: 'true or false',
  sample: 'an array of strings',
  region: 'an array of strings',
};

async function readWholeRecord(prefix: string): Promise<RunRecord> {
  const record = await readRunRecord(prefix);
  if (record.shard) throw new DataError(`${prefix} holds one shard. Join the shards with \`epiresolve merge\` first.`);
  await checkSizes(prefix, record, REPORTED_TABLES);
  return record;
}

/** Makes the pages of finished results again from their tables, as `epiresolve report`. */
export async function report(given: ReportOptions): Promise<ReportOutcome> {
  const { options, warnings } = checkOptions('report', given, TYPES, ['from']);
  const from = prefixOf(options.from);
  const out = options.out ?? from;
  if (isLimited(options) && resolve(out) === resolve(from)) {
    throw new UsageError('--region and --sample need another prefix as --out, so that the whole report is kept.');
  }
  const hasEvaluation = existsSync(`${from}.${EVALUATION.suffix}`);
  const record = hasEvaluation && !existsSync(`${from}.${RUN_SUFFIX}`) ? undefined : await readWholeRecord(from);

  return ResultSet.using(out, [], async (results) => {
    const contents: Content[] = [];
    const notices: string[] = [];
    let drawn = 0;
    if (record) {
      const { content, index } = await writeReport(results, from, record, options);
      contents.push(content);
      notices.push(...index.omissions);
      drawn = index.details.filter(Boolean).length;
    }
    if (hasEvaluation) {
      const { content, index } = await writeEvaluationPage(results, from, options);
      contents.push(content);
      notices.push(...index.omissions);
    }
    const files = results.paths;
    if (options.svg) {
      if (drawn > MOST_DRAWN_RESULTS) {
        throw new UsageError(
          `--svg draws at most ${grouped(MOST_DRAWN_RESULTS)} rows of regions.tsv at a time. Choose some with --region or --sample.`,
        );
      }
      await writeFigures(results, contents);
      if (results.paths.length > files.length) files.push(`${out}.${FIGURES_SUFFIX}`);
    }
    return { prefix: out, files, notices: [...new Set(notices)], warnings };
  });
}
