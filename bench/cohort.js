// Times the Nextflow workflow on many small samples, beside the same commands run one after another without it.
// Usage: node bench/cohort.js [SAMPLES]
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const inCheckout = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const count = Number(process.argv[2] ?? 100);
const folder = mkdtempSync(join(tmpdir(), 'epiresolve-cohort-'));
const panel = ['--reference', inCheckout('data/demo.fa'), '--regions', inCheckout('data/demo.bed')];

/** Wall and CPU seconds of a command and all its children. */
function timed(command) {
  const script = 'TIMEFORMAT="%R %U %S"; { time "$@" >&3 2>&3; } 3>&2 2>time.txt';
  execFileSync('bash', ['-c', script, 'bash', ...command], {
    cwd: folder,
    stdio: 'pipe',
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  const [wall, user, system] = readFileSync(join(folder, 'time.txt'), 'utf8').split(' ').map(Number);
  return { wall, cpu: user + system };
}

function workflow(glob, ...options) {
  const run = [inCheckout('.ci/nextflow'), '-quiet', 'run', inCheckout('nextflow')];
  return timed([...run, '--bam', glob, ...panel, ...options]);
}

function commands(names) {
  const epiresolve = [process.execPath, inCheckout('bin/epiresolve.js')];
  const times = names.map((name) =>
    timed([...epiresolve, 'run', '--bam', `bams/${name}.bam`, ...panel, '--threads', '2', '--out', `direct/${name}`]),
  );
  times.push(timed([...epiresolve, 'merge', ...names.map((name) => `direct/${name}`), '--out', 'direct/cohort']));
  return times.reduce((sum, { wall, cpu }) => ({ wall: sum.wall + wall, cpu: sum.cpu + cpu }));
}

function report(label, seconds) {
  console.log(
    `${label.padEnd(28)} ${seconds('wall').toFixed(2).padStart(7)} s ${seconds('cpu').toFixed(2).padStart(7)} s CPU`,
  );
}

try {
  const names = Array.from({ length: count }, (_, index) => `s${String(index).padStart(4, '0')}`);
  mkdirSync(join(folder, 'bams'));
  for (const name of names) copyFileSync(inCheckout('data/demo.bam'), join(folder, `bams/${name}.bam`));

  const one = workflow(`bams/${names[0]}.bam`);
  const all = workflow('bams/*.bam');
  const resumed = workflow('bams/*.bam', '-resume');
  const direct = commands(names);
  const patterns = (prefix) => readFileSync(join(folder, `${prefix}.patterns.tsv`), 'utf8');
  if (patterns('results/cohort/cohort') !== patterns('direct/cohort')) throw new Error('The two cohorts differ.');

  report('workflow, 1 sample', (kind) => one[kind]);
  report(`workflow, ${count} samples`, (kind) => all[kind]);
  report('the same with -resume', (kind) => resumed[kind]);
  report('commands alone', (kind) => direct[kind]);
  report('overhead of a further task', (kind) => (all[kind] - one[kind]) / (count - 1) - direct[kind] / count);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
