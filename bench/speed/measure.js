import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { OFFLINE, fromRoot } from './inputs.js';

/** Loaded into the measured process, to report on file descriptor 3 as it exits. */
const PROBE = `
import { existsSync, readFileSync, writeSync } from 'node:fs';
process.on('exit', () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  // Linux gives the main thread's own processor time, in nanoseconds.
  const busy = existsSync('/proc/self/schedstat') ? parseInt(readFileSync('/proc/self/schedstat', 'utf8')) / 1000 : null;
  writeSync(3, JSON.stringify({ megabytes: maxRSS * 1024 / 1e6, serialShare: busy / (userCPUTime + systemCPUTime) }));
});`;

/** The `seconds` that a command takes, and the `processor` time of it and all its children. */
export function timed(command, cwd) {
  const script = 'TIMEFORMAT="%R %U %S"; { time "$@" 2>&5; } 5>&2 2>&4';
  const { status, output, error } = spawnSync('bash', ['-c', script, 'bash', ...command], {
    cwd,
    env: { ...OFFLINE, LC_ALL: 'C.UTF-8' },
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${command[0]} failed: ${error?.message ?? output[2]}`);
  const [seconds, user, system] = output[4].split(' ').map(Number);
  return { seconds, processor: user + system, ...JSON.parse(output[3] || '{}') };
}

export const OUT = fromRoot('.cache/bench/out/result');

/** Ways to start Node: with 2 GB of address space, and where it finds no samtools. */
export const UNDER_LIMIT = ['bash', '-c', 'ulimit -v 2097152; exec "$@"', 'bash'];
export const WITHOUT_SAMTOOLS = ['env', `PATH=${fromRoot('.cache/bench')}`];

/** A job, which runs the build in `checkout`. Earlier results go first, since a study would use them again. */
export const epiresolve =
  (command, flags, launcher = []) =>
  (checkout = fromRoot('')) => {
    rmSync(dirname(OUT), { recursive: true, force: true });
    return timed([
      ...launcher,
      process.execPath,
      `--import=data:text/javascript,${encodeURIComponent(PROBE)}`,
      join(checkout, 'bin/epiresolve.js'),
      command,
      ...Object.entries({ threads: 2, out: OUT, ...flags }).map(([name, value]) => `--${name}=${value}`),
    ]);
  };

/** One file after another. */
export const samtoolsCount =
  (...inputs) =>
  () => ({ seconds: inputs.reduce((sum, { bam }) => sum + timed(['samtools', 'view', '-c', bam]).seconds, 0) });

export const samtoolsDecode =
  ({ bam, reference }) =>
  () =>
    timed(['samtools', 'view', '-u', '-T', reference, bam]);

/** The peak memory of samtools as it decodes a CRAM, from GNU time. NaN without that. */
export function samtoolsMegabytes({ bam, reference }) {
  const args = ['-f', '%M', 'samtools', 'view', '-u', '-T', reference, bam];
  return (parseInt(spawnSync('time', args, { env: OFFLINE, stdio: ['ignore', 'ignore', 'pipe'] }).stderr) * 1024) / 1e6;
}

/** Runs a job in turn with its baseline, and with itself in an `other` checkout, so that all meet the same noise. */
export const inTurn = (job, baseline, runs, other) =>
  Array.from({ length: runs }, () => ({ other: other && job(other), base: baseline?.(), ours: job() }));
