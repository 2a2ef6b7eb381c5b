import { statSync } from 'node:fs';
import pLimit from 'p-limit';
import { UsageError, errorMessage } from '../../base/errors.js';
import { WebAssemblyError } from '../../formats/web-assembly.js';
import { ResultSet } from '../../output/result-set.js';
import type { FailedSample } from '../../output/run-record.js';
import { lanesOf } from '../options.js';
import { processReads, type Processed } from '../process-reads.js';
import { publish, writeRows, type Written } from '../publish.js';
import { Pool } from '../workers/pool.js';
import { StudyTasks } from '../workers/study-tasks.js';
import type { SampleProgress } from './options.js';
import type { Job } from './read-study.js';
import { shareReference } from './share-reference.js';
import { STAMP_SUFFIX, isCurrent, stampOf } from './stamp.js';

interface Pending {
  job: Job;
  stamp: string;
  bytes: number;
}

function write({ job, stamp }: Pending, process: (results: ResultSet) => Promise<Processed<Written>>): Promise<void> {
  return ResultSet.using(
    job.out,
    [...lanesOf(job), job.reference, job.regions, job.excludeSites, job.variants],
    async (results) => {
      const { taken, description } = await process(results);
      await results.write(STAMP_SUFFIX, [stamp]);
      await publish(results, taken, description, job);
    },
  );
}

/**
 * Runs each sample whose results are not current. Most run side by side, one to a thread, which needs no messages
 * between threads and keeps their compiled code. One that would keep the others waiting gets all threads afterwards.
 */
export async function runSamples(
  jobs: readonly Job[],
  threads: number | undefined,
  onProgress?: (progress: SampleProgress) => void,
): Promise<{ failed: FailedSample[]; unchanged: string[] }> {
  const [unchanged, errors] = [[] as string[], new Map<Job, string>()];
  let done = 0;
  const report = ({ sample }: Job, state: SampleProgress['state']): void =>
    onProgress?.({ stage: 'samples', done: ++done, total: jobs.length, sample, state });

  const pending = new Set<Pending>();
  for (const job of jobs) {
    const stamp = await stampOf(job);
    if (await isCurrent(job.out, stamp)) {
      unchanged.push(job.sample);
      report(job, 'unchanged');
    } else pending.add({ job, stamp, bytes: lanesOf(job).reduce((sum, path) => sum + statSync(path).size, 0) });
  }

  await Pool.doing(new StudyTasks(), threads, async (pool) => {
    pool.grow(pending.size);
    const fromFiles = [...pending].filter(({ job }) => lanesOf(job).every((path) => statSync(path).isFile()));
    const referenceMemo = fromFiles.length > 1 ? await shareReference(fromFiles.map(({ job }) => job)) : undefined;
    for (const sample of pending) sample.job = { ...sample.job, referenceMemo };
    const fairShare = [...pending].reduce((sum, { bytes }) => sum + bytes, 0) / pool.size;
    // The fragment table is written while the reads pass, which only this thread may do.
    const small = [...pending].filter(({ job, bytes }) => pending.size > 1 && bytes <= fairShare && !job.fragments);
    await pLimit(pool.size).map(small, async (sample) => {
      // A failure is left for the second try, since a thread that runs out of memory takes the others' samples with it.
      const isWritten = await write(sample, async (results) => {
        const { taken, description } = await pool.run('runSample', sample.job);
        return { taken: await writeRows(results, taken, 'run', sample.job), description };
      }).then(
        () => true,
        () => false,
      );
      if (isWritten && pending.delete(sample)) report(sample.job, 'done');
    });
  });
  for (const sample of pending) {
    const { job } = sample;
    await write(sample, (results) =>
      processReads('run', job, (batches) => writeRows(results, batches, 'run', job), results),
    ).catch((error: unknown) => {
      // Neither is the fault of one sample.
      if (error instanceof UsageError || error instanceof WebAssemblyError) throw error;
      errors.set(job, errorMessage(error));
    });
    report(job, errors.has(job) ? 'failed' : 'done');
  }
  return { failed: Array.from(errors, ([{ sample }, error]) => ({ sample, error })), unchanged };
}
