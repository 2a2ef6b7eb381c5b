import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { estimate, extract, merge, run } from '../../src/index.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { REFERENCE, inputs, read, times, withCpGs } from '../support/read-builder.js';
import { newFile, readJson, readTsv, tablesOf } from '../support/workspace.js';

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
  expect(record.warnings).toEqual([
    expect.stringMatching(/different values of epsilon/),
    expect.stringMatching(/Far worse .*: =b.*merge without it, or empty its group/),
    expect.stringMatching(/^In 2 of 2 samples, as in a: run has no option/),
  ]);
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
  expect(record.warnings).toEqual([
    expect.stringMatching(/^In empty: .* holds no reads/),
    expect.stringMatching(/^In 2 of 3 samples, as in a: Many bases fail/),
    expect.stringMatching(/sites in the pattern of amp differ/),
    expect.stringMatching(/Far worse .*: empty/),
  ]);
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

test('joined shards have the messages of a whole run, also inside a cohort', async () => {
  // No fragment links the two ends of either region, and the repeated name gives a notice.
  const halves = (start) =>
    times(40, (index) =>
      read({ start: start + (index % 2) * 60, length: 40, reference, sites, pattern: index % 4 < 2 ? '11111111' : '' }),
    );
  const sites = [110, 130, 170, 190, 310, 330, 370, 390];
  const reference = withCpGs(REFERENCE.replaceAll('CG', 'CA'), sites);
  const files = inputs([halves(100), halves(300)], {
    contigs: { chr1: reference },
    bed: 'chr1 100 200 a\nchr1 300 400 a\n',
  });
  const [whole, from, joined, cohort, other] = times(5, () => newPrefix());
  const options = { ...files, epsilon: 0.001, eta: 0.001 };
  const { warnings, notices } = (await run({ ...options, sample: 'NA', out: whole })).record;
  expect(warnings).toContainEqual(expect.stringMatching(/share a molecule in a, a_2\./));
  await extract({ ...options, sample: 'NA', out: from });
  await run({ ...options, out: other });
  const shards = await shardsOf(from, 2);
  await merge({ from: shards, out: joined });
  expect({ ...readJson(`${joined}.run.json`), command: 'run' }).toEqual(readJson(`${whole}.run.json`));
  expect((await merge({ from: [...shards, other], out: cohort })).record.samples[0]).toMatchObject({
    warnings,
    notices,
  });
});

test('samples that differ are told why', async () => {
  const reads = times(20, () => read());
  const a = await sampleOf('a', reads);
  const mergedWith = async (options) => merge({ from: [a, await sampleOf('b', reads, options)], out: newPrefix() });
  const { warnings } = (await mergedWith({ excludeSites: newFile('snps.bed', 'chr1\t130\t131\n') })).record;
  expect(warnings).toEqual([
    expect.stringMatching(/different values of exclude_sites/),
    expect.stringMatching(/b excluded some.*the same --exclude-sites/),
  ]);
  expect(warnings.join()).not.toMatch(/min-site-coverage/);
  expect((await mergedWith({ bed: 'chr1 100 200 amp 0 + 105 190' })).record.warnings).toEqual([
    expect.stringMatching(/primers of amp differ/),
    expect.stringMatching(/^In b: run has no option "bed"/),
  ]);
  await expect(mergedWith({ primerLength: 15 })).rejects.toThrow(/--primer-length differs \(15,15 and 0,0\)/);
  await expect(mergedWith({ bed: 'chr1 100 200 amp 0 + 120 190' })).rejects.toThrow(
    /differ in "amp", so their primers/,
  );
  await expect(mergedWith({ bed: 'chr1 101 200 amp' })).rejects.toThrow(/differ in name or place \("amp"\)/);
});

test.each([
  ['a variant', { pattern: '1111', edits: { 111: 'A' } }],
  ['selective calls', { pattern: '1111', start: 111, length: 89 }],
])('a site that one sample loses to %s is to be excluded in all', async (_, allele) => {
  const sound = () => read({ pattern: '0000' });
  const from = [
    await sampleOf('a', times(20, sound)),
    await sampleOf(
      'b',
      times(20, () => [sound(), read(allele)]),
    ),
  ];
  const { warnings } = (await merge({ from, out: newPrefix() })).record;
  expect(warnings).toContainEqual(expect.stringMatching(/chr1:110 .* --exclude-sites for all samples/));
  expect(warnings.join()).not.toMatch(/min-site-coverage/);
});

test('a folder, or a glob that matches too much, is named as the cause', async () => {
  const reads = times(20, () => read());
  const [a, b, cohort, joined] = [await sampleOf('a', reads), await sampleOf('b', reads), newPrefix(), newPrefix()];
  const shards = await shardsOf(a, 2);
  await merge({ from: [a, b], out: cohort });
  await merge({ from: shards, out: joined });
  const cases = [
    [[dirname(a)], cohort, /is a folder. Give the results in it, as in: merge .*\*.run.json/],
    [[`${a}.counts.tsv`, `${a}.report.html`], cohort, /report.html is neither .* End a glob with \*.run.json/],
    [[`${a}.counts.tsv`, `${a}.sites.tsv`], cohort, /is given more than once/],
    [[`${dirname(a)}/*.run.json`], cohort, /only where the shell expands it/],
    [[a, b, `${cohort}.run.json`], cohort, /this merge's own output/],
    [[joined, ...shards], joined, /this merge's own output/],
  ];
  for (const [from, out, message] of cases) await expect(merge({ from, out })).rejects.toThrow(message);
});
