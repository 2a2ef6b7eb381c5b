import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { succeeding } from './support/engine.js';
import { Slurm } from './support/slurm.js';
import { INPUTS, commandLineTables, scratchFolder, study, tablesIn } from './support/study.js';

/** Makes the first attempt at one task die as it would under the kernel's out-of-memory killer. */
function killFirstAttempt(folder) {
  writeFileSync(join(folder, 'die.cjs'), "process.kill(process.pid, 'SIGKILL');");
  writeFileSync(
    join(folder, 'site.config'),
    `executor.pollInterval = '1 sec'
    process {
      withName: EPIRESOLVE_EXTRACT {
        beforeScript = { task.tag == 'tumour' && task.attempt == 1 ? 'export NODE_OPTIONS=--require=${folder}/die.cjs' : '' }
      }
    }`,
  );
  return ['-c', 'site.config'];
}

test('the slurm profile gives the same tables, and submits a killed task again with more memory', async () => {
  const folder = study();
  const slurm = new Slurm(scratchFolder());
  onTestFinished(() => slurm.stop(), 180_000);
  await slurm.start();

  const cluster = ['-profile', 'slurm', '--queue', 'short', '--account', 'lab7', '--cluster_options=--comment=hello'];
  const args = [...cluster, ...killFirstAttempt(folder), ...INPUTS, '--shards', '2'];
  const { tasks } = await succeeding(folder, args, { env: slurm.env });
  expect(tablesIn(join(folder, 'results'))).toEqual(commandLineTables(folder));

  // Three extractions and a retry, six shards, three joins and the cohort. Reading the sheet is no job.
  const jobs = slurm.jobs();
  expect(jobs).toHaveLength(14);
  for (const job of jobs) expect(job).toMatch(/ Account=lab7 .* Partition=short .* Comment=hello /);

  const attempts = tasks.filter(({ name }) => name.endsWith('EXTRACT (tumour)'));
  expect(attempts.map(({ exit }) => exit)).toEqual(['137', '0']);
  const [first, second] = attempts.map(({ native_id: id }) => jobs.find((job) => job.startsWith(`JobId=${id} `)));
  expect(first).toMatch(/ CPUs\/Task=2 .* MinMemoryNode=1G /);
  expect(second).toMatch(/ CPUs\/Task=2 .* MinMemoryNode=4G /);
});
