import { expect, test } from 'vitest';
import { formatNumber } from '../../src/output/format-number.js';
import { TableReader } from '../../src/output/read-table.js';
import { Table } from '../../src/output/table.js';
import { createRandom } from '../../src/simulate/random.js';
import { newFile } from '../support/workspace.js';

test('numbers are written as toPrecision(6) rounds them', () => {
  const random = createRandom(1);
  const values = [1, -0.25, 0.1, 1e-6, 1e-7, 0.9999995, 0.09999996, 3 / 256, 0.1234565, 1234567.8, 5e-324];
  for (let index = 0; index < 20_000; index++)
    values.push(random() * 10 ** (1 - Math.floor(9 * random())), index / 4096);
  expect(values.map(formatNumber)).toEqual(values.map((value) => String(Number(value.toPrecision(6)))));
  expect([NaN, -0].map(formatNumber)).toEqual(['NA', '0']);
});

test('rows come back as they were written, whatever columns a later release adds', async () => {
  const types = ['name', 'text', 'pattern', 'integer', 'number', 'likelihood', 'boolean'];
  const table = new Table('t.tsv', 'row', Object.fromEntries(types.map((type) => [type, [type, '']])));
  const rows = [
    {
      name: '=a\t"b"',
      text: '+1',
      pattern: '0-1',
      integer: 12345678,
      number: 1.5e-9,
      likelihood: -123456.789,
      boolean: false,
    },
    { name: 'NA', text: undefined, pattern: '0', integer: NaN, number: NaN, likelihood: NaN, boolean: undefined },
  ];
  const text = table.header + table.formatAll(rows);
  expect(text).toContain(
    '"\'=a\t""b"""\t\'+1\tm0-1\t12345678\t1.5e-9\t-123456.7890\tFALSE\nNA\tNA\tm0\tNA\tNA\tNA\tNA\n',
  );
  expect(
    await new TableReader(newFile('a.t.tsv', text.replace(/^(?=.)/gm, 'new\t')).slice(0, -6), table).all(),
  ).toEqual(rows);
});
