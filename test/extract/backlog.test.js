import { expect, test } from 'vitest';
import { extract } from '../../src/index.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { readTsv } from '../support/workspace.js';

// The fragment table is in the order of the file, so with it no read waits.
test.each([
  ['to the end', 6],
  ['until there are too many', 36],
])('the reads of a wide panel that wait %s are counted as if they had not', async (_, fragments) => {
  const { files } = await simulatedPanel({ amplicons: 2001, fragments, sites: 3, patterns: 3 });
  const [waited, direct] = [newPrefix(), newPrefix()];
  const { record } = await extract({ ...files, out: waited, threads: 2 });
  const { record: expected } = await extract({ ...files, out: direct, threads: 1, fragments: true });
  expect(record.reads.used).toBeGreaterThan(0.99 * 2 * 2001 * fragments);
  for (const part of ['reads', 'conversion', 'm_bias']) expect(record[part]).toEqual(expected[part]);
  for (const table of ['regions', 'sites', 'counts'])
    expect(readTsv(`${waited}.${table}.tsv`)).toEqual(readTsv(`${direct}.${table}.tsv`));
});
