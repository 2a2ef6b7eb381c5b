import { expect, test } from 'vitest';
import { estimate, extract, run } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { extracted, inputs, pair, read, times } from '../support/read-builder.js';
import { readTsv, tablesOf } from '../support/workspace.js';

const pattern = '1111';
const failing = (count, fields) =>
  times(100, (index) => read({ pattern, ...fields, qualityAt: index < count ? { 130: 12, 131: 12 } : {} }));

test.each(['top', 'bottom'])('a site at which many %s-strand bases fail the filter is named', async (strand) => {
  const { region, warnings } = await extracted(failing(46, { strand, cigar: '3S20M2I80M' }));
  expect(region.sites.map(({ lowQuality }) => lowQuality)).toEqual([0, 46, 0, 0]);
  expect(warnings).toEqual([expect.stringMatching(/fail the quality filter at chr1:130 in amp \(46%\);/)]);
});

test('a few failures, and masked bases, give no warning', async () => {
  expect((await extracted(failing(29))).warnings).toEqual([]);
  expect((await extracted(failing(46), { ignoreR1: [35, 0] })).warnings).toEqual([]);
});

test('nor does a site that a variant leaves with no calls', async () => {
  expect((await extracted(failing(10, { edits: { 131: 'A' } }))).warnings).toEqual([
    expect.stringMatching(/^A variant/),
  ]);
});

test('a fragment counts once, and not at all where its mate calls the site', async () => {
  const poor = { qualityAt: { 150: 2 } };
  const { region } = await extracted([pair({ pattern, ...poor }), times(9, () => pair({ pattern, right: poor }))]);
  expect(region.sites[2]).toMatchObject({ lowQuality: 1, methylated: 9 });
});

test('the warning and the columns survive extract and then estimate', async () => {
  const [files, whole, counted, later] = [inputs(failing(46)), newPrefix(), newPrefix(), newPrefix()];
  await run({ ...files, out: whole, report: false });
  await extract({ ...files, out: counted });
  const { record, regions } = await estimate({ from: counted, out: later, threads: 1, report: false });
  expect(record.warnings).toContainEqual(expect.stringMatching(/quality filter at chr1:130/));
  expect(regions[0].low_quality_sites).toBe(1);
  expect(readTsv(`${later}.sites.tsv`).map((row) => row.low_quality)).toEqual([0, 46, 0, 0]);
  expect(tablesOf(later)).toEqual(tablesOf(whole));
});
