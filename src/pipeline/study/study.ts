import { DataError } from '../../base/errors.js';
import { groupBy } from '../../base/group-by.js';
import { withPipesCopied } from '../../formats/pipes.js';
import { MessageLog, messageOf, type Message } from '../../messages/message.js';
import { checkOptions } from '../../options/option-types.js';
import { SAMPLES } from '../../output/cohort-tables.js';
import { checkExport } from '../../output/export-formats.js';
import { ResultSet } from '../../output/result-set.js';
import type { FailedSample, RunDescription } from '../../output/run-record.js';
import { finishCohort } from '../cohort/finish.js';
import { PLAN_TYPES } from '../cohort/plan.js';
import { joinTables } from '../merge/join-tables.js';
import { ESTIMATION_TYPES, EXTRACT_TYPES, OUTPUT_TYPES } from '../options.js';
import type { CohortOutcome } from '../outcome.js';
import { Pool } from '../workers/pool.js';
import type { StudyOptions } from './options.js';
import { readStudy } from './read-study.js';
import { runSamples } from './run-samples.js';

export interface StudyOutcome extends CohortOutcome {
  /** The cohort is made without them. */
  failed: FailedSample[];
  /** Samples that were not run again. */
  unchanged: string[];
}

/** The sheet gives these for each sample. */
const OWN_OPTIONS = ['bam', 'index', 'sample'];
const TYPES = {
  ...Object.fromEntries(Object.entries(EXTRACT_TYPES).filter(([name]) => !OWN_OPTIONS.includes(name))),
  ...ESTIMATION_TYPES,
  ...OUTPUT_TYPES,
  ...PLAN_TYPES,
  input: 'a string',
} as const;

/** One line for each cause, since a wrong reference fails every sample alike. */
const describeFailures = (failed: readonly FailedSample[]): Message[] =>
  Array.from(
    groupBy(failed, ({ error }) => error),
    ([cause, alike]) => messageOf('sample_failed', { samples: alike.map(({ sample }) => sample), cause }),
  );

/** Runs every sample of a sheet, merges them and compares their groups, as `epiresolve study`. It throws only if no sample can be run. */
export async function study(given: StudyOptions): Promise<StudyOutcome> {
  const { options, warnings } = checkOptions('study', given, TYPES, ['input', 'reference', 'out']);
  const { input, reference, regions, excludeSites, variants, threads, report } = options;
  checkExport(options.export);
  const messages = new MessageLog();
  return ResultSet.using(options.out, [input, reference, regions, excludeSites, variants], async (results) => {
    const { jobs, plan } = await readStudy(options, messages);
    results.checkFree(SAMPLES.suffix);
    const { failed, unchanged } = await withPipesCopied([regions, excludeSites, variants], (copies) =>
      runSamples(
        jobs.map((job) => ({ ...job, copies })),
        threads,
        options.onProgress,
      ),
    );
    const finished = jobs.filter((job) => !failed.some(({ sample }) => sample === job.sample));
    if (finished.length === 0)
      throw new DataError(
        [
          'No sample could be run.',
          ...describeFailures(failed)
            .slice(0, 5)
            .map(({ text }) => text),
        ].join('\n'),
      );

    const cohort = await joinTables(
      results,
      finished.map(({ out }) => out),
    );
    const description: RunDescription = {
      ...cohort,
      command: 'study',
      inputs: { ...cohort.inputs, sheet: input },
      messages: [...describeFailures(failed), ...cohort.messages],
      failed,
    };
    const outcome = await Pool.using(threads, (pool) =>
      finishCohort(results, description, { ...plan, unknownOptions: warnings, report }, pool),
    );
    return { ...outcome, failed, unchanged };
  });
}
