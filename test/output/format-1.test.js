// The fixtures were written by release 0.1.0, and are never rewritten: every later release must open them whole.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { estimate, merge, report } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { ROOT, TABLES, readTsv } from '../support/workspace.js';

const stored = (name) => join(ROOT, 'test/fixtures/format-1', name);

function expectToHold(prefix, name, suffixes) {
  for (const suffix of suffixes)
    expect(readTsv(`${prefix}.${suffix}`)).toMatchObject(readTsv(`${stored(name)}.${suffix}`));
}

test('an extraction is estimated', async () => {
  const out = newPrefix();
  const { regions } = await estimate({ from: stored('counted'), out, threads: 1 });
  expectToHold(out, 'counted', ['counts.tsv']);
  const earlier = readTsv(`${stored('whole')}.regions.tsv`);
  expect(regions.map((row) => row.log_likelihood)).toEqual(earlier.map((row) => expect.closeTo(row.log_likelihood, 3)));
});

test('a sample and shards merge with every value kept', async () => {
  const out = newPrefix();
  await merge({ from: ['whole', 'shard1', 'shard2'].map(stored), out });
  expectToHold(out, 'cohort', [...TABLES, 'methylation.tsv', 'epsilon.tsv', 'depth.tsv']);
});

test.each(['whole', 'cohort'])('the report of %s is made', async (name) => {
  const out = newPrefix();
  await report({ from: stored(name), out });
  expect(readFileSync(`${out}.report.html`, 'utf8')).toMatch(
    new RegExp(`<title>[^<]*${name === 'whole' ? name : '2 samples'}`),
  );
});
