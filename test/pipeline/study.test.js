import { copyFileSync, existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { UsageError, compare, merge, run, simulate, study } from '../../src/index.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { epiresolve, newFolder, readTsv } from '../support/workspace.js';

/** Not in alphabetical order. The seed makes the reference too, so depth sets the samples apart. */
const NAMES = ['t10', 't2', 'n/1', 'n2'];
const panels = await Promise.all(NAMES.map((_, at) => simulatedPanel({ amplicons: 2, fragments: 100 + 20 * at })));
const { reference, regions } = panels[0].files;

function newStudy(header = 'sample,bam,group,age') {
  const folder = newFolder();
  panels.forEach(({ files }, at) => copyFileSync(files.bam, join(folder, `${at}.bam`)));
  const input = join(folder, 'sheet.csv');
  writeFileSync(
    input,
    [header, ...NAMES.map((name, at) => `${name},${at}.bam,${at < 2 ? 'tumour' : 'normal'},${30 + at}`)].join('\n'),
  );
  return { folder, options: { input, reference, regions, out: join(folder, 'out/study') } };
}

const tablesOf = ({ files }) => files.filter((path) => path.endsWith('.tsv')).map((path) => readFileSync(path, 'utf8'));

test('a study gives the tables of run, merge and compare, on any number of threads', async () => {
  const { folder, options } = newStudy();
  const from = NAMES.map(() => newPrefix());
  for (const [at, sample] of NAMES.entries())
    await run({ bam: join(folder, `${at}.bam`), reference, regions, sample, out: from[at] });
  const out = newPrefix();
  await merge({ from, out });
  const wanted = tablesOf(await compare({ from: out, input: options.input, out }));
  expect(wanted).toHaveLength(16);
  for (const threads of [1, 2])
    expect(tablesOf(await study({ ...options, out: newPrefix(), threads }))).toEqual(wanted);
  expect(readTsv(`${out}.samples.tsv`).map(({ sample, age }) => [sample, age])).toEqual(
    NAMES.map((name, at) => [name, 30 + at]),
  );
  expect(readTsv(`${out}.differences.tsv`)[0]).toMatchObject({ group: 'tumour', baseline: 'normal', group_samples: 2 });
});

test('a failed sample is named and costs no other, and only what changed is run again', async () => {
  const { folder, options } = newStudy();
  const bam = join(folder, '1.bam');
  writeFileSync(bam, readFileSync(bam).subarray(0, 2000));
  const { status, stderr } = epiresolve('study', options);
  expect(status).toBe(1);
  expect(stderr).toMatch(/\[4\/4\] t2: failed[^]*Warning: t2 failed: .*1\.bam[^]*Error: The results lack t2/);
  expect(readTsv(`${options.out}.samples.tsv`).map((row) => row.status)).toEqual(['ok', 'failed', 'ok', 'ok']);
  expect(
    (await compare({ from: options.out, input: options.input, out: newPrefix() })).differences[0].group_samples,
  ).toBe(1);

  copyFileSync(panels[1].files.bam, bam);
  const again = (changes) => study({ ...options, threads: 1, report: false, ...changes });
  expect(await again()).toMatchObject({ failed: [], unchanged: ['t10', 'n/1', 'n2'] });
  expect((await again({ baseline: 'tumour', minMapq: undefined })).unchanged).toEqual(NAMES);
  copyFileSync(panels[0].files.bam, join(folder, '3.bam'));
  writeFileSync(`${options.out}.samples/t10.counts.tsv`, '');
  expect((await again()).unchanged).toEqual(['t2', 'n/1']);
  expect((await again({ alpha: 0.01 })).unchanged).toEqual([]);
});

test('without groups it merges, and removes an earlier comparison', async () => {
  const { options } = newStudy('sample,bam,tissue,age');
  expect((await study({ ...options, threads: 1, by: 'tissue' })).differences).toHaveLength(2);
  const { record, files } = await study({ ...options, threads: 1 });
  expect(record.notices.join()).toMatch(/nothing is compared/);
  expect(files).toContain(`${options.out}.frequencies.tsv`);
  expect(existsSync(`${options.out}.differences.tsv`)).toBe(false);
});

test('a fault in the sheet, the design or an option is found before any sample is run', async () => {
  const { folder, options } = newStudy();
  await expect(study({ ...options, covariate: ['sex'] })).rejects.toThrow(/no column "sex"/);
  await expect(study({ ...options, covariate: 'age' })).rejects.toThrow(UsageError);
  await expect(study({ ...options, minMapq: -1 })).rejects.toThrow(UsageError);
  await expect(study({ ...options, regions: undefined })).rejects.toThrow(/needs --regions/);
  await expect(study({ ...options, reference: 'none.fa' })).rejects.toThrow(/Cannot read none.fa/);
  writeFileSync(options.input, 'sample,bam\na,0.bam\nb,none.bam\n');
  await expect(study(options)).rejects.toThrow(/line 3: the bam file "none.bam" does not exist/);
  expect(readdirSync(folder)).not.toContain('out');
});

test('a study says what most samples say, where alleles differ, and that samples look paired', async () => {
  const out = newPrefix();
  const panel = { amplicons: 2, fragments: 600, snps: 2, imprinted: 1, samples: 4 };
  await simulate({ format: 'bam', ...panel, out });
  const rows = readFileSync(`${out}.csv`, 'utf8').trim().split('\n');
  writeFileSync(`${out}.csv`, rows.map((row, at) => `${row},${['patient', 'a', 'b', 'a', 'b'][at]}\n`).join(''));
  writeFileSync(`${out}.bed`, readFileSync(`${out}.bed`, 'utf8').replace(/(\t\S+){4}$/gm, ''));
  const inputs = { input: `${out}.csv`, reference: `${out}.fa`, regions: `${out}.bed`, variants: `${out}.vcf` };
  const { record } = await study({ ...inputs, out: newPrefix() });
  expect(record.notices).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^In 4 of 4 samples, as in control1: No primers are given/),
      expect.stringMatching(/^The alleles differ in methylation in amplicon1 \(4 of 4 samples\)\. /),
      expect.stringMatching(/give --pair patient/),
    ]),
  );
});
