import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { estimate, extract, merge, run, study } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { inputs, read, times } from '../support/read-builder.js';
import { newFile } from '../support/workspace.js';

const both = ['bedgraph', 'cov'];
const linesOf = (path) => readFileSync(path, 'utf8').trimEnd().split('\n');
/** With ε at 0.2, 60% that read as methylated are a true half, and 20% are none. */
const reads = times(200, (at) => read({ pattern: `1${Number(at < 120)}${Number(at % 5 === 0)}1` }));
const options = { epsilon: 0.2, eta: 0, molecules: 40, primerLength: 0 };

test("levels are corrected, and Bismark's counts are molecules at 1-based positions", async () => {
  const out = newPrefix();
  await run({ ...inputs(reads), ...options, out, export: both });
  expect(linesOf(`${out}.cov`).slice(0, 2)).toEqual(['chr1\t111\t111\t100\t40\t0', 'chr1\t131\t131\t50\t20\t20']);
  const [track, ...rows] = linesOf(`${out}.bedgraph`).map((line) => line.split('\t'));
  expect(track[0]).toMatch(/^track type=bedGraph name="reads"/);
  expect(rows.map(([chrom, start, end, level]) => [chrom, +start, +end, Math.round(level)])).toEqual([
    ['chr1', 110, 112, 100],
    ['chr1', 130, 132, 50],
    ['chr1', 150, 152, 0],
    ['chr1', 170, 172, 100],
  ]);
  await run({ ...inputs(reads), ...options, out });
  expect(existsSync(`${out}.cov`)).toBe(false);
});

test('a CpG of several regions is written once, in order, however the results were made', async () => {
  const files = { ...inputs(reads, { bed: 'chr1\t120\t200\tb\nchr1\t100\t160\ta\n' }), assign: 'overlap', ...options };
  const [whole, from, shard, merged, cohort] = times(5, () => newPrefix());
  await run({ ...files, out: whole, export: ['cov'] });
  expect(linesOf(`${whole}.cov`).map((line) => line.split('\t')[1])).toEqual(['111', '131', '151', '171']);
  await extract({ ...files, out: from });
  await estimate({ from, out: shard, shard: { index: 1, count: 1 } });
  await merge({ from: [shard], out: merged, export: ['cov'] });
  const { bam, ...shared } = files;
  await study({ ...shared, input: newFile('s.csv', `sample,bam\ns,${bam}\n`), out: cohort, export: ['cov'] });
  for (const path of [`${merged}.cov`, `${cohort}.samples/s.cov`])
    expect(linesOf(path)).toEqual(linesOf(`${whole}.cov`));
});

test('files without rows are warned of, until the sample is estimated again', async () => {
  const [out, full] = [newPrefix(), newPrefix()];
  const codesOf = ({ record }) => record.messages.map(({ code }) => code);
  const files = { ...inputs(reads), ...options, export: both };
  expect(codesOf(await run({ ...files, out, minFragments: 201 }))).toContain('export_empty');
  expect(codesOf(await estimate({ from: out, out }))).not.toContain('export_empty');
  expect(codesOf(await run({ ...files, out: full }))).not.toContain('export_empty');
});

test('an unknown format, and a count table, are refused', async () => {
  await expect(run({ ...inputs(reads), out: newPrefix(), export: ['wig'] })).rejects.toThrow(/--export.*bedgraph.*cov/);
  const counts = newFile('c.tsv', 'pattern\tcount\nm01\t50\n');
  await expect(estimate({ counts, epsilon: 0, eta: 0, out: newPrefix(), export: both })).rejects.toThrow(
    /no positions/,
  );
});
