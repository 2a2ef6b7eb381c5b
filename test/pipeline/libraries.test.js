import { beforeAll, describe, expect, test } from 'vitest';
import * as epiresolve from '../../src/index.js';
import { simulateCounts } from '../../src/simulate/counts.js';
import { independentSites } from '../support/count-tables.js';
import { rowsOf, runLibrary } from '../support/libraries.js';
import { newPrefix } from '../support/panel.js';
import { REFERENCE, inputs, read, times } from '../support/read-builder.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';
import { newFile, tablesOf } from '../support/workspace.js';

const { estimate, extract, merge, run } = epiresolve;
const quietly = { threads: 1, report: false };

describe('a laboratory-like library', () => {
  const out = newPrefix();
  const library = {
    lab: true,
    amplicons: 10,
    fragments: 3000,
    templates: 1000,
    sites: 12,
    epsilon: 0.005,
    eta: 0.0007,
  };
  let result;
  beforeAll(async () => (result = await runLibrary(epiresolve, out, library, { threads: 1 })));

  test('gives its true patterns and rates', () => {
    expect(result.falseInRegion).toBeLessThanOrEqual(0.15);
    expect(result.found).toBeGreaterThanOrEqual(0.98);
    expect(result.coverage).toBeGreaterThanOrEqual(0.9);
    expect(Math.abs(result.medianOf('loss') / 0.015 - 1)).toBeLessThan(0.25);
    expect(Math.abs(result.medianOf('chimeras') / 0.04 - 1)).toBeLessThan(0.35);
    expect(result.regions.map((row) => [row.resolution, row.molecules_source])).toEqual(
      times(10, () => [['patterns', 'sample']]),
    );
  });

  test('gives the same estimate, but many false patterns, under the independent model', async () => {
    const other = newPrefix();
    await estimate({ from: out, out: other, model: 'independent', ...quietly });
    const patterns = rowsOf(`${other}.patterns.tsv`);
    const estimates = (rows) => rows.map((row) => row.estimated).filter(Boolean);
    expect(estimates(patterns)).toEqual(estimates(result.patterns));
    expect(patterns.filter((row) => row.supported === 'TRUE').length).toBeGreaterThan(2 * 60);
  });

  test.each([{}, { loss: 0.01, molecules: 200, chimeras: 0.05 }])(
    'gives the same tables in steps, shards and threads with %j',
    async (given) => {
      const [whole, counted, joined] = times(3, () => newPrefix());
      const { record } = await run({ ...result.files, ...given, out: whole, threads: 2, report: false });
      await extract({ ...result.files, out: counted, threads: 1 });
      const shards = times(3, () => newPrefix());
      for (const [at, shard] of shards.entries())
        await estimate({ from: counted, ...given, out: shard, shard: { index: at + 1, count: 3 }, ...quietly });
      const merged = await merge({ from: shards, out: joined, report: false });
      expect(tablesOf(joined)).toEqual(tablesOf(whole));
      expect([merged.record.warnings, merged.record.notices]).toEqual([record.warnings, record.notices]);
      expect(record.warnings.some((text) => /few molecules.*More sequencing will not help/.test(text))).toBe(
        'molecules' in given,
      );
    },
  );
});

test('a thin region borrows the loss of its sample, to which a diffuse region adds nothing', async () => {
  const rates = { epsilon: 0.005, eta: 0.001 };
  const region = (name, level, fragments, seed) =>
    simulateCounts(independentSites(Array(10).fill(level)), { fragments, ...rates, seed }).map(
      ({ pattern, count }) => `${name}\tm${pattern}\t${count}\n`,
    );
  const lines = [
    region('deep', 0.97, 3000, 1),
    region('diffuse1', 0.8, 3000, 2),
    region('diffuse2', 0.8, 3000, 3),
    region('thin', 1, 12, 4),
  ];
  const counts = newFile('counts.tsv', `region\tpattern\tcount\n${lines.flat().join('')}`);
  const { regions, record } = await estimate({ counts, ...rates, out: newPrefix(), ...quietly });
  expect(regions.map((row) => [row.resolution, row.loss_source, row.molecules, row.epsilon_spread])).toEqual([
    ['patterns', 'region', NaN, NaN],
    ['diffuse', 'unknown', NaN, NaN],
    ['diffuse', 'unknown', NaN, NaN],
    ['patterns', 'sample', NaN, NaN],
  ]);
  // 120 calls without a loss, against the sample's 0.03 with the weight of 267.
  expect(regions[3].loss).toBeCloseTo((0.03 * 267) / 387, 2);
  expect(record.notices).toContainEqual(expect.stringMatching(/molecules is unknown/));
});

describe('a methylated control', () => {
  const contigs = { chr1: REFERENCE, pUC19: REFERENCE };
  const sample = times(200, (index) =>
    read({ pattern: index < 32 ? '1111'.replace(/./g, (_, site) => Number(site !== index % 4)) : '1111' }),
  );
  const withControl = (control, options) =>
    run({
      ...inputs([...sample, ...control], { contigs }),
      methylatedControl: ['pUC19'],
      eta: 0,
      out: newPrefix(),
      report: false,
      ...options,
    });

  test('gives the loss, which corrects the levels', async () => {
    const control = times(100, (index) => read({ contig: 1, pattern: index < 16 ? '1011' : '1111' }));
    const { regions, record } = await withControl(control);
    expect(regions[0]).toMatchObject({
      loss: 0.04,
      loss_source: 'control',
      methylation_observed: expect.closeTo(0.96, 9),
      methylation: expect.closeTo(1, 2),
    });
    expect(record.reads.control).toBe(100);
  });

  test.each([
    [[], /fewer than 100 CpG calls/],
    [times(100, () => read({ contig: 1, pattern: '0000' })), /unmethylated at most of its CpG calls/],
  ])('is not used where it cannot be right (%#)', async (control, warning) => {
    const { regions, record } = await withControl(control);
    expect(regions[0]).toMatchObject({ loss_source: 'region', methylation: expect.closeTo(0.96, 3) });
    expect(record.warnings).toContainEqual(expect.stringMatching(warning));
  });

  test('cannot be the unmethylated one too', async () => {
    await expect(withControl([], { control: ['pUC19'] })).rejects.toThrow(/pUC19 cannot be both/);
  });
});

describeWithSharedData('real libraries', () => {
  async function ran(files, options) {
    const out = newPrefix();
    const outcome = await run({ ...files, out, ...quietly, ...options });
    return { ...outcome, supported: rowsOf(`${out}.patterns.tsv`).filter((row) => row.supported === 'TRUE') };
  }
  const real = (name) => ({
    bam: sharedData('real', `${name}.bam`),
    reference: sharedData('real', `${name}.fa`),
    regions: sharedData('real', `${name}.bed`),
  });

  test.each(['ctcf_decoy', 'teto_decoy'])('%s has one pattern', async (name) => {
    expect((await ran(real(name))).supported.map(({ pattern }) => pattern)).toEqual([expect.stringMatching(/^m0+$/)]);
  });

  test('ctcf is told which contexts to ignore, and then keeps its fragments, of few molecules', async () => {
    expect((await ran(real('ctcf'))).record.warnings).toContainEqual(
      expect.stringContaining('--ignore-context GC,CC.'),
    );
    const [{ fragments, molecules, methylation }] = (await ran(real('ctcf'), { ignoreContext: ['GC', 'CC'] })).regions;
    expect(fragments).toBeGreaterThan(0.95 * 20_504);
    expect([molecules > 80, molecules < 300, methylation]).toEqual([true, true, expect.closeTo(0.39, 1.7)]);
  });

  test('a mix of unmethylated and methylated DNA has those two patterns', async () => {
    const [bam, reference, bed] = ['amplicon010meth.bam', 'chr17.fa.gz', 'amplicon.bed'].map((name) =>
      sharedData('brca1', name),
    );
    const { regions, supported } = await ran({ bam, reference, regions: bed });
    expect(supported.filter(({ pattern }) => !/^m(0+|1+)$/.test(pattern))).toEqual([]);
    expect(supported.length).toBeGreaterThanOrEqual(7);
    // Two of 156 fragments are plainly discordant; 7 of 61 are methylated, and all of those are partial.
    expect(regions[0].pdr).toBeGreaterThan(2 / 156);
    expect(regions[1].mhl).toBeCloseTo(0.077, 1.5);
  });
});
