// The fixture is a study with alleles and a comparison, as commit fdc9598 wrote it. It is never rewritten.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, estimate, merge, readResults, report } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { ROOT, TABLES, readJson, readTsv } from '../support/workspace.js';

const stored = (name) => join(ROOT, 'test/fixtures/study', name);
const [study, input] = [stored('study'), stored('panel.csv')];
const SAMPLES = ['control1', 'control2', 'case1', 'case2'];
const LONG_TABLES = [...TABLES, 'alleles.tsv', 'allele_patterns.tsv', 'allele_counts.tsv'];

function expectToHold(prefix, earlier, suffixes) {
  for (const suffix of suffixes) expect(readTsv(`${prefix}.${suffix}`)).toMatchObject(readTsv(`${earlier}.${suffix}`));
}

test.each([
  ['regions', 'regions.tsv', 'methylation'],
  ['patterns', 'patterns.tsv', 'denoised'],
  ['sites', 'sites.tsv', 'estimated'],
  ['counts', 'counts.tsv', 'count'],
  ['alleles', 'alleles.tsv', 'difference'],
  ['allelePatterns', 'allele_patterns.tsv', 'estimated'],
  ['samples', 'samples.tsv', 'epsilon'],
  ['differences', 'differences.tsv', 'methylation_q'],
  ['patternDifferences', 'pattern_differences.tsv', 'difference'],
])('readResults gives its %s', async (method, suffix, column) => {
  const rows = await (await readResults(study))[method]();
  expect(rows.map((row) => row[column])).toEqual(readTsv(`${study}.${suffix}`).map((row) => Number(row[column])));
});

test('and the columns of its sheet and its samples', async () => {
  const results = await readResults(study);
  expect((await results.samples()).map(({ sheet }) => sheet.group)).toEqual(['control', 'control', 'case', 'case']);
  const { samples, rows } = await results.frequencies();
  expect([samples, rows.map(({ values }) => values[2])]).toEqual([
    SAMPLES,
    readTsv(`${study}.frequencies.tsv`).map(({ case1 }) => case1),
  ]);
  expect(results.record.warnings).toEqual(readJson(`${study}.run.json`).warnings);
});

test('its samples merge with every value kept', async () => {
  const out = newPrefix();
  await merge({ from: SAMPLES.map((sample) => `${study}.samples/${sample}`), out, threads: 1, report: false });
  expectToHold(out, study, [...LONG_TABLES, 'methylation.tsv', 'epsilon.tsv', 'depth.tsv', 'site_methylation.tsv']);
});

test('a sample is estimated again', async () => {
  const [from, out] = [`${study}.samples/control1`, newPrefix()];
  await estimate({ from, out, threads: 1, report: false });
  expectToHold(out, from, ['counts.tsv', 'allele_counts.tsv']);
});

test('it is compared again', async () => {
  const out = newPrefix();
  const { differences } = await compare({ from: study, input, out, threads: 1, report: false });
  expectToHold(out, study, LONG_TABLES);
  expect(differences.map((row) => row.methylation_difference)).toEqual(
    readTsv(`${study}.differences.tsv`).map((row) => expect.closeTo(Number(row.methylation_difference), 1)),
  );
});

test('its report is made', async () => {
  const out = newPrefix();
  await report({ from: study, out });
  expect(readFileSync(`${out}.report.html`, 'utf8')).toMatch(/<title>4 samples/);
});
