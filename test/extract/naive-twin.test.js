import { expect, test } from 'vitest';
import { naiveCounts } from '../support/naive-caller.js';
import { randomCase } from '../support/random-reads.js';
import { countsOf, extracted, times } from '../support/read-builder.js';

const SETTINGS = [
  { minMapq: 10 },
  { assign: 'overlap' },
  { primerLength: 7, minBaseQuality: 14 },
  { minBaseQuality: 0 },
];

/** Among a few reads, random gaps and errors now and then coincide as a variant's would. `found` goes with `regions`. */
function variantsIn(found, regions) {
  const sites = found.flatMap((region) => region.sites);
  expect(sites.filter(({ reason }) => reason === 'variant').length).toBeLessThan(0.05 * sites.length);
  return (region, site) =>
    found[regions.indexOf(region)].sites.find(({ position }) => position === site).reason === 'variant';
}

test.each(times(40, (seed) => seed))('random reads give the counts of a per-base caller (seed %i)', async (seed) => {
  const { reads, reference, regions, bed, contigs } = randomCase(seed, seed === 0 ? 6000 : 150);
  const settings = SETTINGS[seed % SETTINGS.length];
  const result = await extracted(reads, { bed, contigs, blockBytes: 97 + 1000 * seed, ...settings });
  const actual = result.regions.map((region) => ({
    counts: countsOf(region),
    unconverted: region.unconvertedFragments,
  }));
  expect(actual).toEqual(naiveCounts(reads, reference, regions, settings, variantsIn(result.regions, regions)));
  expect(result.reads.used).toBeGreaterThan(20);
  expect(result.reads.total).toBe(reads.length);
});

test('each window holds the counts of a region drawn around its CpGs', async () => {
  const { reads, reference, contigs } = randomCase(99);
  const converted = reads.filter(({ retained }) => !retained);
  const bed = 'chr1\t200\t700\tlong\n';
  const { regions } = await extracted(converted, { bed, contigs, assign: 'overlap', window: 4, maxRetention: 1 });
  const sites = [...reference.slice(200, 700).matchAll(/CG/g)].map(({ index }) => 200 + index);
  const windows = sites
    .slice(3)
    .map((last, index) => ({ name: `long_w${index + 1}`, start: sites[index], end: last + 2 }));
  expect(regions).toMatchObject(windows);
  const expected = naiveCounts(converted, reference, windows, { assign: 'overlap' }, variantsIn(regions, windows));
  expect(regions.map(countsOf)).toEqual(expected.map(({ counts }) => counts));
});
