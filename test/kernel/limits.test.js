import { expect, test } from 'vitest';
import { ChunkCaller } from '../../src/extract/chunk-caller.js';
import { buildPlanes, layOutSegments } from '../../src/extract/reference-planes.js';
import { EXTRACT_DEFAULTS } from '../../src/extract/settings.js';
import { encodeRecord } from '../../src/formats/alignments/encode.js';
import { Field } from '../../src/kernel/layout/compact-read.js';
import { REFERENCE, extracted, read, times } from '../support/read-builder.js';

test('masked bases call nothing at the largest positions either', () => {
  const span = { contig: 0, start: 2 ** 31 - 256, end: 2 ** 31 - 1 };
  const { segments, rows } = layOutSegments([span]);
  const planes = buildPlanes(segments, rows, [Buffer.alloc(255, 'T')]);
  const panel = {
    contigs: [{ name: 'chr1', length: span.end }],
    targets: [span],
    nearby: [span],
    snvs: [],
    segments,
    planes,
  };
  const bytes = encodeRecord({ ...read({ cigar: '50M60S' }), start: 2 ** 31 - 61, bases: 'T'.repeat(110) });
  const hasCalls = (masked) => {
    const settings = { ...EXTRACT_DEFAULTS, ignoreR1: [masked, 0] };
    const caller = new ChunkCaller({ panel, settings, lanes: 1 });
    const [words] = caller.call({ kind: 'records', bytes, place: 0, start: 0 }).reads;
    return words.subarray(Field.Calls).some(Boolean);
  };
  expect([49, 50, 70].map(hasCalls)).toEqual([true, false, false]);
});

test('reads that skip far between regions are all counted in both', async () => {
  const reference = REFERENCE + 'A'.repeat(499_600) + REFERENCE;
  const sites = [110, 130, 150, 170].flatMap((site) => [site, 500_000 + site]).sort((a, b) => a - b);
  const far = read({ reference, sites, cigar: '100M499900N100M', pattern: '11000011' });
  const { regions, reads } = await extracted(
    times(100, (index) => ({ ...far, name: `far${index}` })),
    { contigs: { chr1: reference }, bed: 'chr1\t100\t200\ta\nchr1\t500100\t500200\tb\n', assign: 'overlap' },
  );
  expect(regions.map(({ patterns }) => patterns)).toEqual(['1100', '0011'].map((pattern) => [{ pattern, count: 100 }]));
  expect(reads.used).toBe(100);
});
