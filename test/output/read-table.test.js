import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SAMPLES } from '../../src/output/cohort-tables.js';
import { TableReader } from '../../src/output/read-table.js';
import { ResultSet } from '../../src/output/result-set.js';
import { WideTable } from '../../src/output/table.js';
import { COUNTS } from '../../src/output/tables.js';
import { dealRegions } from '../../src/pipeline/cohort/deal-regions.js';
import { newPrefix } from '../support/panel.js';
import { ROOT, TABLES, newFile, readJson, readTsv } from '../support/workspace.js';

const study = join(ROOT, 'test/fixtures/study/study');
const readerOf = (table, text, record) =>
  new TableReader(newFile(`a.${table.suffix}`, text).slice(0, -table.suffix.length - 1), table, record);

test('groups are found whole, whatever their size and names', async () => {
  const keys = [
    ['s\tr\t', 's', 'r'],
    ['s\tr1\t', 's', 'r1'],
    ['s\t"r\t""1"\t', 's', 'r\t"1'],
    ['ä\tr\t', 'ä', 'r'],
    ['s\t\t', 's', ''],
  ];
  const groups = Array.from({ length: 30 }, (_, at) => {
    const [[key, sample, region], size] = [keys[at % keys.length], [1, 7, 3000, 1, 2, 90_000][at % 6]];
    return { sample, region, size, text: `${key}ü${at}\n`.repeat(size) };
  });
  const found = [];
  await readerOf(COUNTS, `${COUNTS.header}${groups.map(({ text }) => text).join('')}`).eachGroup(
    ({ sample, region, size, bytes }) => found.push({ sample, region, size, text: bytes.toString() }),
  );
  expect(JSON.stringify(found) === JSON.stringify(groups)).toBe(true);
});

test('a fault in a group is given with its line', async () => {
  const reader = readerOf(COUNTS, `${COUNTS.header}s\ta\tm0\t1\ns\tb\tm0\t1\ns\tb\tm1\tx\n`);
  await expect(reader.eachGroup((group) => reader.parse(group, ['count']))).rejects.toThrow(/line 4: .*"count"/);
});

describe('a wide table with one more column', () => {
  const wider = new WideTable('w.tsv', 'row', { name: ['name', ''], added: ['number', '', 'later'] });
  async function contentOf(reader) {
    const rows = [];
    for await (const { row, cells } of reader.wideRows()) rows.push([row.added, ...cells]);
    return [reader.titles, ...rows];
  }

  test('reads a released file', async () => {
    const table = new WideTable(SAMPLES.suffix, 'row', { ...SAMPLES.columns, added: ['number', '', 'later'] });
    expect(await contentOf(new TableReader(study, table, readJson(`${study}.run.json`)))).toEqual([
      ['group'],
      ...['control', 'control', 'case', 'case'].map((group) => [NaN, group]),
    ]);
  });

  test('does not take a sample of that name for it', async () => {
    expect(await contentOf(readerOf(wider, 'name\tadded\nr\t7\n', {}))).toEqual([['added'], [NaN, '7']]);
  });

  test('reads its own file, and one with more still', async () => {
    const [own, later] = [2, 3].map((count) => ({ own_columns: { 'w.tsv': count } }));
    const text = wider.under(['s']).header + wider.formatWith({ name: 'r', added: 1 }, [7]);
    expect(await contentOf(readerOf(wider, text, own))).toEqual([['s'], [1, '7']]);
    expect(await contentOf(readerOf(wider, 'name\tadded\tnew\ts\nr\t1\t2\t7\n', later))).toEqual([['s'], [1, '7']]);
  });
});

test('a cohort too large to hold is dealt into parts that have all rows of their regions, and leave no file', async () => {
  const out = newPrefix();
  await ResultSet.using(out, [], async (results) => {
    const parts = await dealRegions(results, study, ['amplicon1', 'amplicon2'], 1);
    expect(parts.map(({ regions }) => regions)).toEqual([['amplicon1'], ['amplicon2']]);
    for (const { prefix, regions } of parts) {
      for (const suffix of TABLES) {
        const wanted = readTsv(`${study}.${suffix}`).filter(({ region }) => regions.includes(region));
        expect(readTsv(`${prefix}.${suffix}`)).toMatchObject(wanted);
      }
    }
  });
  expect(readdirSync(dirname(out))).toEqual([]);
});
