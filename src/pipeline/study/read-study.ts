// Everything that can be checked before a read is read.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DataError, UsageError, fileError } from '../../base/errors.js';
import { sharing } from '../../base/sheet.js';
import { rolesOf } from '../../detect/roles.js';
import { estimateSettings } from '../../estimate/options.js';
import type { ReferenceSource } from '../../extract/load-reference.js';
import type { PipeCopies } from '../../formats/pipes.js';
import { readSheet, type SampleRow } from '../../formats/text/sample-sheet.js';
import { MessageLog } from '../../messages/message.js';
import { fileNameFor } from '../../output/file-name.js';
import { PLAN_TYPES, planOf, type Plan } from '../cohort/plan.js';
import { extractSettings, sampleName, type RunOptions } from '../options.js';
import type { StudyOptions } from './options.js';

export type Job = RunOptions & PipeCopies & ReferenceSource & { sample: string };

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
  const sets = sharing(rows, ({ bams }) => bams);
  if (sets.length > 0) messages.add('reads_shared', { sets });
}

export async function readStudy(options: StudyOptions, messages: MessageLog): Promise<{ jobs: Job[]; plan: Plan }> {
  const { input, out, ...others } = options;
  const shared = Object.fromEntries(Object.entries(others).filter(([name]) => !(name in PLAN_TYPES))) as typeof others;
  const sheet = await readSheet(input, messages, { folders: ['.', dirname(input)] });
  const { rows } = sheet;
  const plan = planOf(sheet, rolesOf(sheet, options), options, messages);

  const taken = new Set<string>();
  const jobs = rows.map(({ line, sample, bams, index, regions = shared.regions }): Job => {
    if (regions === undefined)
      throw new UsageError(`study needs --regions, since ${input} gives none in line ${line}.`);
    const prefix = join(`${out}.${SAMPLES_SUFFIX}`, fileNameFor(sample, taken));
    return {
      ...shared,
      sample: sampleName(sample, bams[0]),
      bam: bams,
      index,
      regions,
      out: prefix,
      report: false,
      onProgress: undefined,
    };
  });
  jobs.forEach(extractSettings);
  estimateSettings(jobs[0]);
  checkOnePanel(input, jobs);
  warnOfSharedReads(rows, messages);
  return { jobs, plan };
}
