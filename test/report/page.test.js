import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { DataError, UsageError, estimate, evaluate, extract, merge, report, run } from '../../src/index.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { inputs } from '../support/read-builder.js';
import { epiresolve, readJson } from '../support/workspace.js';
import { HOSTILE_NAMES, fromCounts, fromReads, mixture, twoPatterns, unevenCohort } from './cases.js';
import { contentOf, rowsOf } from './read-page.js';

const pageOf = (prefix) => readFileSync(`${prefix}.report.html`, 'utf8');
const hasPage = (prefix) => existsSync(`${prefix}.report.html`);

test('a page holds the rows of the tables as they stand, and run.json lists it', async () => {
  const { files } = await simulatedPanel();
  const out = newPrefix();
  const { record } = await run({ ...files, out, threads: 1 });
  const content = contentOf(`${out}.report.html`);
  for (const table of ['regions', 'patterns', 'sites'])
    expect(String(content[table])).toBe(rowsOf(`${out}.${table}.tsv`));
  expect(content.index).toMatchObject({
    omissions: [],
    samples: [{ name: 's', reads: record.reads, statuses: { ok: 3 } }],
  });
  expect(readJson(`${out}.run.json`).files).toContain('report.html');
});

test('extract, a shard and report: false write none, and remove that of an earlier run', async () => {
  const files = inputs(mixture(10, 10));
  const [counted, shard, joined, bare] = [newPrefix(), newPrefix(), newPrefix(), newPrefix()];
  await extract({ ...files, out: counted });
  await estimate({ from: counted, out: shard, shard: { index: 1, count: 1 }, threads: 1 });
  await merge({ from: [shard], out: joined });
  await merge({ from: [shard], out: bare, report: false });
  expect([counted, shard, joined, bare].map(hasPage)).toEqual([false, false, true, false]);
  await run({ ...files, out: joined, report: false });
  expect(hasPage(joined)).toBe(false);
  await expect(report({ from: counted })).rejects.toThrow(/holds only counts/);
  await expect(report({ from: shard })).rejects.toThrow(/holds one shard/);
});

test.each([
  ['a sample', () => fromReads('s', mixture(10, 10))],
  ['a count table', () => fromCounts([...twoPatterns('a', 'r'), ...twoPatterns('b', 'r')])],
  ['a cohort', unevenCohort],
])('report rebuilds the page of %s byte for byte', async (_, make) => {
  const [from, out] = [await make(), newPrefix()];
  expect(await report({ from, out })).toEqual({
    prefix: out,
    files: [`${out}.report.html`],
    messages: [],
    notices: [],
    warnings: [],
  });
  expect(pageOf(out) === pageOf(from)).toBe(true);
});

test('evaluate writes a page with its curves, which report rebuilds', async () => {
  const { files, truth } = await simulatedPanel();
  const [from, evaluated, out] = [newPrefix(), newPrefix(), newPrefix()];
  await run({ ...files, out: from, threads: 1 });
  const { errors } = await evaluate({ truth, from, out: evaluated });
  const content = contentOf(`${evaluated}.evaluation.html`);
  expect(String(content.curves)).toBe(rowsOf(`${evaluated}.curves.tsv`));
  const observed = errors.filter(({ statistic }) => statistic === 'observed');
  expect(content.index.means[0].totalVariation).toBeCloseTo(
    observed.reduce((sum, row) => sum + row.total_variation, 0) / 3,
    5,
  );
  await report({ from: evaluated, out, svg: true });
  expect(readFileSync(`${out}.evaluation.html`).equals(readFileSync(`${evaluated}.evaluation.html`))).toBe(true);
  expect(readdirSync(`${out}.figures`)).toContain('s.amplicon1.tpr.svg');
});

test('the command line skips the page with --no-report, and makes it later', async () => {
  const out = newPrefix();
  expect(epiresolve(['run', '--no-report'], { ...inputs(mixture(10, 10)), out }).status).toBe(0);
  expect(hasPage(out)).toBe(false);
  expect(epiresolve('report', { from: out })).toMatchObject({
    status: 0,
    stdout: '',
    stderr: `Wrote ${out}.report.html\n`,
  });
  expect(contentOf(`${out}.report.html`).index.title).toBe('reads');
});

test('a page keeps the licence of its plotting library, and no name becomes markup', async () => {
  const page = pageOf(await fromCounts(twoPatterns(HOSTILE_NAMES[0], 'r')));
  expect(page).toMatch(/@observablehq\/plot\s+Copyright .*Observable/);
  expect(page.match(/<\/?script|<!--/gi)).toEqual(['<script', '</script', '<script', '</script']);
});

test('a page can be limited to some regions and samples, but not in place of the whole one', async () => {
  const from = await fromCounts(
    ['a', 'b'].flatMap((sample) => HOSTILE_NAMES.flatMap((name) => twoPatterns(sample, name))),
  );
  const out = newPrefix();
  const { notices } = await report({ from, out, sample: ['b'], region: ['=1+1', 'a"&amp;\'b'] });
  const { index, regions } = contentOf(`${out}.report.html`);
  expect(String(regions).match(/^.*?\t.*?\t/gm)).toEqual(["b\t'=1+1\t", 'b\t"a""&amp;\'b"\t']);
  expect(index).toMatchObject({ isCohort: false, omissions: notices.map((text) => ({ text })) });
  expect(notices).toEqual([expect.stringMatching(/--sample to b/), expect.stringMatching(/--region to =1\+1/)]);
  await expect(report({ from, region: ['=1+1'] })).rejects.toThrow(UsageError);
  await expect(report({ from, out, region: ['absent'] })).rejects.toThrow(/has no region "absent"/);
});

test.each([
  ['is cut off', (text) => text.slice(0, -5)],
  ['has another header', (text) => text.replace('pattern', 'nrettap')],
  ['lacks its last line end', (text) => `${text.slice(0, -1)}0`],
  ['has a row without columns', (text) => text.replace(/\n.*\n$/, (row) => row.replaceAll('\t', ' '))],
])('a table that %s is refused, and nothing is written', async (_, damage) => {
  const from = await fromCounts(twoPatterns('s', 'r'));
  const path = `${from}.patterns.tsv`;
  writeFileSync(path, damage(readFileSync(path, 'utf8')));
  const out = newPrefix();
  const error = await report({ from, out }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(DataError);
  expect(error.message).toContain(path);
  expect(readdirSync(dirname(out))).toEqual([]);
});
