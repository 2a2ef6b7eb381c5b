import { describe, expect, test } from 'vitest';
import { BarcodeTable } from '../../src/extract/fragments/barcode-table.js';
import { extractCounts } from '../../src/index.js';
import { createRandom } from '../../src/simulate/random.js';
import { median, trueMolecules } from '../support/libraries.js';
import { simulatedPanel } from '../support/panel.js';
import { REFERENCE, SITES, extracted, pair, read, times } from '../support/read-builder.js';

async function measured(library) {
  const { files } = await simulatedPanel({
    lab: true,
    amplicons: 6,
    fragments: 2000,
    epsilon: 0.005,
    eta: 0.0007,
    ...library,
  });
  const { regions } = await extractCounts({ ...files, threads: 1 });
  const truths = library.templates === 0 ? regions.map(() => 2000) : trueMolecules(files.bam, 2000);
  return { regions, ratio: median(regions.map(({ molecules }, index) => molecules.value / truths[index])) };
}

test.each([
  { templates: 0 },
  { templates: 0, epsilon: 0.03 },
  { templates: 1000 },
  { templates: 300, eta: 0.003 },
  { templates: 40, epsilon: 0.002 },
])('molecules are within a factor of 1.5 of the families that were sequenced at %j', async (library) => {
  const { ratio } = await measured(library);
  expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(1.5));
});

test.each([0, 0.8])('a spread of ε of %f is told from that which few templates cause', async (epsilonSpread) => {
  const { regions } = await measured({ templates: 1000, epsilon: 0.01, epsilonSpread });
  expect(Math.abs(median(regions.map((region) => region.epsilonSpread)) - epsilonSpread)).toBeLessThan(0.2);
});

test('the interval of ε counts molecules, and so covers', async () => {
  const { regions } = await measured({
    templates: 100,
    epsilonSpread: 0,
    unconverted: 0,
    epsilon: 0.02,
    amplicons: 12,
  });
  const { low, high } = regions[0].epsilon;
  // About 90 molecules of 40 cytosines in each of 12 regions, against 2,000 fragments.
  expect(high - low).toBeGreaterThan(3 * Math.sqrt(0.02 / (90 * 40 * 12)));
  expect(regions.filter(({ epsilon }) => epsilon.low <= 0.02 && 0.02 <= epsilon.high).length).toBeGreaterThanOrEqual(
    10,
  );
});

describe('in built reads', () => {
  const cytosines = Array.from(REFERENCE.matchAll(/C(?!G)/g), ({ index }) => index).filter(
    (at) => at >= 100 && at < 200,
  );
  const retaining = (positions) => read({ edits: Object.fromEntries(positions.map((position) => [position, 'C'])) });

  test('with no conversion failure, the molecules are unknown', async () => {
    const { region } = await extracted(times(500, () => read()));
    expect([region.molecules, region.epsilonSpread]).toEqual([{ value: NaN, source: 'unknown' }, NaN]);
  });

  test('cytosines that are methylated together are not taken for one large family', async () => {
    const random = createRandom(1);
    const reads = times(6000, (index) =>
      retaining([
        ...cytosines.filter(() => random() < 0.015),
        ...(index % 50 === 0 ? [cytosines[2], cytosines[15]] : []),
      ]),
    );
    expect((await extracted(reads)).region.molecules.value).toBeGreaterThan(4000);
  });

  test('nor where conversion is too good to give other barcodes', async () => {
    const random = createRandom(5);
    const reads = times(3000, (index) =>
      retaining([
        ...cytosines.filter(() => random() < 0.002),
        ...(index % 2 === 0 ? [cytosines[2], cytosines[15]] : []),
      ]),
    );
    const { molecules, epsilon } = (await extracted(reads)).region;
    expect(molecules.value || 3000).toBeGreaterThan(1500);
    expect(epsilon.value).toBeCloseTo(0.002, 3);
  });

  test('copies that cover either half of an amplicon are one family', async () => {
    const random = createRandom(6);
    const all = Array.from(REFERENCE.matchAll(/C(?!G)/g), ({ index }) => index);
    const templates = times(300, () => Object.fromEntries(all.filter(() => random() < 0.03).map((at) => [at, 'C'])));
    const reads = times(3000, (index) =>
      read({ start: random() < 0.5 ? 0 : 200, length: 200, sites: [], edits: templates[index % 300] }),
    );
    const { region } = await extracted(reads, { bed: 'chr1\t0\t400\n', primerLength: 0 });
    expect(Math.abs(Math.log((region.molecules.value * 3000) / region.topFragments / 300))).toBeLessThan(Math.log(1.3));
  });

  test('neighbours that fail together are not taken for families', async () => {
    const random = createRandom(2);
    const failures = () =>
      cytosines.flatMap((at) =>
        random() < 0.01
          ? cytosines.filter((other) => other === at || (Math.abs(other - at) <= 5 && random() < 0.2))
          : [],
      );
    expect((await extracted(times(5000, () => retaining(failures())))).region.molecules.value).toBeGreaterThan(3500);
  });

  test('a stretch that was not converted drops its fragment, though it is under a fifth of the cytosines', async () => {
    const stretch = (length) =>
      read({ start: 0, length: 400, edits: Object.fromEntries(cytosines.slice(0, length).map((at) => [at, 'C'])) });
    const dropped = async (length, options) =>
      (await extracted([stretch(length)], { bed: 'chr1\t0\t400\n', ...options })).region.unconvertedFragments;
    expect([
      await dropped(4),
      await dropped(5),
      await dropped(5, { maxRetention: 0.5 }),
      await dropped(12, { maxRetention: 1 }),
    ]).toEqual([0, 1, 0, 0]);
  });

  describe.each([
    ['GC', /(?<=G)C(?!G)/g],
    ['CC', /(?<=C)C(?!G)|C(?=C)/g],
    ['CA', /C(?=A)/g],
    ['CHG', /C(?=[^G]G)/g],
  ])('methylation in %s', (context, motif) => {
    const random = createRandom(3);
    const top = times(400, () => 'ACGT'[Math.floor(4 * random())]).join('');
    const complement = { A: 'T', C: 'G', G: 'C', T: 'A' };
    const bottom = Array.from(top, (base) => complement[base])
      .reverse()
      .join('');

    test.each(['top', 'bottom'])('on the %s strand is named, and can be ignored', async (strand) => {
      const sequence = strand === 'top' ? top : bottom;
      const place = (index) => (strand === 'top' ? index : 399 - index);
      const inside = (pattern) =>
        Array.from(sequence.matchAll(pattern), ({ index }) => place(index)).filter((at) => at >= 10 && at < 390);
      const edits = Object.fromEntries(inside(motif).map((at) => [at, top[at]]));
      const reads = times(30, () => read({ reference: top, sites: SITES, strand, start: 0, length: 400, edits }));
      const options = { contigs: { chr1: top }, bed: 'chr1\t10\t390\n' };
      expect((await extracted(reads, options)).warnings).toContainEqual(
        expect.stringContaining(`give --ignore-context ${context}.`),
      );

      const { region, conversion, warnings } = await extracted(reads, { ...options, ignoreContext: [context] });
      const { CHG, CHH } = conversion.retention_by_context;
      expect([
        region.unconvertedFragments,
        region.epsilon.value,
        warnings.filter((text) => /context/.test(text)),
      ]).toEqual([0, 0, []]);
      expect(CHG.called + CHH.called).toBe(30 * (inside(/C(?!G)/g).length - inside(motif).length));
    });
  });
});

test('the sample of barcodes is bounded, and the same in any order and however it is shared out', () => {
  const random = createRandom(4);
  const barcodes = times(30_000, () => [Int32Array.of(Math.floor(200 * random()), 200 + Math.floor(200 * random()))]);
  const tableOf = (list) => list.reduce((table, barcode) => (table.add(barcode, 2), table), new BarcodeTable());
  const joined = new BarcodeTable();
  for (const part of [barcodes.slice(100).reverse(), barcodes.slice(0, 100)])
    joined.merge(Int32Array.from(tableOf(part).pack()));
  const list = tableOf(barcodes).list();
  expect(joined.list()).toEqual(list);
  expect(list.length).toBeGreaterThan(2000);
  expect(list.length).toBeLessThanOrEqual(4096);
  const { positions, count } = list[0];
  expect(count).toBe(barcodes.filter(([first, second]) => first === positions[0] && second === positions[1]).length);
});

describe('in a sample whose regions differ', () => {
  const cytosines = Array.from(REFERENCE.matchAll(/C(?!G)/g), ({ index }) => index);
  /** Reads of one contig: `place` gives a read's stretch from its template's number. */
  function library(
    random,
    contig,
    templates,
    fragments,
    { epsilon = 0.01, place = () => ({ start: 0, length: 400 }) } = {},
  ) {
    const failures = times(templates, () =>
      Object.fromEntries(cytosines.filter(() => random() < epsilon).map((at) => [at, 'C'])),
    );
    return times(fragments, (index) =>
      read({ contig, ...place(index % templates), edits: failures[index % templates] }),
    );
  }
  async function moleculesIn(libraries, options) {
    const contigs = Object.fromEntries(libraries.map((_, at) => [`c${at}`, REFERENCE]));
    const bed = Object.keys(contigs)
      .map((name) => `${name}\t0\t400\n`)
      .join('');
    const { regions } = await extracted(libraries.flat(), {
      contigs,
      bed,
      primerLength: 0,
      minSiteCoverage: 0,
      ...options,
    });
    return regions.map(({ molecules, topFragments }) => ({ ...molecules, share: molecules.value / topFragments }));
  }

  test("each has the sample's figure, unless its own reads contradict that", async () => {
    const random = createRandom(7);
    const usual = Array.from({ length: 4 }, (_, contig) => library(random, contig, 200, 1000));
    const odd = [
      library(random, 4, 20, 1000),
      library(random, 5, 1000, 1000),
      library(random, 6, 2, 1000, { epsilon: 0 }),
    ];
    const [first, , , , poor, rich, barren] = await moleculesIn([...usual, ...odd]);
    expect([first, poor, rich, barren].map(({ source }) => source)).toEqual(['sample', 'region', 'region', 'region']);
    [200, 20, 1000].forEach((truth, at) =>
      expect(Math.abs(Math.log([first, poor, rich][at].value / truth))).toBeLessThan(Math.log(1.4)),
    );
    expect(barren.value).toBeLessThan(5);
  });

  test('thin regions of independent fragments are never taken for copies of a few', async () => {
    const random = createRandom(8);
    const all = await moleculesIn(
      Array.from({ length: 400 }, (_, contig) => library(random, contig, 15, 15, { epsilon: 0.003 })),
    );
    expect(Math.min(...all.map(({ value }) => value))).toBeGreaterThan(10);
  });

  describe("where fragments' ends vary", () => {
    const anywhere = (random) => ({ start: Math.floor(150 * random()), length: 200 + Math.floor(50 * random()) });
    const pairAt = ({ start, length }, edits) =>
      pair({ left: { start, length: 120, edits }, right: { start: start + length - 120, length: 120, edits } });

    test('fragments with other ends are no copies, though they share a pair of methylated cytosines', async () => {
      const random = createRandom(9);
      const shared = (index) => ({ [cytosines[40 + (index % 6)]]: 'C', [cytosines[60 + (index % 6)]]: 'C' });
      const odd = times(200, (index) => pairAt(anywhere(random), index % 2 ? {} : shared(index / 2))).flat();
      const others = Array.from({ length: 3 }, (_, contig) =>
        library(random, contig + 1, 600, 600, { place: () => anywhere(random) }),
      );
      const [{ share }] = await moleculesIn([odd, ...others], { assign: 'overlap' });
      expect(share).toBeGreaterThan(0.9);
    });

    test('copies that were sheared after PCR still count as copies', async () => {
      const random = createRandom(10);
      const [{ value }] = await moleculesIn([library(random, 0, 50, 2000, { place: () => anywhere(random) })], {
        assign: 'overlap',
      });
      expect(value).toBeLessThan(150);
    });
  });
});
