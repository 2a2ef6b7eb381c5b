// Three simulated samples under awkward names, and what the command line makes of them.
import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { CHECKOUT } from './engine.js';

/** Not in alphabetical order, so that a cohort shows whether the sheet's order was kept. */
export const SAMPLES = [
  { sample: 'tumour', bam: 'reads/tumour.bam' },
  { sample: `O'Brien "2" $(exit 9)`, bam: "reads/Ann's run/sample 2.bam" },
  { sample: '-Präzision', bam: 'reads/third.bam' },
];

export const PANEL = ['--reference', "ref's genome.fa", '--regions', 'my panel.bed'];
export const INPUTS = ['--input', 'sheet.csv', ...PANEL];

export const epiresolve = (folder, args) =>
  execFileSync(process.execPath, [join(CHECKOUT, 'bin/epiresolve.js'), ...args], {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  });

/** A folder that lasts until the end of the test. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'epiresolve-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export const csv = (rows, delimiter = ',') =>
  rows.map((row) => `${row.map((field) => `"${field.replaceAll('"', '""')}"`).join(delimiter)}\r\n`).join('');

/** A folder with the files that `SAMPLES` and `INPUTS` name. */
export function study() {
  const folder = scratchFolder();
  const move = (from, to) => {
    mkdirSync(dirname(join(folder, to)), { recursive: true });
    renameSync(join(folder, from), join(folder, to));
  };
  // The seed also makes the reference, so samples are set apart by their depth and conversion.
  SAMPLES.forEach(({ bam }, index) => {
    const data = ['--fragments', `${200 + 50 * index}`, '--epsilon', `${0.01 * (index + 1)}`];
    epiresolve(folder, ['simulate', '--format', 'bam', '--amplicons', '3', ...data, '--out', 'made']);
    move('made.bam', bam);
  });
  move('made.fa', PANEL[1]);
  move('made.bed', PANEL[3]);
  writeFileSync(
    join(folder, 'sheet.csv'),
    csv([['sample', 'bam'], ...SAMPLES.map(({ sample, bam }) => [sample, bam])]),
  );
  return folder;
}

/** The text of each table and MultiQC file in the samples and cohort folders under `results`. */
export function tablesIn(results) {
  const names = ['samples', 'cohort'].flatMap((part) =>
    readdirSync(join(results, part)).map((name) => `${part}/${name}`),
  );
  const tables = names.filter((name) => /(\.tsv|_mqc\.json)$/.test(name));
  return Object.fromEntries(tables.map((name) => [name, readFileSync(join(results, name), 'utf8')]));
}

/** What `tablesIn` gives when the sheet's samples are run and merged without Nextflow. */
export function commandLineTables(folder, options = []) {
  const results = mkdtempSync(join(folder, 'expected-'));
  const prefixes = JSON.parse(epiresolve(folder, ['samples', '--input', 'sheet.csv'])).map(
    ({ sample, bam, prefix }) => {
      const out = join(results, 'samples', prefix);
      epiresolve(folder, ['run', '--bam', bam, ...PANEL, `--sample=${sample}`, ...options, '--out', out]);
      return out;
    },
  );
  epiresolve(folder, ['merge', ...prefixes, '--out', join(results, 'cohort/cohort')]);
  return tablesIn(results);
}
