import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { DataError, UsageError } from '../base/errors.js';
import { grouped } from '../base/text.js';
import { messageOf, said, type Said } from '../messages/message.js';
import { checkOptions, type OptionTypes } from '../options/option-types.js';
import { FIGURE_NAMES, SAMPLE_FIGURES, checkFigureNames } from '../output/figure-names.js';
import { FIGURES_SUFFIX, ResultSet } from '../output/result-set.js';
import { RUN_SUFFIX, checkSizes, prefixOf, readRunRecord, type RunRecord } from '../output/run-record.js';
import { EVALUATION } from '../output/tables.js';
import type { Content } from '../report/content.js';
import { reportedTables } from '../report/gather-results.js';
import { isLimited, type PageFilter } from '../report/page-filter.js';
import { writeEvaluationPage, writeFigures } from '../report/write.js';
import { upgraded } from './earlier/upgrade.js';
import { writePage } from './write-page.js';

/** Each makes six files. */
const MOST_DRAWN_RESULTS = 2000;

export interface ReportOptions extends PageFilter {
  /** The prefix given to `run`, `estimate`, `merge`, `study`, `compare` or `evaluate`. */
  from: string;
  /** Default: `from`. Needed with `sample` or `region`. */
  out?: string;
  /** Also save every figure, or those that are named, into the folder PREFIX.figures. */
  svg?: boolean | readonly string[];
}

/** Its notices say what the pages, and so the figures, leave out. */
export interface ReportOutcome extends Said {
  /** The start of the paths in `files`. */
  prefix: string;
  /** The pages, and the folder of figures. */
  files: string[];
}

const TYPES: OptionTypes<ReportOptions> = {
  from: 'a string',
  out: 'a string',
  svg: 'true, false or an array of strings',
  sample: 'an array of strings',
  region: 'an array of strings',
};

async function readWholeRecord(prefix: string): Promise<RunRecord> {
  const record = await readRunRecord(prefix);
  if (record.shard) throw new DataError(`${prefix} holds one shard. Join the shards with \`epiresolve merge\` first.`);
  await checkSizes(prefix, record, reportedTables(record));
  return record;
}

/** Makes the pages of finished results again from their tables, as `epiresolve report`. */
export async function report(given: ReportOptions): Promise<ReportOutcome> {
  const { options, warnings: messages } = checkOptions('report', given, TYPES, ['from']);
  const figures = options.svg === true ? FIGURE_NAMES : options.svg || [];
  checkFigureNames(figures);
  const from = prefixOf(options.from);
  const out = options.out ?? from;
  if (isLimited(options) && resolve(out) === resolve(from)) {
    throw new UsageError('--region and --sample need another prefix as --out, so that the whole report is kept.');
  }
  const hasEvaluation = existsSync(`${from}.${EVALUATION.suffix}`);
  const record = hasEvaluation && !existsSync(`${from}.${RUN_SUFFIX}`) ? undefined : await readWholeRecord(from);

  return ResultSet.using(out, [], async (results) => {
    const contents: Content[] = [];
    let drawn = 0;
    if (record) {
      const stored = await upgraded(results, { prefix: from, record });
      const { content, index } = await writePage(results, stored.prefix, stored.record, options);
      contents.push(content);
      messages.push(...index.omissions);
      drawn = index.details.filter(Boolean).length;
    }
    if (hasEvaluation) {
      const { content, index } = await writeEvaluationPage(results, from, options);
      contents.push(content);
      messages.push(...index.omissions);
    }
    const files = results.paths;
    if (figures.length > 0) {
      if (drawn > MOST_DRAWN_RESULTS && figures.some((name) => SAMPLE_FIGURES.includes(name))) {
        throw new UsageError(
          `--svg draws at most ${grouped(MOST_DRAWN_RESULTS)} rows of regions.tsv at a time. Choose some with --region or --sample, or name only figures of the cohort, as in --svg composition,heat-map.`,
        );
      }
      await writeFigures(results, contents, figures);
      if (results.paths.length > files.length) files.push(`${out}.${FIGURES_SUFFIX}`);
      else if (options.svg !== true) messages.push(messageOf('no_figure', { prefix: from, figures }));
    }
    return { prefix: out, files, ...said(messages) };
  });
}
