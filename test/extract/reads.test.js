import { describe, expect, test } from 'vitest';
import { REFERENCE, extracted, pair, read, times, withCpGs } from '../support/read-builder.js';
import { newFile } from '../support/workspace.js';

const pattern = '1011';
const patternOf = async (fields, options) =>
  Object.keys((await extracted([read({ pattern, ...fields })], options)).counts)[0];

describe('filters', () => {
  test('every record ends in exactly one counter', async () => {
    const { reads } = await extracted(
      [
        read(),
        read({ mappingQuality: 255 }),
        ...[0x4, 0x100, 0x800, 0x200, 0x400].map((flag) => read({ flag })),
        read({ start: 250 }),
        read({ mappingQuality: 9 }),
        read({ bases: '', qualities: undefined }),
        read({ bases: 'GA'.repeat(50) }),
        read({ strand: 'bottom', tags: ['XG:Z:CT'] }),
        read({ strand: 'bottom' }),
        read({ retained: true }),
        read({ start: 175, length: 20 }),
      ],
      { minMapq: 10, dropDuplicates: true, strand: 'top' },
    );
    expect(reads).toMatchObject({ total: 15, used: 2 });
    const { no_umi, small_family, ...withoutUmis } = reads.dropped;
    expect([no_umi, small_family, ...Object.values(withoutUmis)]).toEqual([0, 0, ...times(13, () => 1)]);
  });

  test('duplicates are kept, with a warning', async () => {
    const { counts, warnings } = await extracted(times(100, (index) => read({ pattern, flag: index > 0 ? 0x400 : 0 })));
    expect(counts).toEqual({ [pattern]: 100 });
    expect(warnings).toEqual([expect.stringMatching(/99% .* duplicates.*destroys amplicon data/)]);
  });

  test.each([
    ['CL:samtools view -o a.deduplicated.bam', 1],
    ['PN:MarkDuplicates', 1],
    ['CL:bismark -o /data/before_dedup/a', 0],
    ['CL:dragen Aligner.dedup-min-qual: 15', 0],
  ])('a header with %s gives %i warnings of deduplication', async (field, count) => {
    const { warnings } = await extracted([read()], { headerLines: `@PG\tID:x\t${field}\n` });
    expect(warnings.filter((text) => /deduplication/.test(text))).toHaveLength(count);
  });

  test('losing most reads to one filter names the filter and its option', async () => {
    const { warnings } = await extracted(
      times(10, (index) => read({ mappingQuality: index < 8 ? 3 : 40 })),
      { minMapq: 10 },
    );
    expect(warnings).toEqual([expect.stringMatching(/8 of 10 .*low_mapq.*--min-mapq/)]);
  });

  test('a fragment is unconverted from 3 retained cytosines and over 20% of those called', async () => {
    // The first 50 bases of the region have 10 non-CpG cytosines, and all 100 have 20.
    const retaining = (count, length) =>
      read({ length, edits: Object.fromEntries([102, 108, 116, 117, 122].slice(0, count).map((at) => [at, 'C'])) });
    const dropped = async (...args) => (await extracted([retaining(...args)])).reads.dropped.unconverted;
    expect([await dropped(2, 20), await dropped(3, 50), await dropped(4, 100), await dropped(5, 100)]).toEqual([
      0, 1, 0, 1,
    ]);
  });
});

describe('strand', () => {
  test.each([
    ['Bismark', 'XG:Z:CT', 'XG:Z:GA'],
    ['bwa-meth', 'YD:Z:f', 'YD:Z:r'],
    ['BISCUIT', 'YD:A:f', 'YD:A:r'],
    ['BSMAP', 'ZS:Z:+-', 'ZS:Z:-+'],
    ['BSBolt', 'YS:Z:W_G2A', 'YS:Z:C_C2T'],
    ['gemBS', 'XB:A:C', 'XB:A:G'],
    ['Novoalign', 'ZB:Z:CT', 'ZB:Z:GA'],
    ['HISAT-3N', 'YZ:A:+', 'YZ:A:-'],
  ])('comes from the tag of %s where bases cannot tell and flags mislead', async (_, top, bottom) => {
    const short = { start: 110, length: 2, pattern };
    const reads = [
      read({ ...short, flag: 16, tags: ['NM:i:0', top] }),
      ...times(2, () => read({ ...short, tags: [bottom, 'XS:f:1'] })),
    ];
    expect((await extracted(reads)).region).toMatchObject({ topFragments: 1, bottomFragments: 2 });
  });

  test.each([[[]], [['XG:i:0', 'YS:i:67']], [['YD:A:u']], [['XG:Z:CTX']]])(
    'comes from the bases with the tags %j',
    async (tags) => {
      const { counts, region } = await extracted([
        read({ pattern, tags, flag: 16 }),
        read({ pattern, tags, strand: 'bottom', flag: 0 }),
      ]);
      expect(counts).toEqual({ [pattern]: 2 });
      expect(region).toMatchObject({ topFragments: 1, bottomFragments: 1 });
    },
  );

  test.each([
    [0, 1],
    [16, 0],
    [99, 1],
    [147, 1],
    [83, 0],
    [163, 0],
  ])('on a tie, flag %i gives %i top fragments', async (flag, top) => {
    expect((await extracted([read({ start: 110, length: 2, pattern, tags: [], flag })])).region.topFragments).toBe(top);
  });

  test('a strand from flags yields to one that the mate shows', async () => {
    const mates = pair({ pattern, tags: [], left: { flag: 163, start: 110, length: 2 }, right: { flag: 83 } });
    expect((await extracted(mates)).counts).toEqual({ '--11': 1 });
  });

  test('so does a strand from a single base', async () => {
    const mates = pair({ pattern, tags: [], left: { start: 110, length: 2, edits: { 111: 'A' } } });
    expect((await extracted(mates)).counts).toEqual({ '--11': 1 });
  });

  test('a fragment whose bases contradict its tag, or whose tags differ, is set aside with a warning', async () => {
    const { counts, reads, warnings } = await extracted([
      pair({ pattern }),
      pair({ tags: ['XG:Z:GA'] }),
      pair({ right: { strand: 'bottom' } }),
    ]);
    expect(counts).toEqual({ [pattern]: 1 });
    expect(reads.dropped.strand_conflict).toBe(4);
    expect(warnings).toContainEqual(expect.stringMatching(/contradict their strand tag/));
  });
});

describe('alignments', () => {
  test.each(['100M', '10=1X89=', '5H3S100M2S1H', '11M1P89M', '20M3I80M', '20M3D77M', '20M5N75M', '100M2I'])(
    '%s gives the same pattern on both strands',
    async (cigar) => {
      expect([await patternOf({ cigar }), await patternOf({ cigar, strand: 'bottom' })]).toEqual([pattern, pattern]);
    },
  );

  test.each(['10M1D89M', '11M1D88M', '10M2N88M', '11M1I89M'])(
    '%s breaks the first CpG on both strands',
    async (cigar) => {
      expect([await patternOf({ cigar }), await patternOf({ cigar, strand: 'bottom' })]).toEqual(['-011', '-011']);
    },
  );

  test('an insertion that could as well stand beside the CpG does not break it', async () => {
    for (const strand of ['top', 'bottom']) {
      for (const inserted of 'CG') expect(await patternOf({ cigar: '11M1I89M', inserted, strand })).toBe(pattern);
    }
  });

  test('`=` beside an insertion is the base that it stands for', async () => {
    expect(await patternOf({ cigar: '11M1I89M', inserted: 'C', edits: { 110: '=', 111: '=' } })).toBe(pattern);
  });

  test('absent qualities pass, `=` is the reference base, and other bases and low qualities call nothing', async () => {
    expect(await patternOf({ qualities: undefined }, { minBaseQuality: 93 })).toBe(pattern);
    expect(await patternOf({ edits: { 130: '=' } })).toBe('1111');
    expect(await patternOf({ edits: { 110: 'A', 130: 'N' }, qualityAt: { 150: 12, 170: 13 } })).toBe('---1');
  });

  test('a CIGAR too long for its field is read from the CG tag', async () => {
    expect(await patternOf({ cigar: `20M${'1I1P'.repeat(33000)}80M` })).toBe(pattern);
  });

  test('CpGs in the first and last two bases of a contig are called', async () => {
    const sites = [0, 62];
    const reference = withCpGs(REFERENCE.slice(0, 64), sites);
    const options = { contigs: { chr1: reference }, bed: 'chr1\t0\t64\n' };
    for (const strand of ['top', 'bottom']) {
      expect(await patternOf({ reference, sites, start: 0, length: 64, strand, pattern: '10' }, options)).toBe('10');
    }
  });

  test('a long read counts in each distant region that it overlaps', async () => {
    const reference = REFERENCE.repeat(12);
    const long = read({ reference, sites: [110, 4510], pattern: '11', length: 4500 });
    const bed = 'chr1\t100\t200\nchr1\t4500\t4600\n';
    const { regions } = await extracted([long], { contigs: { chr1: reference }, bed, assign: 'overlap' });
    expect(regions.map(({ patterns }) => patterns)).toEqual(times(2, () => [[{ pattern: '1000', count: 1 }]]));
  });

  test('ignored ends are those of the read as sequenced', async () => {
    const options = { ignoreR1: [11, 0], ignoreR2: [0, 31] };
    expect(await patternOf({}, options)).toBe('-011');
    expect(await patternOf({}, { ignoreR1: [10, 29] })).toBe(pattern);
    expect(await patternOf({ flag: 16 }, { ignoreR1: [30, 0] })).toBe('101-');
    expect(await patternOf({ flag: 147 }, options)).toBe('--11');
    expect([await patternOf({ cigar: '1S100M' }, options), await patternOf({ cigar: '1H100M' }, options)]).toEqual([
      pattern,
      pattern,
    ]);
    // Bismark flags a single-end read from the complement of the top strand as forward.
    expect(await patternOf({ tags: ['XR:Z:GA', 'XG:Z:CT'] }, { ignoreR1: [30, 0] })).toBe('101-');
  });
});

describe('known variants', () => {
  test.each(['130\t131', '131\t132'])(
    'excluding chr1 %s takes the CpG out of the pattern on both strands',
    async (span) => {
      const excludeSites = newFile('variants.bed', `chr1\t${span}\nchrUn\t1\t2\n`);
      const { counts, region } = await extracted([read({ pattern }), read({ pattern, strand: 'bottom' })], {
        excludeSites,
      });
      expect(counts).toEqual({ 111: 2 });
      expect(region.sites[1]).toMatchObject({
        position: 130,
        inPattern: false,
        reason: 'excluded',
        methylated: 0,
        unmethylated: 0,
      });
    },
  );
});
