// Libraries with a known number of molecules, whose UMIs are crowded, damaged, turned round or grouped apart.
import { describe, expect, test } from 'vitest';
import { editsBetween } from '../../src/extract/umi/distance.js';
import { createRandom } from '../../src/simulate/random.js';
import { REFERENCE, SITES, extracted, pair, read, times } from '../support/read-builder.js';

const CYTOSINES = times(100, (at) => 100 + at).filter((at) => REFERENCE[at] === 'C' && !SITES.includes(at));
const codesOf = ({ messages }) => messages.filter(({ level }) => level === 'warning').map(({ code }) => code);

/** A tenth of the molecules are methylated. `copy(molecule, number)` gives the fields of each of their reads. */
function library(seed, molecules, make) {
  const random = createRandom(seed);
  const drawn = (length, letters = 'ACGT') =>
    times(length, () => letters[Math.floor(letters.length * random())]).join('');
  const all = times(molecules, (at) => ({
    at,
    pattern: at % 10 === 0 ? '1111' : '0000',
    edits: Object.fromEntries(CYTOSINES.filter(() => random() < 0.015).map((position) => [position, 'C'])),
  }));
  const copiesOf = make({ random, drawn });
  return all.flatMap((molecule) =>
    copiesOf(molecule).map(({ tags, ...fields }) => read({ ...molecule, ...fields, tags: ['XG:Z:CT', ...tags] })),
  );
}

const rareShare = ({ counts }) => counts['1111'] / Object.values(counts).reduce((a, b) => a + b);

describe('families that join molecules', () => {
  test.each([
    ['a kit of 32 × 32', (drawn) => times(2, () => [times(32, () => drawn(6))]), ['umi_crowded', 'umi_joined']],
    ['a kit of 200 whole UMIs, which only the reads betray', (drawn) => [times(200, () => drawn(12))], ['umi_joined']],
  ])('from %s outvote no pattern', async (_, kitOf, codes) => {
    const reads = library(1, 3000, ({ random, drawn }) => {
      const kit = kitOf(drawn);
      return () => {
        const umi = kit.map((set) => set[Math.floor(set.length * random())]).join('-');
        return times(random() < 0.5 ? 1 : 2, () => ({ tags: [`RX:Z:${umi}`] }));
      };
    });
    const result = await extracted(reads, { umi: 'RX' });
    expect(codesOf(result)).toEqual(codes);
    const error = Math.sqrt(0.09 / result.region.molecules.value);
    expect(Math.abs(rareShare(result) - 0.1)).toBeLessThan(2.5 * error);
    expect((await extracted(reads.toReversed(), { umi: 'RX' })).counts).toEqual(result.counts);
  });

  test('and differ at one site are betrayed by their conversion failures', async () => {
    const reads = library(7, 2000, ({ random, drawn }) => {
      const kit = times(384, () => drawn(12));
      return ({ pattern }) => [{ pattern: `00${pattern[2]}0`, tags: [`RX:Z:${kit[Math.floor(384 * random())]}`] }];
    });
    const result = await extracted(reads, { umi: 'RX' });
    expect(codesOf(result)).toEqual(['umi_joined']);
    expect(Math.abs(result.counts['0010'] / result.umi.families - 0.1)).toBeLessThan(0.04);
  });

  const lanes = (withBases) =>
    library(2, 600, ({ drawn }) => ({ at }) => {
      const bases = withBases ? [`RX:Z:${drawn(14)}`] : [];
      return [1, 7, 11, 13].map((step) => ({ tags: [`MI:Z:${(step * at + step) % 601}`, ...bases] }));
    });

  test('because lanes were grouped apart are made again from RX', async () => {
    const result = await extracted(lanes(true), { umi: 'MI' });
    expect([codesOf(result), result.counts]).toEqual([['umi_regrouped'], { '0000': 540, 1111: 60 }]);
  });

  test('are found without RX too', async () => {
    const result = await extracted(lanes(false), { umi: 'MI' });
    expect(codesOf(result)).toContain('umi_joined');
    expect(Math.abs(rareShare(result) - 0.1)).toBeLessThan(0.03);
  });

  test.each([
    ['a poor cycle', ({ pattern }, random) => (random() < 0.15 ? `${1 - pattern[0]}${pattern.slice(1)}` : pattern)],
    [
      'chimeras',
      ({ pattern }, random) => (random() < 0.1 ? pattern.slice(0, 2) + (random() < 0.1 ? '11' : '00') : pattern),
    ],
  ])('are not inferred from %s, which the consensus removes', async (_, misread) => {
    const reads = library(3, 500, ({ random, drawn }) => (molecule) => {
      const umi = drawn(14);
      return times(9, () => ({ pattern: misread(molecule, random), tags: [`RX:Z:${umi}`] }));
    });
    const result = await extracted(reads, { umi: 'RX' });
    expect(codesOf(result)).toEqual([]);
    expect(result.counts['0000'] + result.counts['1111']).toBeGreaterThan(490);
  });
});

test('a family that holds a third of the reads draws no other molecules together', async () => {
  const reads = library(8, 2000, ({ drawn }) => ({ at }) => {
    const umi = drawn(10);
    return times(at === 0 ? 1500 : 1 + (at % 2), () => ({ tags: [`RX:Z:${umi}`] }));
  });
  // Neighbours at one base join about 2% of them, in UMI-tools too.
  expect((await extracted(reads, { umi: 'RX' })).umi.families).toBeGreaterThan(1920);
});

test('families of very uneven size are not joined by chance', async () => {
  const reads = library(9, 3000, ({ random, drawn }) => () => {
    const umi = drawn(12);
    return times(random() < 0.2 ? 12 : 1, () => ({ tags: [`RX:Z:${umi}`] }));
  });
  expect((await extracted(reads, { umi: 'RX' })).umi.families).toBeGreaterThan(2970);
});

/** Draws from so many members, which differ at three bases or more. */
function drawKit({ random, drawn }, size, lengths) {
  const kit = [];
  while (kit.length < size) {
    const member = drawn(lengths[kit.length % lengths.length]);
    if (kit.every((other) => [...member].filter((base, at) => base !== other[at]).length >= 3)) kit.push(member);
  }
  return () => kit[Math.floor(size * random())];
}

test.each([
  ['two halves', 100, 0.99, (tools) => Array(2).fill(drawKit(tools, 96, [8]))],
  ['two halves', 500, 0.99, (tools) => Array(2).fill(drawKit(tools, 96, [8]))],
  ['halves of unequal length', 500, 0.98, (tools) => Array(2).fill(drawKit(tools, 96, [8, 9, 10, 11]))],
  ['three parts', 500, 0.98, (tools) => Array(3).fill(drawKit(tools, 24, [6]))],
  ['one long part', 200, 0.97, (tools) => [drawKit(tools, 24, [12]), () => tools.drawn(6)]],
])('UMIs with %s from a kit keep %i molecules apart', async (_, molecules, least, partsOf) => {
  const distinct = new Set();
  const reads = library(10, molecules, (tools) => {
    const parts = partsOf(tools);
    return ({ pattern }) => {
      const umi = parts.map((draw) => draw()).join('-');
      distinct.add(umi);
      return times(pattern === '1111' || tools.random() < 0.3 ? 1 : 12, () => ({ tags: [`RX:Z:${umi}`] }));
    };
  });
  const result = await extracted(reads, { umi: 'RX' });
  expect(result.umi.families).toBeGreaterThanOrEqual(least * distinct.size);
  expect(Math.abs(rareShare(result) - 0.1)).toBeLessThan(0.01);
});

test.each([
  ['a kit beside a family with a third of the reads', (tools) => [drawKit(tools, 24, [8]), () => tools.drawn(8)], 1500],
  ['two barcodes beside such a family', (tools) => [drawKit(tools, 2, [8]), () => tools.drawn(10)], 1500],
  ['the constant parts of --clock', ({ drawn }) => [() => drawn(8), () => drawn(8), () => 'CAGT', () => 'CAGT'], 1],
])('%s: small families stay apart from large ones', async (_, partsOf, first) => {
  const reads = library(11, 500, (tools) => {
    const parts = partsOf(tools);
    return ({ at }) => {
      const umi = parts.map((draw) => draw()).join('+');
      return times(at === 0 ? first : at % 2 ? 12 : 1, () => ({ tags: [`RX:Z:${umi}`] }));
    };
  });
  expect((await extracted(reads, { umi: 'RX' })).umi.families).toBeGreaterThanOrEqual(495);
});

test('neighbours in a short random part beside a kit count as crowding', async () => {
  const reads = library(10, 1200, (tools) => {
    const draw = drawKit(tools, 24, [12]);
    return () => {
      const umi = `${draw()}-${tools.drawn(6)}`;
      return times(tools.random() < 0.5 ? 1 : 6, () => ({ tags: [`RX:Z:${umi}`] }));
    };
  });
  const result = await extracted(reads, { umi: 'RX' });
  expect(result.umi.families).toBeLessThan(0.97 * 1200);
  expect(codesOf(result)).toContain('umi_crowded');
});

test.each([
  ['few deep families', 5, 2000, 0.01, (drawn) => [drawn(12), drawn(12)]],
  ['a fixed half', 30, 300, 0, (drawn) => [`${drawn(10)}ACTGTAGCTA`]],
])('errors in %s are not taken for a kit', async (_, molecules, copies, gaps, partsOf) => {
  const reads = library(2, molecules, ({ random, drawn }) => () => {
    const parts = partsOf(drawn);
    const damaged = (base) =>
      random() < 0.013 ? drawn(1) : (['', base + drawn(1)][Math.floor((2 * random()) / gaps)] ?? base);
    const misread = (part) => (Array.from(part, damaged).join('') + drawn(4)).slice(0, part.length);
    return times(copies, () => ({ tags: [`RX:Z:${parts.map(misread).join('-')}`] }));
  });
  const { umi } = await extracted(reads, { umi: 'RX' });
  expect(Math.abs(umi.families - molecules)).toBeLessThanOrEqual(2);
});

test('chimeras between the halves of a few deep families are not taken for a kit', async () => {
  const distinct = new Set();
  const reads = library(2, 20, ({ random, drawn }) => {
    const [lefts, rights] = [times(20, () => drawn(8)), times(20, () => drawn(8))];
    return ({ at }) =>
      times(500, () => {
        const umi = `${lefts[at]}-${rights[random() < 0.005 ? Math.floor(20 * random()) : at]}`;
        distinct.add(umi);
        return { tags: [`RX:Z:${umi}`] };
      });
  });
  // Under a kit nearly all would count as molecules. Without one, many lie within the edits that are allowed.
  const { families } = (await extracted(reads, { umi: 'RX' })).umi;
  expect(families).toBeGreaterThanOrEqual(20);
  expect(families - 20).toBeLessThan(0.75 * (distinct.size - 20));
});

describe('one molecule', () => {
  test.each([
    ['28 bases, 12 of them fixed', (drawn) => `TTT${times(4, () => drawn(4, 'ACG')).join('TT')}TTT`, 0.015, Infinity],
    ['12 bases', (drawn) => drawn(12), 0.003, Infinity],
    ['16 bases that are cut from the read', (drawn) => drawn(20), 0.004, 16],
  ])('is one family despite insertions and deletions in %s', async (_, umiOf, rate, length) => {
    const reads = library(4, 60, ({ random, drawn }) => () => {
      const umi = umiOf(drawn);
      const damaged = (base) => [drawn(1), '', base + drawn(1)][Math.floor(random() / rate)] ?? base;
      return times(50, () => ({ tags: [`RX:Z:${Array.from(umi, damaged).join('').slice(0, length)}`] }));
    });
    const { umi } = await extracted(reads, { umi: 'RX' });
    expect(umi.families).toBeGreaterThanOrEqual(60);
    expect(umi.families).toBeLessThanOrEqual(66);
  });

  test.each([
    ['swapped', (a, b) => [`${a}-${b}`, `${b}-${a}`]],
    ['swapped without a separator', (a, b) => [a + b, b + a]],
    ['alike', (a, b) => [`${a}-${b}`, `${a}-${b}`]],
  ])('is one family when it is read from both ends, with its UMIs %s', async (_, spell) => {
    const reads = library(
      5,
      200,
      ({ drawn }) =>
        () =>
          spell(drawn(7), drawn(7)).map((umi, at) => ({ flag: 16 * at, tags: [`RX:Z:${umi}`] })),
    );
    expect((await extracted(reads, { umi: 'RX' })).umi.sizes).toEqual({ 2: 200 });
  });

  test('is not joined to another that has its halves swapped and is read the same way', async () => {
    const reads = ['AAAAAA-CCCCCC', 'CCCCCC-AAAAAA'].flatMap((umi) => pair({ tags: ['XG:Z:CT', `RX:Z:${umi}`] }));
    expect((await extracted(reads, { umi: 'RX' })).umi.families).toBe(2);
  });

  test('whose copies got UMIs of their own is counted from its conversion failures', async () => {
    const reads = library(
      6,
      300,
      ({ drawn }) =>
        () =>
          times(8, () => ({ tags: [`RX:Z:${drawn(14)}`] })),
    );
    const result = await extracted(reads, { umi: 'RX' });
    expect([codesOf(result), result.region.molecules.source]).toEqual([['umi_split'], 'region']);
    expect(Math.abs(Math.log(result.region.molecules.value / 300))).toBeLessThan(Math.log(2));
  });
});

test.each([
  ['ACGTACGT', 'ACGTACGT', 0],
  ['ACGTACGT', 'ACTACGT', 1],
  ['ACGTACGT', 'ACTACGTC', 1],
  ['ACGTACGT', 'ACGT', 4],
  ['AACC+GGTT', 'ACCT+GATT', 2],
])('%s and %s are %i edits apart', (a, b, edits) => {
  expect([editsBetween(a, b, 9), editsBetween(b, a, 9)]).toEqual([edits, edits]);
});

describe('the UMI', () => {
  test.each([
    ['bcl-convert', 'M1:7:FC:1:1101:1:2:ACGTAC+rTTGACA_1:N:0:GGATCC+AATTGG', 'ACGTAC+TTGACA'],
    ['Trim Galore', 'M1:7:FC:1:1101:1:2_1:N:0:GGATCC:ACGTAC', 'ACGTAC'],
    ['Trim Galore, with two indexes', 'M1:7:FC:1:1101:1:2_2:N:18:GGATCC+AATTGG:ACGTAC', 'ACGTAC'],
    ["Trim Galore, with a sample's number", 'M1:7:FC:1:1101:1:2_1:N:0:12:ACGTAC', 'ACGTAC'],
    [
      'Trim Galore --clock',
      'M1:7:FC:1:1:1:2_1:N:0:GGATCC:R1:ACGTACGT:R2:TTGACATT:F1:CAGT:F2:CAGT',
      'ACGTACGT+TTGACATT+CAGT+CAGT',
    ],
    ['Trim Galore on SRA', 'SRR1.7_7_length=150:ACGTAC', 'ACGTAC'],
    ['Trim Galore on ENA', 'ERR1.7_M1:7:FC:1:1101:1:2/1:ACGTAC', 'ACGTAC'],
    ['fastp', 'M1:7:000000000-AGTCA:1:1101:1:2:ACGTA_TTGAC_1:N:0:GGATCC', 'ACGTA+TTGAC'],
    ['fastp, with a prefix', 'SRR1.7:UMI_ACGTAC_7_length=150', 'ACGTAC'],
    ['UMI-tools on SRA', 'SRR1.7_ACGTAC_length=150', 'ACGTAC'],
    ['UMI-tools on ENA', 'ERR1.7_ACGTAC_HWI-ST1:4:1101:1:2#GGATCC/1', 'ACGTAC'],
    ['fgbio', 'M1:7:FC:1:1101:1:2+ACGTAC-TTGACA', 'ACGTAC+TTGACA'],
  ])('of %s is read, and shown beside its name', async (_, name, umi) => {
    expect((await extracted([read({ name })], { umi: 'name' })).umi.example).toEqual({ read: name, umi });
  });

  test('may be a whole number, which is never corrected', async () => {
    const ids = [0, 0, 0, 1, 255, 256, -1, 65_535, 65_536, 4_000_000_000];
    const { umi } = await extracted(
      ids.flatMap((id) => pair({ left: { tags: ['XG:Z:CT', `UG:i:${id}`] } })),
      { umi: 'UG' },
    );
    expect([umi.sizes, umi.example.umi]).toEqual([{ 1: 7, 3: 1 }, '0']);
  });
});
