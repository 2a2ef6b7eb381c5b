// A later release, which has one more column in every table, still opens the files of format 1.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { estimate, merge, report } from '../../src/index.js';
import { TableReader } from '../../src/output/read-table.js';
import { Table } from '../../src/output/table.js';
import { SAMPLE_TABLES } from '../../src/output/tables.js';
import { openResults } from '../../src/report/browser/content/results.js';
import { newPrefix } from '../support/panel.js';
import { ROOT, TABLES, newFile, readTsv } from '../support/workspace.js';

vi.mock('../../src/output/tables.js', async (original) => {
  const tables = await original();
  const widen = (table) =>
    table.columns
      ? new table.constructor(table.suffix, table.unit, { ...table.columns, added: ['number', '', 'later'] })
      : table;
  const widenAll = (group) => Object.fromEntries(Object.entries(group).map(([name, value]) => [name, widen(value)]));
  return { ...widenAll(tables), SAMPLE_TABLES: widenAll(tables.SAMPLE_TABLES) };
});

const stored = (name) => join(ROOT, 'test/fixtures/format-1', name);

const released = Object.values(SAMPLE_TABLES).filter(({ suffix }) => suffix !== 'levels.tsv');

test.each(released)('$suffix is read, with NA in the added column', async (table) => {
  const path = stored(`whole.${table.suffix}`);
  const rows = await new TableReader(stored('whole'), table).all();
  expect(rows.map(({ region, added }) => [region, added])).toEqual(readTsv(path).map(({ region }) => [region, NaN]));
});

test('samples merge and an extraction is estimated, with the added column at the right', async () => {
  const [cohort, sample] = [newPrefix(), newPrefix()];
  await merge({ from: ['whole', 'shard1', 'shard2'].map(stored), out: cohort });
  await estimate({ from: stored('counted'), out: sample, threads: 1 });
  for (const suffix of TABLES) {
    const earlier = readTsv(stored(`cohort.${suffix}`));
    expect(readTsv(`${cohort}.${suffix}`)).toMatchObject(earlier.map((row) => ({ ...row, added: 'NA' })));
    const names = Object.keys(readTsv(`${sample}.${suffix}`)[0]);
    expect([...names.slice(0, Object.keys(earlier[0]).length), names.at(-1)]).toEqual([
      ...Object.keys(earlier[0]),
      'added',
    ]);
  }
});

test.each(['whole', 'cohort'])('the page of %s holds every pattern', async (name) => {
  const out = newPrefix();
  await report({ from: stored(name), out });
  const content = JSON.parse(/id="content">(.*?)<\/script>/s.exec(readFileSync(`${out}.report.html`, 'utf8'))[1]);
  const { entries, resultOf } = await openResults(content);
  const shown = (await Promise.all(entries.map(resultOf))).flatMap(({ patterns }) => patterns);
  expect(
    shown.map((row) => `${row.sample} ${row.region} m${row.pattern} ${row.estimated} ${row.added}`).sort(),
  ).toEqual(
    readTsv(stored(`${name}.patterns.tsv`))
      .map((row) => `${row.sample} ${row.region} ${row.pattern} ${row.estimated} NaN`)
      .sort(),
  );
});

test('a column that format 1 has is still required', async () => {
  const path = newFile('a.counts.tsv', 'sample\tregion\tpattern\ns\tr\tm0\n');
  await expect(new TableReader(path.slice(0, -11), SAMPLE_TABLES.counts).all()).rejects.toThrow(
    /line 1: the column "count" is missing/,
  );
});

test('a later column cannot stand before an earlier one', () => {
  expect(() => new Table('t.tsv', 'row', { a: ['number', '', 'later'], b: ['number', ''] })).toThrow(/later ones last/);
});
