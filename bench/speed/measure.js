import { spawnSync } from 'node:child_process';
import { fromRoot } from './inputs.js';

/** Loaded into the measured process, to report on file descriptor 3 as it exits. */
const PROBE = `
import { existsSync, readFileSync, writeSync } from 'node:fs';
process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  // Linux gives the main thread's own processor time, in nanoseconds.
  const busy = existsSync('/proc/self/schedstat') ? parseInt(readFileSync('/proc/self/schedstat', 'utf8')) / 1000 : null;
  writeSync(3, JSON.stringify({ megabytes: maxRSS * 1024 / 1e6, serialShare: busy / (userCPUTime + systemCPUTime) }));
});`;

function timed([command, ...args], env) {
  const start = performance.now();
  const { status, output, error } = spawnSync(command, args, { env, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? output[2]}`);
  return { seconds, ...JSON.parse(output[3].toString() || '{}') };
}

export const OUT = fromRoot('.cache/bench/out/result');

/** Starts Node with 2 GB of address space. */
export const UNDER_LIMIT = ['bash', '-c', 'ulimit -v 2097152; exec "$@"', 'bash'];

export const epiresolve =
  (command, flags, { env, launcher = [] } = {}) =>
  () =>
    timed(
      [
        ...launcher,
        process.execPath,
        `--import=data:text/javascript,${encodeURIComponent(PROBE)}`,
        fromRoot('bin/epiresolve.js'),
        command,
        ...Object.entries({ threads: 2, out: OUT, ...flags }).map(([name, value]) => `--${name}=${value}`),
      ],
      env,
    );

export const samtoolsCount =
  ({ bam }) =>
  () =>
    timed(['samtools', 'view', '-c', bam]);

/** Keeps samtools from seeking a reference on the network. */
const OFFLINE = { ...process.env, REF_PATH: `${fromRoot('.cache/bench')}/%s` };

export const samtoolsDecode =
  ({ bam, reference }) =>
  () =>
    timed(['samtools', 'view', '-u', '-T', reference, bam], OFFLINE);

/** The peak memory of samtools as it decodes a CRAM, from GNU time. NaN without that. */
export function samtoolsMegabytes({ bam, reference }) {
  const args = ['-f', '%M', 'samtools', 'view', '-u', '-T', reference, bam];
  return (parseInt(spawnSync('time', args, { env: OFFLINE, stdio: ['ignore', 'ignore', 'pipe'] }).stderr) * 1024) / 1e6;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a job and its baseline in turn, so that both meet the same noise. Gives medians, and the job's peak memory. */
export function compare(job, baseline, runs) {
  const rounds = Array.from({ length: runs }, () => ({ base: baseline?.() ?? {}, ours: job() }));
  const middle = (pick) => median(rounds.map(pick));
  return {
    seconds: middle(({ ours }) => ours.seconds),
    ratio: middle(({ ours, base }) => ours.seconds / base.seconds),
    serialShare: middle(({ ours }) => ours.serialShare),
    megabytes: Math.max(...rounds.map(({ ours }) => ours.megabytes)),
    baselineMegabytes: Math.max(...rounds.map(({ base }) => base.megabytes)),
  };
}
