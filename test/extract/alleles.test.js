import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { countFragments } from '../../src/base/pattern-counts.js';
import { REFERENCE, SITES, extracted, pair, read, times } from '../support/read-builder.js';
import { newFile } from '../support/workspace.js';

const HEADER = '##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO';
const record = (position, alt, ...more) =>
  ['chr1', position + 1, '.', REFERENCE[position], alt, '.', '.', '.', ...more].join('\t');
const vcf = (records, samples = []) =>
  newFile(
    'v.vcf',
    [HEADER + (samples.length > 0 ? ['', 'FORMAT', ...samples].join('\t') : ''), ...records, ''].join('\n'),
  );
const at = (base) => REFERENCE.indexOf(base, 112);
const converted = (base, strand) => (strand === 'top' ? base.replace('C', 'T') : base.replace('G', 'A'));

/** 30 unmethylated reads of the reference, and 20 methylated ones of the other allele. */
const heterozygote = (position, alt, strand = 'top') => [
  ...times(30, () => read({ strand })),
  ...times(20, () => read({ strand, pattern: '1111', edits: { [position]: converted(alt, strand) } })),
];
const variantsOf = async (reads, variants, options) =>
  (await extracted(reads, { variants, ...options })).region.variants;

describe.each([
  ['top', ['CT', 'TC']],
  ['bottom', ['GA', 'AG']],
])('on the %s strand', (strand, hidden) => {
  const changes = [...'ACGT'].flatMap((ref) => [...'ACGT'.replace(ref, '')].map((alt) => ref + alt));
  test.each(changes)('%s is read unless conversion hides it', async ([ref, alt]) => {
    const [{ status, patterns }] = await variantsOf(heterozygote(at(ref), alt, strand), vcf([record(at(ref), alt)]));
    if (hidden.includes(ref + alt)) expect([status, patterns]).toEqual(['unreadable', [[], []]]);
    else
      expect([status, patterns]).toEqual(['ok', [[{ pattern: '0000', count: 30 }], [{ pattern: '1111', count: 20 }]]]);
  });
});

test('a base of low quality, a third base, and mates that disagree show no allele', async () => {
  const position = REFERENCE.indexOf('A', 142);
  const reads = [
    read({ qualityAt: { [position]: 5 } }),
    read({ edits: { [position]: 'G' } }),
    ...pair({ left: { edits: { [position]: 'T' } } }),
    ...pair(),
  ];
  const [{ patterns }] = await variantsOf(reads, vcf([record(position, 'T')]));
  expect(patterns.map(countFragments)).toEqual([1, 0]);
});

test('a UMI family has the allele of its majority', async () => {
  const reads = ['T', 'T', 'A'].map((base, index) => read({ name: `r${index}:ACGTACGT`, edits: { [at('A')]: base } }));
  const [{ patterns }] = await variantsOf(reads, vcf([record(at('A'), 'T')]), { umi: 'name' });
  expect(patterns.map(countFragments)).toEqual([0, 1]);
});

test('each variant that is not compared says why', async () => {
  const reads = heterozygote(at('A'), 'T');
  const inPrimer = REFERENCE.indexOf('A', 100);
  const variants = vcf([
    record(5, 'G'),
    record(inPrimer, 'T'),
    record(at('G'), 'T'),
    record(at('A'), 'T,G'),
    record(at('T'), 'TAA'),
  ]);
  const found = await variantsOf(reads, variants, { primerLength: 5 });
  expect(Object.fromEntries(found.map(({ position, alt, status }) => [position + alt, status]))).toEqual({
    [`${inPrimer}T`]: 'in_primer',
    [`${at('G')}T`]: 'not_heterozygous',
    [`${at('A')}T`]: 'ok',
    [`${at('A')}G`]: 'multiallelic',
  });
  expect((await variantsOf(reads.slice(22, 36), vcf([record(at('A'), 'T')])))[0].status).toBe('low_coverage');
});

test.each([
  ['0|2:30', ['ok', 'homozygous']],
  ['2/2', ['homozygous', 'homozygous']],
  ['1/2', ['multiallelic', 'multiallelic']],
  ['./.', ['not_heterozygous', 'multiallelic']],
])("the sample's genotype %s is used", async (genotype, statuses) => {
  const variants = vcf([record(at('A'), 'G,T', 'GT:DP', '0/0', genotype)], ['other', 'reads']);
  expect((await variantsOf(heterozygote(at('A'), 'T'), variants)).map(({ status }) => status)).toEqual(statuses);
});

test("another sample's genotype is not used, and that is said", async () => {
  const { region, notices } = await extracted(heterozygote(at('A'), 'T'), {
    variants: vcf([record(at('A'), 'T', 'GT', '0/0')], ['other']),
  });
  expect([region.variants[0].status, notices]).toEqual(['ok', [expect.stringContaining('none for reads')]]);
});

test('a gzipped VCF with Windows line ends and other contigs is read', async () => {
  const others = times(40_000, (index) => `2\t${index + 1}\t.\tA\tC\t.\t.\tpadding=${index}`);
  const variants = newFile(
    'v.vcf.gz',
    gzipSync([HEADER, ...others, record(at('A'), 't').replace('chr1', '1')].join('\r\n')),
  );
  expect(await variantsOf(heterozygote(at('A'), 'T'), variants)).toMatchObject([{ alt: 'T', status: 'ok' }]);
});

test.each([
  [
    `${HEADER}\nchr1\t${at('A') + 1}\t.\tG\tT\t.\t.\t.\n`,
    /v\.vcf, line 3: REF is "G" at chr1:\d+, but the reference has "A".*genome build/,
  ],
  [`##contig=<ID=chr1,length=999>\n${HEADER}\n`, /chr1 has 999 bases in .*v\.vcf/],
  [`${HEADER}\nscaffold\t5\t.\tG\tT\t.\t.\t.\n`, /line 3: the contig "scaffold"/],
  ['chr1\t5\t6\n', /line 1: .*not a VCF/],
  [`${HEADER}\nchr1 5 . G T\n`, /line 3: .*tabs/],
])('a wrong VCF is refused by name (%#)', async (text, message) => {
  await expect(variantsOf([read()], newFile('v.vcf', text))).rejects.toThrow(message);
});

test('a listed variant takes its CpG out of the pattern, unless the reads or the genotype show it absent', async () => {
  const records = [
    record(SITES[0], 'T', 'GT', '0/1'),
    record(SITES[1], 'T', 'GT', '0/0'),
    record(SITES[2] + 1, 'A', 'GT', '.'),
  ];
  const { region } = await extracted(
    times(40, () => read({ pattern: '1111' })),
    { variants: vcf(records, ['reads']) },
  );
  expect(region.sites.map(({ reason }) => reason)).toEqual(['variant', undefined, undefined, undefined]);
});

test('--exclude-sites takes a VCF', async () => {
  const deletion = `chr1\t${SITES[2]}\t.\t${REFERENCE.slice(SITES[2] - 1, SITES[2] + 1)}\t${REFERENCE[SITES[2] - 1]}\t.\t.\t.`;
  const { region } = await extracted([read()], { excludeSites: vcf([record(SITES[0] + 1, 'A'), deletion]) });
  expect(region.sites.map(({ inPattern }) => inPattern)).toEqual([false, true, false, true]);
});

test("a record that failed a filter, and a gVCF's stretch without a variant, take no CpG", async () => {
  const records = [
    record(SITES[0], 'T').replace(/\.\t\.$/, 'LowQual\t.'),
    record(SITES[1], '<NON_REF>'),
    record(SITES[2], '<*>'),
    record(SITES[3], 'T,<NON_REF>').replace(/\.\t\.$/, 'PASS\t.'),
  ];
  for (const option of ['variants', 'excludeSites']) {
    const { region, notices } = await extracted([read()], { [option]: vcf(records) });
    expect(region.sites.map(({ inPattern }) => inPattern)).toEqual([true, true, true, false]);
    expect(notices).toContainEqual(expect.stringContaining('1 failed a FILTER'));
  }
});

test('a genotype of two other alleles is multiallelic also when split over two records, and a repeated one is not', async () => {
  const statuses = async (...alts) => {
    const records = alts.map((alt) => record(at('C'), alt, 'GT', '0/1'));
    return (await variantsOf(heterozygote(at('C'), 'A'), vcf(records, ['reads']))).map(({ status }) => status);
  };
  expect([await statuses('A', 'T'), await statuses('A', 'A')]).toEqual([['multiallelic', 'multiallelic'], ['ok']]);
});

test('a window takes the variants up to the next CpG on either side', async () => {
  const positions = [100, 112, 175].map((from) => REFERENCE.indexOf('A', from));
  const variants = vcf(positions.map((position) => record(position, 'T')));
  const { regions } = await extracted([read()], { variants, assign: 'overlap', window: 2 });
  expect(regions.map((region) => region.variants.map(({ position }) => positions.indexOf(position)))).toEqual([
    [0, 1],
    [1],
    [2],
  ]);
});

test.each([
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ["a spreadsheet's quotes", (text) => text.replace('T,G', '"T,G"')],
])('a VCF with %s is read', async (_, save) => {
  const file = newFile('v.vcf', save(`${HEADER}\n${record(at('A'), 'T,G')}\n${record(SITES[3], 'T')}\n`));
  expect((await variantsOf(heterozygote(at('A'), 'T'), file))[0]).toMatchObject({ alt: 'T', status: 'ok' });
  expect((await extracted([read()], { excludeSites: file })).region.sites[3].reason).toBe('excluded');
});

test('a VCF that ends within a line is refused', async () => {
  const file = newFile('v.vcf', `${HEADER}\n${record(at('A'), 'T').slice(0, -5)}`);
  await expect(variantsOf([read()], file)).rejects.toThrow(/line 3: .*cut off/);
});
