// The small inputs in ../shared/data/cases, against the right values that its README gives.
import { expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';
import { readTsv } from '../support/workspace.js';

async function outcomeOf(name, options = {}) {
  const [bam, reference, regions] = ['in.bam', 'ref.fa', 'r.bed'].map((file) => sharedData('cases', name, file));
  const out = newPrefix();
  const { record, regions: rows } = await run({ bam, reference, regions, out, threads: 1, report: false, ...options });
  const patterns = readTsv(`${out}.patterns.tsv`);
  return {
    ...rows[0],
    warnings: record.warnings.join('\n'),
    supported: patterns.filter((row) => row.supported === 'TRUE').map(({ pattern }) => pattern),
    full: patterns.find(({ pattern }) => pattern === 'm111111'),
  };
}

describeWithSharedData('cases with known answers', () => {
  test.each([
    ['umi_mi_per_lane', 'MI', 600],
    ['umi_after_index', 'name', 300],
    ['umi_halves_underscore', 'name', 800],
    ['umi_before_sra_comment', 'name', 90],
    ['umi_group_tags', 'UG', 100],
  ])('%s with --umi %s has %i molecules', async (name, umi, molecules) => {
    expect((await outcomeOf(name, { umi })).molecules).toBe(molecules);
  });

  test('umi_indels has about 60', async () => {
    expect(Math.abs((await outcomeOf('umi_indels', { umi: 'RX' })).molecules - 60)).toBeLessThan(4);
  });

  test('umi_fixed_set is crowded, and keeps its pattern of 0.096', async () => {
    const { full, warnings } = await outcomeOf('umi_fixed_set', { umi: 'RX' });
    expect([full.estimated_low < 0.096, full.estimated_high > 0.096]).toEqual([true, true]);
    expect(warnings).toContain('crowded');
  });

  const unprimed = { assign: 'overlap', primerLength: 0 };

  test('rrbs_fill_in names its mask, and then has one pattern', async () => {
    expect((await outcomeOf('rrbs_fill_in', unprimed)).warnings).toContain('--ignore-r2 2,0');
    expect((await outcomeOf('rrbs_fill_in', { ...unprimed, ignoreR2: [2, 0] })).supported).toEqual(['m111111']);
  });

  test('jagged_ends falls towards its ends, and supports no pieced pattern', async () => {
    const { warnings, supported } = await outcomeOf('jagged_ends', unprimed);
    expect(warnings).toMatch(/falls.*towards/);
    expect(supported).not.toContain('m110011');
  });

  test('poly_g_tail has one pattern', async () => {
    expect((await outcomeOf('poly_g_tail')).supported).toEqual(['m000000']);
  });

  test('qc_fail_40 is half methylated with its failed reads', async () => {
    const { fragments, methylation } = await outcomeOf('qc_fail_40', { keepQcFailed: true });
    expect([fragments, methylation.toFixed(1)]).toEqual([200, '0.5']);
  });
});
