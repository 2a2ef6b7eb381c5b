import { execFile, execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CHECKOUT = fileURLToPath(new URL('../../..', import.meta.url));
const LAUNCHER = join(CHECKOUT, '.ci/nextflow');
const RUN_LIMIT_MILLISECONDS = 420_000;

/** As in 26.04, where parameters also stay text. */
export const STRICT_PARSER = { NXF_SYNTAX_PARSER: 'v2', NXF_DISABLE_PARAMS_TYPE_DETECTION: 'true' };

export function hasStrictParser() {
  const [, year, month] = /version (\d+)\.(\d+)/.exec(execFileSync(LAUNCHER, ['-version'], { encoding: 'utf8' }));
  return Number(year + month) >= 2504;
}

/** The name and environment of each parser that the engine has. */
export const PARSERS = [
  ['legacy', { NXF_SYNTAX_PARSER: 'v1' }],
  ...(hasStrictParser() ? [['strict', STRICT_PARSER]] : []),
];

/** The rows of a tab-separated file, as objects. */
export function readRows(path) {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
}

/** Launches a pipeline in `folder`. Gives its exit status, all that it printed, and its tasks from the trace. */
export async function nextflow(folder, args, { pipeline = join(CHECKOUT, 'nextflow'), env = {} } = {}) {
  const trace = join(folder, 'results/pipeline_info/trace.tsv');
  rmSync(trace, { force: true });
  const options = {
    cwd: folder,
    env: { ...process.env, LC_ALL: 'C.UTF-8', NXF_ANSI_LOG: 'false', ...env },
    timeout: RUN_LIMIT_MILLISECONDS,
  };
  const { status, output } = await new Promise((resolve) => {
    execFile(LAUNCHER, ['run', pipeline, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, output: stdout + stderr }),
    );
  });
  const tasks = (existsSync(trace) ? readRows(trace) : []).map((task) => ({
    ...task,
    process: /(\w+)( \(|$)/.exec(task.name)[1],
  }));
  return { status, output, tasks };
}

/** As `nextflow`, for a run that must succeed. */
export async function succeeding(folder, args, options) {
  const run = await nextflow(folder, args, options);
  if (run.status !== 0) throw new Error(`Nextflow ended with ${run.status}:\n${run.output}`);
  return run;
}

/** How many tasks there are for each value of `field`. */
export function tally(tasks, field) {
  const counts = {};
  for (const task of tasks) counts[task[field]] = (counts[task[field]] ?? 0) + 1;
  return counts;
}
