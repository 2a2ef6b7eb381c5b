import { copyFileSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nextflow, readRows, succeeding } from './support/engine.js';
import { INPUTS, PANEL, SAMPLES, csv, epiresolve, scratchFolder, study } from './support/study.js';

/** Expects a failure before any task but the reading of the sheet, and gives what was printed. */
async function refusal(folder, args) {
  const { status, output } = await nextflow(folder, args);
  expect(status, output).toBe(1);
  expect(output).not.toContain('process > EPIRESOLVE');
  return output;
}

test("a sheet saved by Excel, with indexes and two panels, gives each panel's cohort", async () => {
  const folder = study();
  const write = (name, content) => writeFileSync(join(folder, name), content);
  const bed = readFileSync(join(folder, PANEL[3]), 'utf8');
  write('reads/one.bed', `${bed.split('\n')[0]}\n`);
  write('reads/copy.bed', bed);
  // An index that is no index draws a warning, which shows that it reached the task.
  write('reads/tumour.bai', 'found beside the BAM');
  write('reads/named index', 'named in the sheet');
  write(`${PANEL[1]}.fai`, '');
  const rows = [
    ['Sample', 'BAM', 'Index', 'Regions'],
    ['a', 'tumour.bam', '', ''],
    ['007', 'third.bam', 'named index', 'copy.bed'],
    ['c', SAMPLES[1].bam, '', 'one.bed'],
  ];
  write('reads/excel.csv', Buffer.from(`\uFEFF${csv(rows, ';')};;;\r\n`, 'utf16le'));

  const { output } = await succeeding(folder, ['--input', 'reads/excel.csv', ...PANEL]);
  expect(output).toMatch(/WARN: a: .*index\/tumour\.bai/);
  expect(output).toMatch(/WARN: 007: .*index\/named index/);
  const staged = readdirSync(join(folder, 'work'), { recursive: true });
  expect(staged.filter((path) => path.endsWith(`/reference/${PANEL[1]}.fai`))).toHaveLength(3);

  const cohort = join(folder, 'results/cohort');
  const matrices = readdirSync(cohort).filter((name) => name.endsWith('.depth.tsv'));
  expect(matrices.sort().map((name) => name.split('.')[1])).toEqual(['my_panel', 'one']);
  const [full, one] = matrices.map((name) => readRows(join(cohort, name)));
  expect(full.map((row) => Object.keys(row))).toEqual(Array(3).fill(['region', 'a', '007']));
  expect(one.map((row) => Object.keys(row))).toEqual([['region', 'c']]);
});

test('--bam names samples after their files, and --exclude_sites reaches them', async () => {
  const folder = study();
  const [chrom, start, end] = readFileSync(join(folder, PANEL[3]), 'utf8').split('\t');
  writeFileSync(join(folder, 'variants.bed'), `${chrom}\t${start}\t${end}\n`);
  await succeeding(folder, ['--bam', 'reads/**.bam', ...PANEL, '--exclude_sites', 'variants.bed']);
  const rows = readRows(join(folder, 'results/cohort/cohort.regions.tsv'));
  expect([...new Set(rows.map(({ sample }) => sample))]).toEqual(['sample 2', 'third', 'tumour']);
  expect(rows.slice(0, 3).map(({ status }) => status === 'ok')).toEqual([false, true, true]);
});

test('a sample whose failure is ignored does not silently go missing from a cohort', async () => {
  const folder = study();
  writeFileSync(join(folder, SAMPLES[0].bam), '');
  writeFileSync(join(folder, 'site.config'), "process.errorStrategy = 'ignore'");
  const { output } = await succeeding(folder, [...INPUTS, '-c', 'site.config']);
  expect(output).toContain('No cohort tables are written without tumour.');
  expect(existsSync(join(folder, 'results/cohort'))).toBe(false);
});

test('every file that is missing, ambiguous or cannot be staged is reported at once', async () => {
  const folder = study();
  mkdirSync(join(folder, 'sheets'));
  for (const name of ['twice.bam', 'sheets/twice.bam', '$HOME.bam']) writeFileSync(join(folder, name), '');
  const rows = ['sample,bam,index', 'a,reads/tumour.bam', 'b,gone.bam,gone.bai', 'c,twice.bam', 'd,$HOME.bam'];
  writeFileSync(join(folder, 'sheets/s.csv'), rows.join('\n'));
  const output = await refusal(folder, ['--input', 'sheets/s.csv', ...PANEL]);
  expect(output).toContain('sheets/s.csv, line 3: the bam file "gone.bam" does not exist');
  expect(output).toContain('sheets/s.csv, line 3: the index file "gone.bai" does not exist');
  expect(output).toContain('line 4: the bam file "twice.bam" could be');
  expect(output).toMatch(/line 5: .* cannot stage/);
});

test('the lanes of a sample are one task, even where their files have one name', async () => {
  const folder = study();
  copyFileSync(join(folder, 'reads/third.bam'), join(folder, 'tumour.bam'));
  writeFileSync(join(folder, 'sheet.csv'), 'sample,bam,lane\na,reads/tumour.bam,1\na,tumour.bam,2\n');
  await succeeding(folder, INPUTS);
  const lanes = ['--bam', 'reads/tumour.bam', '--bam', 'tumour.bam'];
  epiresolve(folder, ['run', ...lanes, ...PANEL, '--sample', 'a', '--out', 'direct']);
  expect(readRows(join(folder, 'results/samples/a.regions.tsv'))).toEqual(readRows(join(folder, 'direct.regions.tsv')));
});

test('a repeated row of a sheet is refused, and a repeated name in a glob', async () => {
  const folder = study();
  writeFileSync(join(folder, 'sheet.csv'), 'sample,bam\na,reads/tumour.bam\na,reads/tumour.bam\n');
  expect(await refusal(folder, INPUTS)).toContain('line 3: "a" has this file in line 2 too');
  copyFileSync(join(folder, 'reads/third.bam'), join(folder, 'tumour.bam'));
  expect(await refusal(folder, ['--bam', '**.bam', ...PANEL])).toContain('would both be the sample "tumour"');
});

test.each([
  [['--mode', 'slow'], 'Unknown parameter: mode'],
  [['--bam', 'a.bam', 'b.bam'], 'Put a glob in quotes'],
  [['--shards', '1.5'], '--shards must be a whole number'],
  [['--regions'], '--regions needs a value'],
])('%j is refused', async (args, message) => {
  expect(await refusal(scratchFolder(), ['-profile', 'test', ...args])).toContain(message);
});

test('a container profile without an image is refused', async () => {
  expect(await refusal(scratchFolder(), ['-profile', 'test,apptainer'])).toContain('needs --container');
});

test('--help lists the parameters and runs nothing', async () => {
  const folder = scratchFolder();
  expect((await succeeding(folder, ['--help'])).output).toContain('--shards N');
  expect(existsSync(join(folder, 'results'))).toBe(false);
});

test("the sheet's warnings reach the log", async () => {
  const folder = study();
  const sheet = 'sample,bam\nPräzision,reads/tumour.bam\n#2,reads/third.bam\n';
  writeFileSync(join(folder, 'sheet.csv'), Buffer.from(sheet, 'latin1'));
  const { output } = await succeeding(folder, [...INPUTS, '-stub-run']);
  expect(output).toMatch(/WARN: .*sheet.csv is not UTF-8/);
  expect(output).toMatch(/WARN: .*line 3 starts with #/);
});
