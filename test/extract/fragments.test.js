import { describe, expect, test } from 'vitest';
import { REFERENCE, countsOf, extracted, pair, read, times } from '../support/read-builder.js';

const pattern = '1011';

describe('mates', () => {
  test.each([
    ['overlapping', {}, pattern],
    ['in conflict', { right: { pattern: '1001' } }, '10-1'],
    ['of which the left is far better', { right: { pattern: '1001', qualityAt: { 150: 24 } } }, pattern],
    ['of which the right is far better', { left: { qualityAt: { 150: 14 } }, right: { pattern: '1001' } }, '1001'],
    ['of which one is a little better', { right: { pattern: '1001', qualityAt: { 150: 25 } } }, '10-1'],
    ['of which one is unsure', { right: { pattern: '1001', qualityAt: { 150: 2 } } }, pattern],
    ['with a gap', { left: { length: 20 }, right: { start: 165, length: 35 } }, '1--1'],
    ['dovetailed', { left: { start: 120, length: 90 }, right: { start: 95, length: 50 } }, pattern],
    ['with no proper-pair bit', { left: { flag: 65 }, right: { flag: 129 } }, pattern],
    ['named /1 and /2', { left: { name: 'old/1', flag: 67 }, right: { name: 'old/2', flag: 131 } }, pattern],
  ])('%s are one fragment, in either order', async (_, fields, expected) => {
    const mates = pair({ pattern, ...fields });
    expect((await extracted(mates)).counts).toEqual({ [expected]: 1 });
    expect((await extracted(mates.toReversed())).counts).toEqual({ [expected]: 1 });
  });

  test('a read whose mate is missing, dropped or on another contig stands alone and is counted', async () => {
    const reads = [
      pair({ pattern })[0],
      pair({ pattern, right: { mappingQuality: 0 } }),
      pair({ pattern, right: { contig: 1 } }),
    ];
    const result = await extracted(reads, { contigs: { chr1: REFERENCE, chr2: REFERENCE }, minMapq: 1 });
    expect(result.counts).toEqual({ '101-': 3 });
    expect(result.reads).toMatchObject({ orphans: 3, used: 3, total: 5 });
  });

  test('the same name in two read groups is two fragments', async () => {
    const [a, b] = ['1111', '0000'].map((state) =>
      pair({ name: 'same', pattern: state, tags: ['XG:Z:CT', `RG:Z:${state}`] }),
    );
    expect((await extracted([a[0], b[1], b[0], a[1]])).counts).toEqual({ 1111: 1, '0000': 1 });
  });

  test('among reads that share a name, the position of the mate decides', async () => {
    const a = pair({ name: 'same', pattern: '1111' });
    const b = pair({ name: 'same', left: { start: 101 }, right: { start: 139 } });
    for (const reads of [
      [a[0], b[0], a[1], b[1]],
      [a[0], b[0], b[1], a[1]],
    ]) {
      expect((await extracted(reads)).counts).toEqual({ 1111: 1, '0000': 1 });
    }
  });

  test('two first reads of one name are not mates', async () => {
    expect((await extracted(times(2, () => pair({ name: 'twice', pattern })[0]))).counts).toEqual({ '101-': 2 });
  });

  test('an overlap counts once for non-CpG cytosines too', async () => {
    const called = async (reads) => {
      const { CHG, CHH } = (await extracted(reads)).conversion.retention_by_context;
      return CHG.called + CHH.called;
    };
    expect([await called(pair()), await called([read()])]).toEqual([20, 20]);
  });

  test('long mates are joined too, one pair after another', async () => {
    const reference = REFERENCE.repeat(20);
    const reads = times(3, () => pair({ reference, pattern, left: { length: 6000 } }));
    expect(
      (await extracted(reads, { contigs: { chr1: reference }, bed: 'chr1\t100\t200\nchr1\t6000\t6100\n' })).reads,
    ).toMatchObject({ total: 6, orphans: 0 });
  });

  test('many waiting mates all find their own', async () => {
    const pairs = Array.from({ length: 5000 }, (_, index) => pair({ pattern: index % 5 === 0 ? '1111' : '0000' }));
    const reads = [...pairs.map(([left]) => left), ...pairs.map(([, right]) => right).reverse()];
    expect((await extracted(reads)).counts).toEqual({ '0000': 4000, 1111: 1000 });
  });
});

describe('regions', () => {
  // The first amplicon's right primer lies over the CpG at 150, and the second's left primer over that at 130.
  const bed = 'chr1\t100\t160\ta\t0\t+\t105\t145\nchr1\t125\t200\tb\t0\t+\t140\t190\n';
  const reads = [read({ length: 60, pattern: '110' }), read({ start: 126, length: 74, pattern: '0011' })];

  test('tiled amplicons get one fragment each, with their primers masked', async () => {
    expect((await extracted(reads, { bed })).regions.map(countsOf)).toEqual([{ 11: 1 }, { 11: 1 }]);
  });

  test('a fragment whose primers were clipped or trimmed stays with its own amplicon', async () => {
    const nested = 'chr1\t80\t220\touter\nchr1\t103\t197\tinner\n';
    const clipped = [
      ...pair({ left: { cigar: '20S60M' }, right: { cigar: '60M20S' } }),
      ...pair(),
      read({ length: 60 }),
    ];
    const { regions } = await extracted([clipped, read({ start: 103, length: 94 })], { bed: nested, primerLength: 20 });
    expect(regions.map(({ topFragments }) => topFragments)).toEqual([3, 1]);
  });

  test('by overlap, a fragment goes to every region', async () => {
    expect((await extracted(reads, { bed, assign: 'overlap' })).regions.map(countsOf)).toEqual([
      { 11: 1, '-0': 1 },
      { 11: 1, '0-': 1 },
    ]);
  });

  test('a mate outside every region still marks the end of its fragment', async () => {
    const mates = pair({ left: { length: 20 }, right: { start: 300, length: 20 } });
    const { regions } = await extracted(mates, { bed: 'chr1\t100\t125\tshort\nchr1\t98\t290\tlong\n' });
    expect(regions.map(({ topFragments }) => topFragments)).toEqual([0, 1]);
  });

  test('of two amplicons with the same ends, the strand in the BED decides', async () => {
    const twins = 'chr1\t100\t200\tminus\t0\t-\nchr1\t100\t200\tplus\t0\t+\n';
    const { regions } = await extracted([read({ pattern }), read({ strand: 'bottom' })], { bed: twins });
    expect(regions.map(countsOf)).toEqual([{ '0000': 1 }, { [pattern]: 1 }]);
  });

  test('a CpG must lie wholly inside the insert, and primers count for no rate', async () => {
    const { region, conversion } = await extracted([read({ edits: { 102: 'C', 108: 'C', 196: 'C' } })], {
      primerLength: [11, 29],
    });
    expect(region.sites.map(({ position }) => position)).toEqual([130, 150]);
    expect(conversion.retention_by_context.CHH).toMatchObject({ retained: 0 });
  });

  test('a site called in under a fifth of the fragments leaves the pattern and stays a site', async () => {
    const reaching = (count) => times(10, (index) => read({ pattern, length: index < count ? 100 : 60 }));
    const thin = await extracted(reaching(1), { minSiteCoverage: 0.2 });
    expect(thin.counts).toEqual({ 101: 10 });
    expect(thin.region.sites[3]).toMatchObject({ inPattern: false, methylated: 1 });
    expect((await extracted(reaching(2), { minSiteCoverage: 0.2 })).counts).toEqual({ '101-': 8, [pattern]: 2 });
  });

  test('each region that cannot be estimated says why', async () => {
    const rows = 'chr1\t100\t140\tok\nchr1\t145\t160\tfew\nchr1\t165\t180\tnone\nchr1\t20\t60\tbare\n';
    const { regions } = await extracted(
      times(10, (index) => read({ length: index > 0 ? 60 : 40 })),
      { bed: rows, assign: 'overlap' },
    );
    expect(regions.map(({ status }) => status)).toEqual(['ok', 'low_coverage', 'no_reads', 'no_cpg']);
  });
});
