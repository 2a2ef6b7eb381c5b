// The CpGs are at the 1-based positions 111, 131, 151 and 171, and the region is 101 to 200.
import { describe, expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { REFERENCE, extracted, inputs, read, times } from '../support/read-builder.js';
import { newFile, readJson } from '../support/workspace.js';

const HEADER = '##fileformat=VCFv4.4\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\treads';
/** The reference from one 1-based position to another. */
const bases = (from, to = from) => REFERENCE.slice(from - 1, to);
const record = (pos, ref, alt, { info = '.', genotype = '0/1', filter = 'PASS' } = {}) =>
  ['chr1', pos, '.', ref, alt, '.', filter, info, 'GT', genotype].join('\t');
const symbolic = (pos, alt, info, genotype) => record(pos, bases(pos), alt, { info, genotype });
const vcf = (...records) => newFile('v.vcf', [HEADER, ...records, ''].join('\n'));
const lost = ({ sites }) => sites.filter(({ inPattern }) => !inPattern).map(({ position }) => position + 1);
const fieldsOf = (messages, wanted) => messages.filter(({ code }) => code === wanted).map(({ fields }) => fields);

describe.each(['variants', 'excludeSites'])('with %s', (option) => {
  test.each([
    ['a deletion just behind a CpG', record(112, bases(112, 113), 'G'), []],
    ['a deletion that ends before a CpG', record(108, bases(108, 110), bases(108)), []],
    ['a deletion of the C', record(110, bases(110, 111), bases(110)), [111]],
    ['a deletion of the G', record(111, 'CG', 'C'), [111]],
    ['a deletion that starts before the region', record(90, bases(90, 131), bases(90)), [111, 131]],
    ['a deletion with a CpG as padding behind it', record(109, bases(109, 112), `${bases(109)}CG`), []],
    ['an insertion before the C', record(110, bases(110), `${bases(110)}AA`), []],
    ['an insertion between the C and the G', record(111, 'C', 'CAA'), [111]],
    ['such an insertion with both as padding', record(111, 'CG', 'CTTG'), [111]],
    ['an insertion behind the G', record(112, 'G', 'GTT'), []],
    ['a complex allele over a CpG', record(130, bases(130, 133), 'GA'), [131]],
    ['a complex allele with no padding', record(132, bases(132, 133), 'AAC'), [131]],
    ['a substitution that spares the CpG in it', record(130, bases(130, 133), 'GCGG'), []],
    ['a substitution that changes one CpG of two', record(111, bases(111, 132), `${bases(111, 131)}A`), [131]],
    ['an unknown base', record(151, 'C', 'N'), [151]],
    ['an ambiguous base', record(151, 'C', '<Y>'), [151]],
    ['<DEL> with END', symbolic(120, '<DEL>', 'END=160'), [131, 151]],
    ['<DEL> from the G to just before a C', symbolic(112, '<DEL>', 'CIEND=5,9;END=150'), [131]],
    ['<DEL> up to a C', symbolic(132, '<DEL>', 'END=151'), [151]],
    ['<DEL> with a negative SVLEN', symbolic(112, '<DEL>', 'SVLEN=-39'), [131, 151]],
    ['<DEL> one base shorter', symbolic(112, '<DEL:ME:ALU>', 'SVLEN=38'), [131]],
    ['<DEL> from far away', symbolic(3, '<DEL>', 'END=115'), [111]],
    ['<DEL> from the telomere', record(0, 'N', '<DEL>', { info: 'END=115' }), [111]],
    ['<DEL> that ends before the region', symbolic(3, '<DEL>', 'END=100'), []],
    ['<DEL> past the end of the contig', symbolic(160, '<DEL>', 'SVLEN=9999999999'), [171]],
    ['<CN0>', symbolic(140, '<CN0>', 'END=160'), [151]],
    ['<DUP>', symbolic(140, '<DUP:TANDEM>', 'SVLEN=20'), [151]],
    ['a type with an underscore, from before the region', symbolic(50, '<DUP_TANDEM>', 'END=120'), [111]],
    ['<DEL> in a record of another type', symbolic(120, '<INS>,<DEL>', 'SVTYPE=INS;SVLEN=50,-20', '0/2'), [131]],
    ['<INV> with an SVLEN of 0', symbolic(140, '<INV>', 'SVLEN=0;END=180'), [151, 171]],
    ['the second of two lengths', symbolic(120, '<DEL>,<DEL>', 'SVLEN=60,20;END=180', '0/2'), [131]],
    ['<INS>, whose length is not of the reference', symbolic(120, '<INS:ME>', 'SVLEN=300'), []],
    ['<INS> in a CpG', symbolic(131, '<INS>', 'SVLEN=300'), [131]],
    ["a translocation with its mate's END", symbolic(120, '<TRA>', 'CHR2=chr2;END=5000'), []],
    ['a breakend after the C', record(111, 'C', 'C[chr2:321['), [111]],
    ['a breakend before the C', record(111, 'C', ']chr2:321]C'), []],
    ['a breakend before the G', record(112, 'G', '[chr2:321[G'), [111]],
    ['a breakend after the G', record(112, 'G', 'G]chr2:321]'), []],
    ['a single breakend after the C', record(111, 'C', 'CTT.'), [111]],
    ['a single breakend before the G', record(112, 'G', '.G'), [111]],
    ['* in the genotype', record(111, 'C', 'A,*', { genotype: '0/2' }), [111]],
    ['* in another sample', record(111, 'C', '*', { genotype: '0/0' }), []],
    [
      'the short one of two deletions',
      record(128, bases(128, 132), `${bases(128)},${bases(128)}${bases(130, 132)}`, { genotype: '0|2' }),
      [],
    ],
    [
      'the long one of two deletions',
      record(128, bases(128, 132), `${bases(128)},${bases(128)}${bases(130, 132)}`, { genotype: '1' }),
      [131],
    ],
    ['a deletion that the sample lacks', symbolic(120, '<DEL>', 'END=160', '0/0'), []],
    ['a deletion with half a genotype', symbolic(120, '<DEL>', 'END=140', '0/.'), [131]],
    ["a gVCF's block", symbolic(105, '<NON_REF>', 'END=190', '0/0'), []],
    ['a block with no genotype', symbolic(111, '<*>', 'END=190', './.'), []],
    ['an unlisted allele in the genotype', record(111, 'C', 'A,<NON_REF>', { genotype: '0/2' }), [111]],
  ])('%s', async (_, line, sites) => {
    expect(lost((await extracted([read()], { [option]: vcf(line) })).region)).toEqual(sites);
  });

  test('a symbolic allele with no length draws a warning', async () => {
    const { messages } = await extracted([read()], { [option]: vcf(symbolic(120, '<DEL>', 'SVTYPE=DEL')) });
    expect(fieldsOf(messages, 'variants_unbounded')).toMatchObject([{ lines: [3] }]);
  });
});

test('padding behind the first base of a contig is left alone', async () => {
  const reference = `ACG${REFERENCE.slice(3)}`;
  const { region } = await extracted([read({ start: 0, reference })], {
    contigs: { chr1: reference },
    bed: 'chr1\t0\t100\tamp\n',
    excludeSites: vcf(record(1, 'AC', 'C')),
  });
  expect(region.sites).toMatchObject([{ position: 1, inPattern: true }]);
});

describe('a substitution of several bases', () => {
  // All molecules are methylated. One allele has A>T at 128, and C>T in the CpG at 131.
  const reads = times(100, (at) => read({ pattern: '1111', edits: at % 2 ? { 127: 'T', 130: 'T' } : {} }));
  const joined = record(128, bases(128, 131), `T${bases(129, 130)}T`);

  test('gives what its single changes give, and no false pattern', async () => {
    const split = vcf(record(128, bases(128), 'T'), record(131, 'C', 'T'));
    const [ours, wanted] = await Promise.all([vcf(joined), split].map((variants) => extracted(reads, { variants })));
    expect(ours.counts).toEqual({ 111: 100 });
    expect(ours.region.variants.map(({ status }) => status)).toEqual(['ok', 'unreadable']);
    expect(ours.region).toEqual(wanted.region);
  });

  test('is homozygous at a base that both of its alleles change', async () => {
    const variants = vcf(record(128, bases(128, 131), `T${bases(129, 130)}T,T${bases(129, 131)}`, { genotype: '1/2' }));
    const { region } = await extracted(reads, { variants });
    expect(region.variants.map(({ status }) => status)).toEqual(['homozygous', 'unreadable']);
  });

  test("gives only the changes on this side of the region's end", async () => {
    const { region } = await extracted(reads, { variants: vcf(record(200, bases(200, 201), 'GG')) });
    expect(region.variants.map(({ position }) => position + 1)).toEqual([200]);
  });
});

test('run.json counts the unused records of the regions by reason, for each option', async () => {
  const file = vcf(
    record(50, bases(50), '.'),
    symbolic(102, '<*>', 'END=104', '0/0'),
    record(105, bases(105), '.'),
    record(111, 'C', 'T', { filter: 'q10' }),
    record(115, bases(115), `${bases(115)}GG`),
    record(120, bases(120, 122), bases(120)),
    record(131, 'C', 'A', { genotype: '0/0' }),
    record(150, bases(150, 151), bases(150)),
    record(160, bases(160), 'G'),
  );
  const out = newPrefix();
  await run({ ...inputs([read()]), variants: file, excludeSites: file, out, report: false, threads: 1 });
  const { messages, notices } = readJson(`${out}.run.json`);
  expect(fieldsOf(messages, 'variants_filtered')).toEqual([{ file, count: 1 }]);
  expect(fieldsOf(messages, 'variants_unused')).toEqual([
    { file, option: '--exclude-sites', counts: { no_variant: 2, not_carried: 1, off_sites: 1 } },
    { file, option: '--variants', counts: { no_variant: 2, not_carried: 1, off_sites: 2 } },
  ]);
  expect(notices).toContainEqual(expect.stringMatching(/^--variants had no use for 5 records .* 2 with no variant/));
});
