import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compare, estimate, evaluate, extract, run, simulate } from '../../src/index.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { inputs, read, times } from '../support/read-builder.js';
import { newFile, readTsv, tablesOf } from '../support/workspace.js';

const threads = 1;

test('extract and then estimate equal run, elsewhere or in place', async () => {
  const { files } = await simulatedPanel();
  const [whole, from, out] = times(3, () => newPrefix());
  await run({ ...files, threads, out: whole });
  await extract({ ...files, threads, out: from, fragments: true });
  expect(existsSync(`${from}.patterns.tsv`)).toBe(false);
  await estimate({ from, out, threads });
  await estimate({ from, out: from, threads });
  expect([tablesOf(out), tablesOf(from)]).toEqual([tablesOf(whole), tablesOf(whole)]);
  expect(existsSync(`${from}.fragments.tsv.gz`)).toBe(true);
});

test('hostile names stay text in tables and file names, and come back as they were', async () => {
  const names = ['=1+1', '<b>', '../x', "CDH1_3'_124", 'Präzision', "'@a", 'say "hi"', 'NA', 'na'];
  const bed = names.map((name) => `chr1\t100\t200\t${name}\n`).join('');
  const options = {
    ...inputs(
      times(20, () => read()),
      { bed },
    ),
    assign: 'overlap',
    sample: '-x',
  };
  const [from, out] = times(2, () => newPrefix());
  await extract({ ...options, out: from });
  const { regions } = await estimate({ from, out, threads, splitRegions: true });
  expect(regions.map(({ sample, region }) => [sample, region])).toEqual(names.map((name) => ['-x', name]));
  for (const table of tablesOf(out)) expect(table).not.toMatch(/(^|\t)[=+@]|^-/m);
  expect(tablesOf(out)[0]).toContain('\t"say ""hi"""\t');
  const split = readdirSync(`${out}.patterns`);
  expect(new Set(split.map((name) => name.toLowerCase())).size).toBe(names.length);
  for (const name of split) expect(name).toMatch(/^\w[\w.+-]*\.tsv$/);
});

test('tables that were cut or edited, or are in a later format, are refused', async () => {
  const from = newPrefix();
  await extract({ ...inputs(times(20, (index) => read({ pattern: index < 5 ? '1' : '0' }))), out: from });
  async function expectRefusal(suffix, edit, message) {
    const text = readFileSync(`${from}.${suffix}`, 'utf8');
    writeFileSync(`${from}.${suffix}`, edit(text));
    await expect(estimate({ from, out: newPrefix(), threads })).rejects.toThrow(message);
    writeFileSync(`${from}.${suffix}`, text);
  }
  await expectRefusal('counts.tsv', (text) => text.replace(/.*\n$/, ''), /counts.tsv has \d+ bytes.*cut off/);
  await expectRefusal('counts.tsv', (text) => text.replace('\t15', '\t16'), /do not agree .* amp/);
  await expectRefusal(
    'sites.tsv',
    (text) => text.replace('TRUE', 'WAHR'),
    /sites.tsv, line 2: the value of "in_pattern"/,
  );
  await expectRefusal(
    'run.json',
    (text) => text.replace('"format_version": 1', '"format_version": 99'),
    /newer format/,
  );
  await expectRefusal('run.json', (text) => text.slice(0, 99), /run.json is damaged/);
});

test('with one site, the table holds the closed form for each sample', async () => {
  const out = newPrefix();
  await estimate({
    counts: newFile('t.csv', 'mPattern,a,b,c\nm0,700,3,0\nm1,300,1,0\n'),
    epsilon: 0.02,
    eta: 0.01,
    out,
    threads,
  });
  const leak = 0.02 + 0.01 - 2 * 0.02 * 0.01;
  const regions = readTsv(`${out}.regions.tsv`);
  expect(regions[0].methylation).toBeCloseTo((0.3 - leak) / (0.99 - leak), 6);
  expect(regions).toMatchObject([
    { sample: 'a', status: 'ok', chrom: 'NA', methylation_observed: 0.3, epsilon_source: 'given' },
    { sample: 'b', status: 'low_coverage', methylation: 'NA' },
    { sample: 'c', status: 'no_reads' },
  ]);
});

test('a site that no fragment calls gets no estimate', async () => {
  const out = newPrefix();
  const { regions } = await estimate({ counts: newFile('t', 'm1-\t30\nm0-\t10\n'), epsilon: 0, eta: 0, out, threads });
  expect(readTsv(`${out}.sites.tsv`).map(({ estimated }) => estimated)).toEqual([0.75, 'NA']);
  expect(regions[0].methylation).toBeCloseTo(0.75, 9);
});

test('fragments that cannot be phased, and a diffuse truth, are pointed out', async () => {
  const recordOf = async (text) =>
    (await estimate({ counts: newFile('t', text), epsilon: 0.01, eta: 0.01, out: newPrefix(), threads })).record;
  const unphased = await recordOf('m00--\t50\nm11--\t50\nm--00\t50\nm--11\t50\n');
  expect(unphased.warnings).toEqual([
    expect.stringMatching(/too short .* in region. Use the levels in sites.tsv.$/),
    expect.stringMatching(/class in region, so the shares are NA/),
  ]);
  const diffuse = await recordOf(times(256, (value) => `m${value.toString(2).padStart(8, '0')}\t1\n`).join(''));
  expect(diffuse.notices).toEqual([
    expect.stringMatching(/molecules is unknown in region.*--molecules/),
    expect.stringMatching(/in region.*levels.tsv/),
  ]);
});

test('a count table is never overwritten, and slow mode refuses a long region before any work', async () => {
  const counts = newFile('s.counts.tsv', `m${'0'.repeat(21)}\t50\n`);
  const options = { counts, epsilon: 0.01, eta: 0.01, threads };
  await expect(estimate({ ...options, out: counts.replace('.counts.tsv', '') })).rejects.toThrow(
    /would overwrite the input/,
  );
  await expect(estimate({ ...options, out: newPrefix(), mode: 'slow' })).rejects.toThrow(
    /at most 20 sites, but region has 21/,
  );
});

test('simulate, estimate and evaluate work as a chain, and the seed fixes the data', async () => {
  const truth = newFile('truth.tsv', 'pattern\tfrequency\nm000000\t0.7\nm111111\t0.2\nm111101\t0.1\n');
  const rates = { epsilon: 0.01, eta: [0.02, 0.01, 0.01, 0.01, 0.01, 0.02] };
  const [first, second, out] = times(3, () => newPrefix());
  for (const prefix of [first, second]) await simulate({ truth, ...rates, fragments: 20_000, seed: 5, out: prefix });
  expect(readFileSync(`${first}.counts.tsv`)).toEqual(readFileSync(`${second}.counts.tsv`));
  await estimate({ counts: `${first}.counts.tsv`, ...rates, out, threads });
  await evaluate({ truth, from: out, out });
  const [observed, , denoised] = readTsv(`${out}.evaluation.tsv`);
  // About 1 in 9 fragments has an error.
  expect(observed.total_variation).toBeCloseTo(0.115, 1);
  expect(denoised).toMatchObject({ statistic: 'denoised', false_patterns: 0, missed_patterns: 0 });
  expect(denoised.total_variation).toBeLessThan(0.01);
  expect(readTsv(`${out}.curves.tsv`).find(({ statistic }) => statistic === 'denoised')).toMatchObject({
    k: 0,
    tpr: 1,
    fpr: 0,
  });
});

test('a column that no row calls leaves the pattern, and the rest is estimated as without it', async () => {
  const estimated = async (rows, eta) => {
    const out = newPrefix();
    const counts = newFile('a.tsv', `pattern\tcount\n${rows}`);
    const { record } = await estimate({ counts, epsilon: 0.01, eta, out, threads: 1, report: false });
    return { out, codes: record.messages.map(({ code }) => code) };
  };
  const ours = await estimated('m-0-00\t700\nm-1-11\t280\nm-1-0-\t20\nm11111\t0\n', [0.1, 0.001, 0.2, 0.002, 0.003]);
  const wanted = await estimated('m000\t700\nm111\t280\nm10-\t20\n', [0.001, 0.002, 0.003]);
  expect(readTsv(`${ours.out}.regions.tsv`)).toMatchObject([{ resolution: 'patterns', sites: 3, fragments: 1000 }]);
  expect(readTsv(`${ours.out}.patterns.tsv`)).toEqual(readTsv(`${wanted.out}.patterns.tsv`));
  expect(readTsv(`${ours.out}.sites.tsv`).map(({ reason }) => reason === 'low_coverage')).toEqual([
    true,
    false,
    true,
    false,
    false,
  ]);
  expect([ours, wanted].map(({ codes }) => codes.includes('columns_uncalled'))).toEqual([true, false]);
});

test("a table's samples keep the same sites, so that they can be compared", async () => {
  const rows = times(6, (at) => [
    `s${at}\tm-0${at === 1 ? '-' : '0'}\t${700 + at}`,
    `s${at}\tm-1${at === 1 ? '-' : '1'}\t${at < 3 ? 300 : 700}`,
  ]);
  const [from, out] = [newPrefix(), newPrefix()];
  const counts = newFile('a.tsv', ['sample\tpattern\tcount', ...rows].join('\n'));
  const { regions } = await estimate({ counts, epsilon: 0, eta: 0, out: from, threads, report: false });
  expect(regions.map(({ sites }) => sites)).toEqual([2, 2, 2, 2, 2, 2]);
  const input = newFile('sheet.csv', ['sample,group', ...times(6, (at) => `s${at},${at < 3 ? 'a' : 'b'}`)].join('\n'));
  await compare({ from, input, out, threads, report: false });
  expect(readTsv(`${out}.differences.tsv`)[0].methylation_difference).toBeCloseTo(0.2, 1);
});
