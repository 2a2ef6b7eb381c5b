import { readFileSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import {
  TABLES,
  describeWithSamtools,
  epiresolve,
  newFile,
  parseTsv,
  readTsv,
  samtools,
  tablesOf,
} from '../support/workspace.js';

let panel;
let single;

function runWith(flags, stderr = '') {
  const out = newPrefix();
  expect(epiresolve('run', { ...panel.files, out, quiet: true, ...flags })).toMatchObject({ status: 0, stderr });
  return out;
}

beforeAll(async () => {
  panel = await simulatedPanel({ amplicons: 30, fragments: 2500, eta: 0.02 });
  // Each worker needs a megabyte of its own before it is started.
  expect(statSync(panel.files.bam).size).toBeGreaterThan(3 * 2 ** 20);
  single = runWith({ threads: 1, fragments: true });
});

test('the rates and the true patterns are recovered', () => {
  const regions = readTsv(`${single}.regions.tsv`);
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  expect(mean(regions.map(({ epsilon }) => epsilon))).toBeCloseTo(0.01, 3);
  const rows = new Map(readTsv(`${single}.patterns.tsv`).map((row) => [row.region + row.pattern, row]));
  const errors = (column) =>
    readTsv(panel.truth).map(({ region, pattern, frequency }) => rows.get(region + pattern)[column] / frequency);
  expect(mean(errors('observed'))).toBeLessThan(0.9);
  expect(mean(errors('denoised'))).toBeCloseTo(1, 1);
});

test('every file is the same with more threads', () => {
  const out = runWith({ threads: 3, fragments: true });
  for (const suffix of [...TABLES, 'run.json', 'fragments.tsv.gz']) {
    expect(readFileSync(`${out}.${suffix}`).equals(readFileSync(`${single}.${suffix}`)), suffix).toBe(true);
  }
  expect(tablesOf(runWith({ threads: 2 }))).toEqual(tablesOf(single));
});

test('the fragment table adds up to the counts', () => {
  const sums = new Map();
  const fragments = parseTsv(gunzipSync(readFileSync(`${single}.fragments.tsv.gz`)).toString());
  expect(fragments[0]).toMatchObject({ sample: 's', name: 'pair1', region: 'amplicon1', strand: 'top' });
  for (const { region, pattern, unconverted } of fragments) {
    if (unconverted === 'FALSE') sums.set(region + pattern, (sums.get(region + pattern) ?? 0) + 1);
  }
  expect(sums).toEqual(
    new Map(readTsv(`${single}.counts.tsv`).map(({ region, pattern, count }) => [region + pattern, count])),
  );
});

describeWithSamtools('a sorted file', () => {
  test('gives the same tables through its index, where regions close early, also for a few of its regions', () => {
    const bam = newFile('sorted.bam', samtools('sort', panel.files.bam));
    samtools('index', bam);
    expect(tablesOf(runWith({ bam, threads: 3 }))).toEqual(tablesOf(single));
    const lines = readFileSync(panel.files.regions, 'utf8').split('\n');
    const few = { regions: newFile('few.bed', `${lines[29]}\n${lines[1]}\n`), threads: 1 };
    const warning = expect.stringMatching(/^Warning: 140,000 of 150,000 reads .* off_target/);
    expect(tablesOf(runWith({ bam, ...few }, warning))).toEqual(tablesOf(runWith(few, warning)));
  });
});
