import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { extractCounts } from '../../src/index.js';
import { REFERENCE, extracted, fastaText, inputs, read, times } from '../support/read-builder.js';

function withReference(contigs, options = {}) {
  const files = inputs(
    times(5, () => read({ pattern: '1011' })),
    options,
  );
  writeFileSync(files.reference, fastaText(contigs));
  return extractCounts(files);
}

test.each([
  ['chr1', '1'],
  ['1', 'chr1'],
  ['chrM', 'MT'],
])('%s in the reads is matched to %s, with a notice', async (name, other) => {
  const { regions, notices } = await withReference(
    { [other]: REFERENCE },
    { contigs: { [name]: REFERENCE }, bed: `${other}\t100\t200\tamp` },
  );
  expect(regions[0]).toMatchObject({ chrom: other, patterns: [{ pattern: '1011', count: 5 }] });
  expect(notices).toEqual([
    expect.stringContaining(`${other} as ${name}`),
    expect.stringContaining(`${name} as ${other}`),
  ]);
});

test('an exact name wins over another spelling', async () => {
  const { regions } = await withReference({ 1: 'A'.repeat(400), chr1: REFERENCE });
  expect(regions[0].patterns).toEqual([{ pattern: '1011', count: 5 }]);
});

test.each([
  ['another length', { 1: `${REFERENCE}A` }, /chr1 has 400 bases .* but 1 has 401/],
  ['other contigs', { 'NC_000001.11': REFERENCE }, /"chr1" of .*reads.bam is not in .*ref.fa, which has NC_000001.11/],
  ['other bases', { chr1: `GGG${REFERENCE.slice(0, -3)}` }, /mismatch .*ref.fa.*another genome or build/],
])('a reference with %s is refused', async (_, contigs, message) => {
  await expect(withReference(contigs)).rejects.toThrow(message);
});

test.each([
  [
    'chr1\t100\t200\nchr9\t1\t5\n',
    {},
    /amplicons.bed, line 2: the contig "chr9" is not in .*reads.bam, which has chr1/,
  ],
  ['chr1\t100\t401\n', {}, /line 1: the region ends at 401, past the end of chr1/],
  ['chr1\t100\t200\n', { primerLength: 50 }, /line 1: the primers cover the whole region/],
  ['chr1\t100\t200\n', { control: ['lambda'] }, /--control: the contig "lambda"/],
])('the BED %j with %j is refused', async (bed, options, message) => {
  await expect(extracted([read()], { bed, ...options })).rejects.toThrow(message);
});

test('a region whose reference alone is wrong gets no numbers, and a warning', async () => {
  const reads = times(20, (index) => [read(), read(), read({ contig: 1, pattern: index % 2 ? '1111' : '' })]);
  const contigs = { chr1: REFERENCE, chr2: `GGG${REFERENCE.slice(0, -3)}` };
  const { regions, warnings } = await extracted(reads, { contigs, bed: 'chr1\t100\t200\nchr2\t100\t200\n' });
  expect(regions.map(({ status }) => status)).toEqual(['ok', 'no_reads']);
  expect(warnings).toEqual([expect.stringMatching(/20 of 60 .*reference_mismatch.*--reference/)]);
});

test('a region with too many sites for one pattern is refused, and runs in windows', async () => {
  const options = { contigs: { chr1: 'CGA'.repeat(1001) }, bed: 'chr1\t0\t3003\tisland\n' };
  await expect(extracted([], options)).rejects.toThrow(/island has 1,001 CpG sites.*--window/);
  expect((await extracted([], { ...options, assign: 'overlap', window: 4 })).regions).toHaveLength(998);
});
