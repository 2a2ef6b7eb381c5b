// Everything that can be checked before a read is read.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { designOf } from '../../compare/design.js';
import { DataError, UsageError, fileError, listed } from '../../errors.js';
import { estimateSettings } from '../../estimate/options.js';
import { columnNamed, groupsIn, parseAnnotations } from '../../formats/text/annotations.js';
import { readText } from '../../formats/text/decode.js';
import { parseSampleSheet, type SampleRow } from '../../formats/text/sample-sheet.js';
import { fileNameFor } from '../../output/file-name.js';
import type { Plan } from '../cohort/analyse.js';
import type { MessageLog } from '../messages.js';
import { extractSettings, sampleName } from '../options.js';
import type { RunOptions } from '../run.js';
import type { StudyOptions } from './study.js';

export type Job = RunOptions & { sample: string };

/** The folder of the samples' own results follows the prefix. */
export const SAMPLES_SUFFIX = 'samples';

function checkOnePanel(file: string, jobs: readonly Job[]): void {
  const paths = [...new Set(jobs.map(({ regions }) => regions))];
  if (paths.length === 1) return;
  const [first, ...others] = paths.map((path) => {
    try {
      return readFileSync(path);
    } catch (error) {
      throw fileError('read', path, error);
    }
  });
  const differing = others.findIndex((content) => !content.equals(first));
  if (differing >= 0) {
    throw new DataError(
      `${file} uses both ${paths[0]} and ${paths[differing + 1]}, which differ. A study has one panel: make a sheet for each.`,
    );
  }
}

function warnOfSharedReads(rows: readonly SampleRow[], messages: MessageLog): void {
  const byFile = new Map<string, string[]>();
  for (const { bam, sample } of rows) if (!byFile.get(bam)?.push(sample)) byFile.set(bam, [sample]);
  const shared = [...byFile.values()].filter(({ length }) => length > 1).map((samples) => `(${listed(samples, 3)})`);
  if (shared.length > 0) {
    messages.warn(
      `Some samples are read from one file: ${listed(shared)}. They are no replicates, so p-values would be too small. Check the sheet.`,
    );
  }
}

export async function readStudy(options: StudyOptions, messages: MessageLog): Promise<{ jobs: Job[]; plan: Plan }> {
  const { input, out, by, baseline, pair, covariate, ...shared } = options;
  const text = await readText(input, messages);
  const rows = parseSampleSheet(text, input, messages, ['.', dirname(input)]);
  const sheet = parseAnnotations(text, input);
  const wantsComparison =
    [by, baseline, pair, covariate].some(Boolean) ||
    new Set(groupsIn(sheet, columnNamed(sheet, 'group')).values()).size > 1;
  const design = wantsComparison ? designOf(sheet, options, messages) : undefined;
  if (!design)
    messages.notice(
      `${input} has no column "group" with two values or more, so nothing is compared. --by names another column.`,
    );

  const taken = new Set<string>();
  const jobs = rows.map(({ line, sample, bam, index, regions = shared.regions }): Job => {
    if (regions === undefined)
      throw new UsageError(`study needs --regions, since ${input} gives none in line ${line}.`);
    const prefix = join(`${out}.${SAMPLES_SUFFIX}`, fileNameFor(sample, taken));
    return {
      ...shared,
      sample: sampleName(sample, bam),
      bam,
      index,
      regions,
      out: prefix,
      report: false,
      onProgress: undefined,
    };
  });
  extractSettings(jobs[0]);
  estimateSettings(jobs[0]);
  checkOnePanel(input, jobs);
  warnOfSharedReads(rows, messages);
  return { jobs, plan: { sheet, design, messages } };
}
