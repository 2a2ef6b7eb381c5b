import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PARSERS, nextflow, readRows, succeeding, tally } from './support/engine.js';
import {
  INPUTS,
  SAMPLES,
  commandLineTables,
  csv,
  epiresolve,
  scratchFolder,
  study,
  tablesIn,
} from './support/study.js';

const SHARDED = { READ_SHEET: 1, EPIRESOLVE_EXTRACT: 3, EPIRESOLVE_ESTIMATE: 6, MERGE_SHARDS: 3, MERGE_COHORT: 1 };

describe.each(PARSERS)('with the %s parser', (_name, env) => {
  test("one task a sample gives the command line's tables, and -resume repeats only what changed", async () => {
    const folder = study();
    const results = join(folder, 'results');
    const expected = commandLineTables(folder);
    const first = await succeeding(folder, INPUTS, { env });
    expect(tally(first.tasks, 'process')).toEqual({ READ_SHEET: 1, EPIRESOLVE_RUN: 3, MERGE_COHORT: 1 });
    expect(tablesIn(results)).toEqual(expected);
    expect(readFileSync(join(results, 'samples/tumour.report.html'), 'utf8')).toContain('<title>tumour');
    expect(readFileSync(join(results, 'cohort/cohort.report.html'), 'utf8')).toMatch(/^<!doctype html>/i);
    const depth = readFileSync(join(results, 'cohort/cohort.depth.tsv'), 'utf8').split('\n');
    expect(depth[0]).toMatch(/^region\ttumour\t.*O'Brien.*\t.*Präzision$/);
    expect(readRows(join(results, 'samples/tumour.regions.tsv')).map(({ status }) => status)).toEqual([
      'ok',
      'ok',
      'ok',
    ]);

    const options = ['--min-fragments', '220'];
    const changed = await succeeding(folder, [...INPUTS, `--extract_args=${options.join(' ')}`, '-resume'], { env });
    expect(tally(changed.tasks, 'status')).toEqual({ CACHED: 1, COMPLETED: 4 });
    expect(tablesIn(results)).toEqual(commandLineTables(folder, options));
    expect(tablesIn(results)).not.toEqual(expected);

    const resumed = await succeeding(folder, [...INPUTS, '-resume'], { env });
    expect(tally(resumed.tasks, 'status')).toEqual({ CACHED: 5 });
    expect(tablesIn(results)).toEqual(expected);
  });

  test('shards give the same tables, and -resume runs nothing again', async () => {
    const folder = study();
    const options = ['--extract_args=--fragments --primer-length 24', '--estimate_args=--export cov --mode slow'];
    const args = [...INPUTS, '--shards', '2', ...options];
    const first = await succeeding(folder, args, { env });
    expect(tally(first.tasks, 'process')).toEqual(SHARDED);
    const expected = commandLineTables(folder, ['--primer-length', '24', '--mode', 'slow']);
    expect(tablesIn(join(folder, 'results'))).toEqual(expected);
    const published = readdirSync(join(folder, 'results/samples'));
    expect(published).toEqual(expect.arrayContaining(['tumour.fragments.tsv.gz', 'tumour.report.html', 'tumour.cov']));

    const resumed = await succeeding(folder, [...args, '-resume'], { env });
    expect(tally(resumed.tasks, 'status')).toEqual({ CACHED: 14 });
  });

  test("a sheet's groups give the tables of `study`, and new groups run no sample again", async () => {
    const folder = study();
    const rows = [...SAMPLES, { sample: 'again', bam: SAMPLES[0].bam }];
    const writeSheet = (title, values) =>
      writeFileSync(
        join(folder, 'sheet.csv'),
        csv([
          ['sample', 'bam', title, 'note'],
          ...rows.map(({ sample, bam }, at) => [sample, bam, values[at], `it's "${at}", $HOME`]),
        ]),
      );
    const expectStudy = (...options) => {
      rmSync(join(folder, 'direct'), { recursive: true, force: true });
      epiresolve(folder, ['study', ...INPUTS, ...options, '--out', 'direct/cohort']);
      const names = readdirSync(join(folder, 'direct')).filter((name) => name.endsWith('.tsv'));
      for (const name of names) {
        const [ours, wanted] = ['results/cohort', 'direct'].map((place) =>
          readFileSync(join(folder, place, name), 'utf8'),
        );
        expect(ours, name).toBe(wanted);
      }
      return names;
    };
    writeSheet('tissue', ['a', 'a', 'b', 'b']);
    await succeeding(folder, INPUTS, { env });
    expect(expectStudy()).not.toContain('cohort.differences.tsv');

    writeSheet('Group', ['b', 'a', 'b', 'a']);
    const grouped = await succeeding(folder, [...INPUTS, '-resume'], { env });
    expect(tally(grouped.tasks, 'status')).toEqual({ CACHED: 4, COMPLETED: 3 });
    expect(expectStudy()).toContain('cohort.differences.tsv');

    await succeeding(folder, [...INPUTS, '--compare_args=--baseline a', '-resume'], { env });
    expectStudy('--baseline', 'a');
    epiresolve(folder, ['report', '--from', 'results/cohort/cohort', '--svg', 'differences']);
    expect(readdirSync(join(folder, 'results/cohort/cohort.figures'))).toHaveLength(9);

    writeSheet('role', ['negative', 'negative', '', 'negative']);
    await succeeding(folder, [...INPUTS, '--compare_args=--roles role', '-resume'], { env });
    expect(expectStudy('--roles', 'role')).toContain('cohort.fractions.tsv');
  });

  test('-stub-run goes through every process without reading a BAM', async () => {
    const folder = study();
    for (const { bam } of SAMPLES) writeFileSync(join(folder, bam), '');
    const whole = await succeeding(folder, [...INPUTS, '-stub-run'], { env });
    expect(tally(whole.tasks, 'process')).toEqual({ READ_SHEET: 1, EPIRESOLVE_RUN: 3, MERGE_COHORT: 1 });
    const sharded = await succeeding(folder, [...INPUTS, '--shards', '2', '-stub-run'], { env });
    expect(tally(sharded.tasks, 'process')).toEqual(SHARDED);
    expect(tablesIn(join(folder, 'results'))).toMatchObject({ 'cohort/cohort.patterns.tsv': '' });
  });

  test("a corrupt BAM fails once, with our message and the sample's name, and leaves no cohort", async () => {
    const folder = study();
    const path = join(folder, SAMPLES[0].bam);
    const bytes = readFileSync(path);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(path, bytes);
    const { status, output, tasks } = await nextflow(folder, INPUTS, { env });
    expect(status).toBe(1);
    expect(output).toContain("Error executing process > 'EPIRESOLVE:EPIRESOLVE_RUN (tumour)'");
    expect(output).toMatch(/Error: bam1\/tumour\.bam .*byte [\d,]+/);
    expect(tasks.filter(({ name }) => name.endsWith('(tumour)'))).toMatchObject([{ status: 'FAILED', exit: '1' }]);
    expect(existsSync(join(folder, 'results/cohort'))).toBe(false);
  });
});

test('--variants gives the alleles of `study`, through shards too', async () => {
  const folder = scratchFolder();
  const data = ['--samples', '2', '--amplicons', '2', '--fragments', '300', '--snps', '2', '--imprinted', '1'];
  epiresolve(folder, ['simulate', '--format', 'bam', ...data, '--out', 'in']);
  const inputs = ['--input', 'in.csv', '--reference', 'in.fa', '--regions', 'in.bed', '--variants', 'in.vcf'];
  epiresolve(folder, ['study', ...inputs, '--out', 'direct']);
  const wanted = readRows(join(folder, 'direct.alleles.tsv'));
  expect(wanted.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok', 'ok']);
  for (const shards of ['1', '2']) {
    await succeeding(folder, [...inputs, '--shards', shards, '--outdir', shards]);
    expect(readRows(join(folder, shards, 'cohort/cohort.alleles.tsv'))).toEqual(wanted);
  }
});
