import { describe, expect, test } from 'vitest';
import { groupDirectionally } from '../../src/extract/umi/directional.js';
import { VoteStore } from '../../src/extract/umi/votes.js';
import { createRandom } from '../../src/simulate/random.js';
import { SITES, extracted, pair, read, times } from '../support/read-builder.js';

let serial = 0;
const tagged = (umi, fields = {}, tag = 'RX') => {
  const made = read(fields);
  return { ...made, tags: [...made.tags, `${tag}:Z:${umi}`] };
};
const named = (ending, fields = {}) => read({ name: `M1:7:${++serial}${ending}`, ...fields });
const [A, B] = ['AAAACCCCGGGG', 'TTTTGGGGCCCC'];

test('the grouping is that of comparing every two UMIs', () => {
  const random = createRandom(1);
  const drawn = new Set(
    times(600, () => times(5 + Math.floor(2 * random()), () => 'ACGT'[Math.floor(4 * random())]).join('')),
  );
  const umis = Array.from(drawn, (umi) => ({ umi, fragments: Math.ceil(30 * random() ** 4) }));
  const takes = (a, b) =>
    a.umi.length === b.umi.length &&
    [...a.umi].filter((base, at) => base !== b.umi[at]).length === 1 &&
    a.fragments >= 2 * b.fragments - 1;
  const left = umis.toSorted((a, b) => b.fragments - a.fragments || (a.umi < b.umi ? -1 : 1));
  const groups = [];
  while (left.length > 0) {
    const group = [left.shift()];
    for (const member of group)
      for (const other of left.filter((each) => takes(member, each)))
        group.push(...left.splice(left.indexOf(other), 1));
    groups.push(group);
  }
  const spelt = (list) => list.map((group) => group.map(({ umi }) => umi).sort());
  expect(groups.length).toBeLessThan(0.8 * umis.length);
  expect(spelt(groupDirectionally(umis))).toEqual(spelt(groups));
});

test.each([1, 2, 3, 4, 63, 64, 20_000])(
  'the consensus of %i fragments, in three parts, is that of counting each position',
  (size) => {
    const random = createRandom(size);
    const word = () => (random() * 2 ** 32) | 0;
    const store = new VoteStore(1);
    const parts = times(3, () => ({ at: -1, bits: 0, fragments: 0 }));
    const votes = new Array(32).fill(0);
    for (let fragment = 0; fragment < size; fragment++) {
      // The first two positions are always called by both mates, to reach the largest sums.
      const called = word() | 3;
      const [kept, double] = [((word() & called) | 1) & ~2, (word() & called) | 3];
      store.addCalls(parts[Math.floor(3 * random() ** 2)], Int32Array.of(kept, called, double));
      for (let bit = 0; bit < 32; bit++)
        votes[bit] += ((called >>> bit) & 1) * (1 + ((double >>> bit) & 1)) * ((kept >>> bit) & 1 ? 1 : -1);
    }
    for (const part of parts.slice(0, 2)) store.addVotes(parts[2], part);
    const consensus = new Int32Array(3);
    store.writeConsensus(parts[2], consensus);
    const plane = (test) => votes.reduce((bits, vote, bit) => bits | (Number(test(vote)) << bit), 0);
    expect([...consensus]).toEqual([
      plane((vote) => vote > 0),
      plane((vote) => vote !== 0),
      plane((vote) => Math.abs(vote) > 1),
    ]);
  },
);

describe('a family', () => {
  test('counts once, as its majority, with a tie uncalled, and takes in an error of its UMI', async () => {
    const reads = [
      ...['1100', '1100', '1000'].map((pattern) => tagged(A, { pattern })),
      tagged(`T${A.slice(1)}`, { pattern: '1101' }),
      ...['0011', '0010'].map((pattern) => tagged(B, { pattern })),
    ];
    const { counts, region, reads: fates, umi } = await extracted(reads, { umi: 'RX' });
    expect(counts).toEqual({ 1100: 1, '001-': 1 });
    expect([region.molecules, fates.used]).toEqual([{ value: 2, source: 'umi' }, 6]);
    expect(umi).toEqual({
      families: 2,
      fragments: 6,
      saturation: 0.666667,
      sizes: { 2: 1, 4: 1 },
      example: { read: reads[0].name, umi: A },
    });
  });

  test('is judged for conversion by its consensus', async () => {
    const reads = [
      tagged(A),
      tagged(A),
      tagged(A, { retained: true }),
      tagged(B, { retained: true }),
      tagged(B, { retained: true }),
      tagged(B),
    ];
    const { counts, region } = await extracted(reads, { umi: 'RX' });
    expect([counts, region.unconvertedFragments]).toEqual([{ '0000': 1 }, 1]);
  });

  test('lies on one strand, and with --assign overlap at one position', async () => {
    const reads = [tagged(A), tagged(A, { strand: 'bottom' }), tagged(A, { start: 102, length: 90 })];
    const families = async (assign) => (await extracted(reads, { umi: 'RX', assign })).counts['0000'];
    expect([await families('ends'), await families('overlap')]).toEqual([2, 3]);
  });

  test.each([
    ['top', [{ length: 20 }, { length: 55 }, { length: 100 }]],
    [
      'bottom',
      [
        { start: 165, length: 35 },
        { start: 125, length: 75 },
        { start: 100, length: 100 },
      ],
    ],
  ])('of single %s reads is one with --assign overlap, however their 3′ ends were trimmed', async (strand, spans) => {
    const reads = spans.flatMap((span) => [
      tagged(A, { strand, pattern: '1011', ...span }),
      tagged(B, { strand, pattern: '0110', ...(span.length < 100 ? span : spans[0]) }),
    ]);
    const expected = { 1011: 1, [strand === 'top' ? '011-' : '-110']: 1 };
    for (const order of [reads, reads.toReversed()])
      expect((await extracted(order, { umi: 'RX', assign: 'overlap' })).counts).toEqual(expected);
  });

  test('that MI assigns is taken as it is', async () => {
    expect(
      (
        await extracted(
          ['11', '11', '11', '12'].map((id) => tagged(id, {}, 'MI')),
          { umi: 'MI' },
        )
      ).counts,
    ).toEqual({ '0000': 2 });
  });

  test('that is too small is dropped and counted', async () => {
    const { counts, reads } = await extracted([tagged(A), tagged(A), tagged(B, { pattern: '1111' })], {
      umi: 'RX',
      minFamilySize: 2,
    });
    expect([counts, reads.used, reads.dropped.small_family]).toEqual([{ '0000': 1 }, 2, 1]);
  });

  test('takes a pair whose UMI is on one mate only', async () => {
    const reads = times(2, () => pair({ right: { tags: ['XG:Z:CT', `RX:Z:${A}`] } }));
    expect((await extracted(reads, { umi: 'RX' })).counts).toEqual({ '0000': 1 });
  });
});

test.each([':ACGTAC', '_ACGTAC', ':ACGT+TTGA', '_ACGT-TTGA', ':ACGT+rTTGA', ':ACGTAC/1', ':ACGTAC_1:N:0:GGATCC'])(
  'a name that ends in %s has a UMI',
  async (ending) => {
    const reads = [named(ending), named(ending), named(ending.replace('ACGT', 'TGCA'))];
    expect((await extracted(reads, { umi: 'name' })).counts).toEqual({ '0000': 2 });
  },
);

test("mates that disagree take the first's UMI in either order, and lost mates are pointed out", async () => {
  const withUmis = (umis) => pair().map((mate, at) => ({ ...mate, tags: [...mate.tags, `RX:Z:${umis[at]}`] }));
  const reads = [...withUmis([A, B]), ...withUmis([A, A])];
  for (const order of [reads, reads.toReversed()])
    expect((await extracted(order, { umi: 'RX' })).counts).toEqual({ '0000': 1 });
  const { warnings } = await extracted(reads.slice(1), { umi: 'RX', assign: 'overlap' });
  expect(warnings).toContainEqual(expect.stringMatching(/lack their mate.*overcounted/));
});

test('reads without a UMI are counted, and if most lack it the run is refused with a name', async () => {
  const { reads } = await extracted([named(`:${A}`), named(`:${B}`), named('')], { umi: 'name' });
  expect([reads.used, reads.dropped.no_umi]).toEqual([2, 1]);
  // The sample index in Illumina's comment is no UMI.
  await expect(extracted([tagged(A, { name: 'M1:7:9_1:N:0:GGATCC' })], { umi: 'name' })).rejects.toThrow(
    /no UMI.*"M1:7:9_1:N:0:GGATCC".*--umi RX/,
  );
});

test('a UMI that is too short, one that all reads share, and one that is not used are pointed out', async () => {
  const random = createRandom(2);
  const withUmis = (length) => times(400, () => tagged(times(length, () => 'ACGT'[Math.floor(4 * random())]).join('')));
  const warned = async (reads) => (await extracted(reads, { umi: 'RX' })).warnings.join(' ');
  expect(await warned(withUmis(6))).toMatch(/UMI is too short/);
  expect(await warned(withUmis(12))).toBe('');
  expect(await warned(times(200, () => tagged(A)))).toMatch(/One UMI family holds most/);
  expect((await extracted(withUmis(12))).notices).toContainEqual(expect.stringContaining('--umi RX'));
});

test('UMIs that share half of their bases are grouped as those that do not', () => {
  const random = createRandom(3);
  const drawn = new Set(times(20_000, () => times(10, () => 'ACGTN'[Math.floor(4.1 * random())]).join('')));
  const sizes = (shared) =>
    groupDirectionally(Array.from(drawn, (umi) => ({ umi: shared + umi, fragments: 1 }))).map(({ length }) => length);
  expect(sizes(A)).toEqual(sizes(''));
});

test.each([{ edits: { [SITES[1]]: 'A' } }, { cigar: '30M1D69M' }])(
  'a stray read does not call a CpG that its family lacks (%j)',
  async (variant) => {
    const family = (umi, changed) => times(10, (at) => tagged(umi, { pattern: '1111', ...(at < changed && variant) }));
    const reads = [...'ACGT'].flatMap((base) => [...family(base.repeat(12), 9), ...family(base.repeat(6) + A, 1)]);
    const { counts, region } = await extracted(reads, { umi: 'RX' });
    expect([counts, region.sites[1].reason, region.sites[1].methylated]).toEqual([{ 111: 8 }, 'variant', 4]);
  },
);
