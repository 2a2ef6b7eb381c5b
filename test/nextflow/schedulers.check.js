// Schedulers that cannot be installed here are judged by the job script that Nextflow hands to them.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, PARSERS, STRICT_PARSER, hasStrictParser, nextflow, succeeding } from './support/engine.js';
import { scratchFolder } from './support/study.js';

/** Of the launching machine, which must bound local tasks and no others. */
const ONE_CPU = { JAVA_TOOL_OPTIONS: '-XX:ActiveProcessorCount=1' };
const DEMO = Object.entries({ bam: 'bam', reference: 'fa', regions: 'bed' }).flatMap(([name, suffix]) => [
  `--${name}`,
  join(CHECKOUT, `data/demo.${suffix}`),
]);

/** The directives of the first job, from a submit command that keeps its script and then refuses it. */
async function directives(profile, args, env = {}) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'bin'));
  for (const command of ['qsub', 'bsub']) {
    writeFileSync(join(folder, 'bin', command), `#!/bin/sh\ncp .command.run ${folder}/job.sh\nexit 1\n`, {
      mode: 0o755,
    });
  }
  await nextflow(folder, ['-profile', profile, ...DEMO, ...args], {
    env: { ...env, ...ONE_CPU, PATH: `${folder}/bin:${process.env.PATH}` },
  });
  return readFileSync(join(folder, 'job.sh'), 'utf8')
    .match(/^#(PBS|\$|BSUB) .*/gm)
    .join('\n');
}

const pbsResources = (text) => Array.from(text.matchAll(/ -l (\S+)/g), ([, list]) => list);

test.each([
  ['-m n', ['select=1:ncpus=2:mem=1024mb']],
  ['-lplace=free', ['place=free', 'select=1:ncpus=2:mem=1024mb']],
  ['-l select=1:mem=8gb:ngpus=1', ['select=1:mem=8gb:ngpus=1:ncpus=2']],
  ['-l vmem=8gb', ['vmem=8gb', 'ncpus=2', 'mem=1024mb']],
])('PBS Pro is asked for CPUs and memory once, given %s', async (options, resources) => {
  const job = await directives('pbspro', ['--account', 'my-lab', `--cluster_options=${options}`]);
  expect(pbsResources(job)).toEqual([...resources, 'walltime=01:00:00']);
  expect(job).toContain('-A my-lab');
});

test.runIf(hasStrictParser())('the strict parser makes the same request', async () => {
  const job = await directives('pbspro', ['--cluster_options=-l place=free'], STRICT_PARSER);
  expect(pbsResources(job)).toEqual(['place=free', 'select=1:ncpus=2:mem=1024mb', 'walltime=01:00:00']);
});

test.each([
  ['sge', '-l h_vmem=2G', ['-pe smp 2', 'mem_free=1024M', 'h_rt=01:00:00']],
  ['lsf', '-G team', ['-n 2', 'rusage[mem=1024]', '-W 01:00']],
])('%s is asked for CPUs, memory and time beside %s', async (profile, options, requests) => {
  const job = await directives(profile, [`--cluster_options=${options}`]);
  for (const request of [options, ...requests]) expect(job).toContain(request);
});

test.each(PARSERS)('one CPU is enough, and a task out of memory is run again with more (%s parser)', async (_, env) => {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, 'site.config'),
    // The strict parser of 25.04 knows only the profiles that the last configuration file names.
    `process { withName: EPIRESOLVE_RUN { beforeScript = { task.attempt == 1 ? 'exit 104' : '' } } }
      profiles { local {} }`,
  );
  const { tasks } = await succeeding(folder, ['-profile', 'local', ...DEMO, '-c', 'site.config'], {
    env: { ...env, ...ONE_CPU },
  });
  expect(tasks.filter(({ process }) => process === 'EPIRESOLVE_RUN')).toMatchObject([
    { exit: '104', cpus: '1', memory: '1 GB' },
    { exit: '0', cpus: '1', memory: '4 GB' },
  ]);
});
