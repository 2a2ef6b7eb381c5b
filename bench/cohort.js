// Times the Nextflow workflow on many small samples, beside the same commands run one after another without it.
// Usage: node bench/cohort.js [SAMPLES]
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromRoot } from './speed/inputs.js';
import { timed } from './speed/measure.js';

const count = Number(process.argv[2] ?? 100);
const folder = mkdtempSync(join(tmpdir(), 'epiresolve-cohort-'));
const panel = ['--reference', fromRoot('data/demo.fa'), '--regions', fromRoot('data/demo.bed')];

function workflow(glob, ...options) {
  const run = [fromRoot('.ci/nextflow'), '-quiet', 'run', fromRoot('nextflow')];
  return timed([...run, '--bam', glob, ...panel, ...options], folder);
}

function commands(names) {
  const epiresolve = [process.execPath, fromRoot('bin/epiresolve.js')];
  const times = names.map((name) =>
    timed(
      [...epiresolve, 'run', '--bam', `bams/${name}.bam`, ...panel, '--threads', '2', '--out', `direct/${name}`],
      folder,
    ),
  );
  times.push(
    timed([...epiresolve, 'merge', ...names.map((name) => `direct/${name}`), '--out', 'direct/cohort'], folder),
  );
  return times.reduce((sum, { seconds, processor }) => ({
    seconds: sum.seconds + seconds,
    processor: sum.processor + processor,
  }));
}

function report(label, time) {
  console.log(
    `${label.padEnd(28)} ${time('seconds').toFixed(2).padStart(7)} s ${time('processor').toFixed(2).padStart(7)} s CPU`,
  );
}

try {
  const names = Array.from({ length: count }, (_, index) => `s${String(index).padStart(4, '0')}`);
  mkdirSync(join(folder, 'bams'));
  for (const name of names) copyFileSync(fromRoot('data/demo.bam'), join(folder, `bams/${name}.bam`));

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
