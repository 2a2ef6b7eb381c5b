import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { estimate, extract, merge, run } from '../../src/index.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { inputs, read, times } from '../support/read-builder.js';
import { readJson, readTsv, tablesOf } from '../support/workspace.js';

const threads = 1;

async function sampleOf(sample, reads, options = {}) {
  const out = newPrefix();
  await run({ ...inputs(reads, options), sample, out, epsilon: 0, eta: 0, ...options });
  return out;
}

async function shardsOf(from, count, options = {}) {
  const prefixes = times(count, () => newPrefix());
  for (const [index, out] of prefixes.entries())
    await estimate({ from, out, threads, shard: { index: index + 1, count }, ...options });
  return prefixes;
}

test.each([1, 2, 5])('%i shards of 3 regions, in any order, merge into the tables of a whole run', async (count) => {
  const { files } = await simulatedPanel();
  const [whole, from, out] = times(3, () => newPrefix());
  await run({ ...files, threads, out: whole });
  await extract({ ...files, threads, out: from });
  await merge({ from: (await shardsOf(from, count)).reverse(), out });
  expect(tablesOf(out)).toEqual(tablesOf(whole));
  expect(readJson(`${out}.epiresolve_mqc.json`)).toEqual(readJson(`${whole}.epiresolve_mqc.json`));
});

test('samples merge into long tables and matrices', async () => {
  const bed = 'chr1\t100\t200\tamp\nchr1\t300\t390\tbare\n';
  const a = await sampleOf(
    'a',
    times(20, (index) => read({ pattern: index < 5 ? '1111' : '0000' })),
    { bed },
  );
  const b = await sampleOf(
    '=b',
    times(4, () => read()),
    { bed, epsilon: 0.02 },
  );
  const out = newPrefix();
  const { record } = await merge({ from: [`${a}.run.json`, b], out });
  expect(tablesOf(out)).toEqual(tablesOf(a).map((text, index) => text + tablesOf(b)[index].replace(/.*\n/, '')));
  const matrix = (name) => readFileSync(`${out}.${name}.tsv`, 'utf8').replace("region\ta\t'=b\n", '');
  expect(['methylation', 'epsilon', 'depth'].map(matrix)).toEqual([
    'amp\t0.25\tNA\nbare\tNA\tNA\n',
    'amp\t0\t0.02\nbare\t0\t0.02\n',
    'amp\t20\t4\nbare\t0\t0\n',
  ]);
  expect(record.warnings).toEqual([expect.stringMatching(/different values of epsilon/)]);
});

test('patterns over different sites are never spelt alike', async () => {
  const lacking = (sample, site) =>
    sampleOf(
      sample,
      times(20, () => read({ pattern: '1111', qualityAt: { [site]: 0, 170: 0 } })),
    );
  const out = newPrefix();
  const { record } = await merge({
    from: [await lacking('a', 110), await lacking('b', 130), await sampleOf('empty', [])],
    out,
  });
  for (const table of ['patterns', 'counts'])
    expect(readTsv(`${out}.${table}.tsv`).map(({ pattern }) => pattern)).toEqual(['m.11', 'm1.1']);
  expect(record.warnings).toEqual([expect.stringMatching(/sites in the pattern of amp differ/)]);
});

test('what does not belong together is refused', async () => {
  const reads = times(20, () => read());
  const a = await sampleOf('a', reads);
  const counted = newPrefix();
  await extract({ ...inputs(reads), out: counted });
  const [first, second] = await shardsOf(a, 2);
  const cases = [
    [[a, await sampleOf('b', reads, { primerLength: 15 })], /different panels/],
    [[a, await sampleOf('a', reads)], /both hold the sample "a"/],
    [[first, second, a], /both hold the sample "a"/],
    [[second], /Shard 1\/2 of the sample "a" is missing/],
    [[first, (await shardsOf(a, 2, { alpha: 0.01 }))[1]], /shards of different runs/],
    [[first, (await shardsOf(await sampleOf('a', reads.slice(1)), 2))[1]], /shards of different runs/],
    [[a, counted], /holds only counts/],
  ];
  for (const [from, message] of cases) await expect(merge({ from, out: newPrefix() })).rejects.toThrow(message);
  await expect(merge({ from: [a], out: a })).rejects.toThrow(/would overwrite the input/);
});
