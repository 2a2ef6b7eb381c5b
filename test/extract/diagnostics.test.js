import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { estimate, extract, extractCounts, run } from '../../src/index.js';
import { newPrefix } from '../support/panel.js';
import { REFERENCE, extracted, fastaText, inputs, pair, read, samText, times } from '../support/read-builder.js';
import { describeWithSamtools, epiresolve, newFile, samtools, tablesOf } from '../support/workspace.js';

const pattern = '1011';
const warningsOf = async (reads, options) => (await extracted(reads, options)).warnings;
const only = (message) => [expect.stringMatching(message)];
const twoRegions = {
  contigs: { chr1: REFERENCE, chr2: REFERENCE },
  bed: 'chr1\t100\t200\tamp\nchr2\t100\t200\tlost\n',
};

describe('filters', () => {
  const alleles = (count, fields) => times(400, (index) => read(index < count ? { pattern: '1111', ...fields } : {}));

  test('by default an allele of low mapping quality is kept', async () => {
    expect(await extracted(alleles(200, { mappingQuality: 3 }))).toMatchObject({
      counts: { 1111: 200, '0000': 200 },
      warnings: [],
    });
    expect(await extracted(alleles(200, { mappingQuality: 0 }))).toMatchObject({
      counts: { 1111: 200, '0000': 200 },
      warnings: only(/amp \(50%\) have mapping quality 0/),
    });
  });

  test.each([
    ['low_mapq', { mappingQuality: 3 }],
    ['duplicate', { flag: 0x400 }],
    ['qc_failed', { flag: 0x200 }],
  ])('a few reads dropped as %s are warned of only if they differ in methylation', async (reason, fields) => {
    const options = { minMapq: 10, dropDuplicates: true };
    const { region, warnings } = await extracted(alleles(20, fields), options);
    expect(region.dropped).toEqual({ reads: 20, reason, methylation: 1 });
    expect(warnings).toEqual(only(new RegExp(`${reason}.* differ in methylation .* amp \\(100% against 0%\\)`)));
    expect(await warningsOf(alleles(20, { ...fields, pattern: '' }), options)).toEqual([]);
  });

  test('dropped mates are compared at the sites that they cover', async () => {
    const reads = times(400, (index) => pair({ pattern: '0011', right: { mappingQuality: index < 60 ? 3 : 40 } }));
    expect(await warningsOf(reads, { minMapq: 10 })).toEqual([]);
  });

  test.each([
    ['low_mapq', { mappingQuality: 3 }],
    ['reference_mismatch', { bases: 'GA'.repeat(50) }],
    ['strand_conflict', { tags: ['XG:Z:GA'] }],
    ['unconverted', { retained: true }],
  ])('a small region that loses many reads as %s is named', async (reason, fields) => {
    const reads = [times(1500, () => read()), times(10, () => [read({ contig: 1 }), read({ contig: 1, ...fields })])];
    const { regions, warnings } = await extracted(reads, { ...twoRegions, minMapq: 10 });
    expect(regions.map(({ dropped }) => dropped.reads)).toEqual([0, 10]);
    expect(warnings).toEqual(only(new RegExp(`dropped as ${reason}.* lost \\(10 of 20\\)`)));
  });

  test('--strand does not hide a molecule that has no strand, being unconverted', async () => {
    const unconverted = ['top', 'bottom'].map((strand) => read({ strand, retained: true }));
    const { region, reads } = await extracted([times(20, () => read()), unconverted, read({ strand: 'bottom' })], {
      strand: 'top',
    });
    expect([region.unconvertedFragments, reads.dropped.other_strand]).toEqual([2, 1]);
  });

  test('drops, reasons and warnings are the same in any order, on any threads, and through estimate', async () => {
    const reads = times(3000, (index) =>
      read({
        name: `r${index >> 1}`,
        pattern: index % 7 ? '' : '1111',
        mappingQuality: index % 7 ? 40 : 3,
        edits: index % 3 ? {} : { 151: 'A' },
      }),
    );
    const [whole, counted, later] = times(3, () => newPrefix());
    const { record } = await run({ ...inputs(reads), minMapq: 10, out: whole, report: false });
    await extract({ ...inputs(reads.toReversed(), { blockBytes: 999 }), minMapq: 10, threads: 3, out: counted });
    const again = await estimate({ from: counted, out: later, threads: 1, report: false });
    expect(tablesOf(later)).toEqual(tablesOf(whole));
    expect(again.record.warnings).toEqual(record.warnings);
    expect(record.warnings.join()).toMatch(/aligned singly.*low_mapq.*differ in methylation.*variant destroys/);
  });
});

describe('mates', () => {
  const named = (left, right) =>
    times(12, (index) => pair({ pattern, left: { name: left(index) }, right: { name: right(index) } }));

  test('named SRR1.7.1 and SRR1.7.2 are joined, and the pairs SRR1.1 and SRR1.2 are kept apart', async () => {
    const numbered = named(
      (index) => `SRR1.${index}.1`,
      (index) => `SRR1.${index}.2`,
    );
    expect(await extracted(numbered)).toMatchObject({ counts: { [pattern]: 12 }, warnings: [] });
    const [a, b] = ['1111', '0000'].map((state, index) => pair({ name: `SRR1.${index + 1}`, pattern: state }));
    expect((await extracted([a[0], b[1], b[0], a[1]])).counts).toEqual({ 1111: 1, '0000': 1 });
  });

  test.each([
    ['other names', (index) => `r${index}.1`, (index) => `r${index}.2`],
    ['no names', () => '*', () => '*'],
  ])('with %s stand alone, with a warning', async (_, left, right) => {
    const { counts, warnings } = await extracted(named(left, right));
    expect([counts, warnings]).toEqual([{ '101-': 12, '--11': 12 }, only(/24 paired reads found no mate/)]);
  });

  test('of which a file holds only the first give no warning', async () => {
    expect(await warningsOf(times(20, () => pair()[0]))).toEqual([]);
  });

  test.each([
    ['', ''],
    ['/1', '/2'],
    ['.1', '.2'],
    ['_R1', '_R2'],
    ['.1_7_length=150', '.2_7_length=149'],
    ['_1:N:0:ACGT', '_2:N:0:ACGT'],
  ])('aligned singly, and ending in "%s" and "%s", give a warning', async (...endings) => {
    const reads = endings.map((ending) => times(500, (index) => read({ name: `r${index}${ending}` })));
    expect(await warningsOf(reads)).toEqual(only(/About 100% .* aligned singly/));
  });

  test.each([(index) => `SRR1.${index + 1}`, () => '*'])('are not seen in single reads (%#)', async (name) => {
    expect(await warningsOf(times(6, (index) => read({ name: name(index) })))).toEqual([]);
  });
});

describe('abismal', () => {
  const turned = (bases) =>
    [...bases]
      .map((base) => 'TGCA'['ACGT'.indexOf(base)])
      .reverse()
      .join('');

  test.each([true, false])('is read on both strands, with reverse reads as sequenced: %s', async (asSequenced) => {
    const asAbismal = (record) => {
      const isReverse = (record.flag & 16) !== 0;
      const tags = [`CV:A:${isReverse === (record.strand === 'top') ? 'A' : 'T'}`];
      return {
        ...record,
        tags,
        qualities: undefined,
        bases: isReverse && asSequenced ? turned(record.bases) : record.bases,
      };
    };
    const reads = ['top', 'bottom'].flatMap((strand) => [
      ...pair({ pattern, strand }),
      ...[0, 16].map((flag) => read({ pattern, strand, flag, cigar: '2S23M3I77M' })),
    ]);
    const { counts, region, reads: fates } = await extracted(reads.map(asAbismal));
    expect(counts).toEqual({ [pattern]: 6 });
    expect([region.topFragments, fates.without_strand_tag]).toEqual([3, 0]);
  });
});

describe('a file', () => {
  test('with modification calls is told that they are not read, and not that its conversion failed', async () => {
    const reads = times(20, () => read({ retained: true, tags: ['MM:Z:C+m?,0;', 'ML:B:C,250'] }));
    expect(await warningsOf(reads)).toEqual([
      expect.stringMatching(/modification calls \(MM and ML tags\) in 20 reads/),
    ]);
  });

  test('with reads flagged as failed names the option that keeps them', async () => {
    const reads = times(50, (at) => read(at < 20 ? { flag: 0x200, pattern: '1111' } : {}));
    expect(await warningsOf(reads)).toContainEqual(expect.stringContaining('--keep-qc-failed'));
    const { counts, warnings } = await extracted(reads, { keepQcFailed: true });
    expect([counts, warnings]).toEqual([{ '0000': 30, 1111: 20 }, []]);
  });

  test('with read groups of two samples names both', async () => {
    const groups = (second) => ({ headerLines: `@RG\tID:a\tSM:tumour\n@RG\tID:b\tSM:${second}\n@RG\tID:c\n` });
    expect(await warningsOf([read()], groups('normal'))).toEqual(only(/"tumour", "normal".*samtools split/));
    expect(await warningsOf([read()], groups('tumour'))).toEqual([]);
  });

  test.each([
    [/C/g, 'T'],
    [/G/g, 'A'],
    [/C(?!G)/g, 'T'],
  ])('whose reference has %s as %s is told that it is converted', async (from, to) => {
    const files = inputs(times(12, () => read({ pattern })));
    writeFileSync(files.reference, fastaText({ chr1: REFERENCE.replace(from, to) }));
    const messages = await extractCounts(files).then(
      ({ warnings }) => warnings.join(),
      ({ message }) => message,
    );
    expect(messages).toMatch(/ref.fa is a converted reference/);
    expect(messages).not.toMatch(/min-base-quality|another genome/);
  });
});

describe('a BED', () => {
  const pairs = () => times(20, () => pair());
  const far = { contigs: { chr1: REFERENCE.repeat(10) }, bed: 'chr1\t3000\t3100\tamp\n' };
  const PILE = /Few or no reads lie in amp, yet reads pile up outside the regions, at chr1:100-200\. .* another build/;

  test.each([
    ['112\t212', 1],
    ['40\t160', 1],
    ['101\t200', 0],
    ['124\t176', 0],
    ['50\t300', 0],
    ['124\t260', 0],
  ])('at %s, for reads at 100-200, gives %i warnings of a shift', async (span, count) => {
    const warnings = await warningsOf(pairs(), { bed: `chr1\t${span}\tamp\n` });
    expect(warnings).toEqual(times(count, () => expect.stringMatching(/looks shifted: amp .* pile up at 100-200/)));
  });

  test('from another build is told where the reads are, from BAM and SAM', async () => {
    expect(await warningsOf(pairs(), far)).toContainEqual(expect.stringMatching(PILE));
    const bam = newFile('reads.sam', samText(pairs()));
    expect(await warningsOf([], { bam, bed: 'chr1\t300\t390\tamp\n' })).toContainEqual(expect.stringMatching(PILE));
  });

  test('from another build is suspected where the reads come through a pipe', () => {
    const { bam, ...files } = inputs(pairs(), far);
    const { stderr } = epiresolve('extract', { ...files, bam: '-', out: newPrefix() }, { input: readFileSync(bam) });
    expect(stderr).toMatch(/Few or no reads lie in amp, yet many lie outside/);
  });

  test('with one failed amplicon is not', async () => {
    expect(await warningsOf([pairs(), times(6, () => read({ start: 300 }))], twoRegions)).toEqual([]);
  });

  describeWithSamtools('from another build', () => {
    test.each(['bam', 'cram'])('is told where the reads are from an indexed %s', async (format) => {
      const files = inputs(pairs(), far);
      const bam = `${newPrefix()}.${format}`;
      samtools('sort', '--write-index', '--reference', files.reference, '-o', bam, files.bam);
      expect((await extractCounts({ ...files, bam })).warnings).toContainEqual(expect.stringMatching(PILE));
    });
  });
});
