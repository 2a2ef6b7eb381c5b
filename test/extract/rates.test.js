import { describe, expect, test } from 'vitest';
import { wilsonInterval } from '../../src/base/wilson.js';
import { createRandom } from '../../src/simulate/random.js';
import { REFERENCE, SITES, extracted, pair, read, times } from '../support/read-builder.js';

const positionsOf = (base) => times(100, (offset) => 100 + offset).filter((at) => REFERENCE[at] === base);
const CYTOSINES = positionsOf('C').filter((at) => !SITES.includes(at));
const THYMINES = positionsOf('T');

/** Edits that read each of `positions` as C with a probability. */
const asC = (random, positions, rate) =>
  Object.fromEntries(positions.filter(() => random() < rate).map((at) => [at, 'C']));
const expectNear = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

test("Wilson's interval ends where the count lies 1.96 standard errors away", () => {
  const score = (count, total, share) => (count - total * share) / Math.sqrt(total * share * (1 - share));
  const [low, high] = wilsonInterval(81 / 263, 263);
  expect([score(81, 263, low), score(81, 263, high)]).toEqual([expect.closeTo(1.96, 3), expect.closeTo(-1.96, 3)]);
  expect(wilsonInterval(0, 20)).toEqual([expect.closeTo(0, 12), expect.closeTo(1.96 ** 2 / (20 + 1.96 ** 2), 4)]);
});

describe('ε', () => {
  test('is the retention less the sequencing error, inside its interval', async () => {
    const random = createRandom(1);
    const [epsilon, eta] = [0.02, 0.01];
    const edits = () => ({
      ...asC(random, CYTOSINES, epsilon + eta - 2 * epsilon * eta),
      ...asC(random, THYMINES, eta),
    });
    const { region } = await extracted(times(6000, () => read({ edits: edits() })));
    expect(region.epsilon.source).toBe('region');
    expectNear(region.epsilon.value, epsilon, 0.08);
    expect(region.epsilon.low).toBeLessThan(epsilon);
    expect(region.epsilon.high).toBeGreaterThan(epsilon);
    for (const site of region.sites) expectNear(site.eta, eta, 0.08);
  });

  test('has an interval that covers the truth, also where η is as large', async () => {
    const random = createRandom(8);
    const edits = () => ({ ...asC(random, CYTOSINES, 0.01 + 0.01 - 0.0002), ...asC(random, THYMINES, 0.01) });
    let covered = 0;
    for (let trial = 0; trial < 200; trial++) {
      const { low, high } = (await extracted(times(100, () => read({ edits: edits() })))).region.epsilon;
      if (low <= 0.01 && high >= 0.01) covered++;
    }
    expect(covered).toBeGreaterThanOrEqual(183);
    expect(covered).toBeLessThanOrEqual(197);
  });

  test('comes from the region at 10,000 calls, else from the sample, unless it is given', async () => {
    const source = async (count, options) =>
      (
        await extracted(
          times(count, () => read()),
          options,
        )
      ).region.epsilon.source;
    expect([await source(499), await source(500), await source(500, { epsilon: 0.01 })]).toEqual([
      'sample',
      'region',
      'given',
    ]);
  });

  test('leaves out a variant, a new CpG and a methylated position, as η does', async () => {
    const random = createRandom(2);
    const special = (index) => [{ 122: 'C', 123: 'G' }, { 142: 'C' }, { [THYMINES[9]]: 'C' }][index % 3];
    const reads = times(3000, (index) => read({ edits: { ...asC(random, CYTOSINES, 0.01), ...special(index) } }));
    const { region, conversion } = await extracted(reads);
    expectNear(region.epsilon.value, 0.01, 0.12);
    expect(conversion.eta_single).toBeLessThan(1e-4);
  });

  test('comes from a control where non-CpG methylation is real, and a warning points there otherwise', async () => {
    const random = createRandom(3);
    const beforeAdenine = CYTOSINES.filter((at) => REFERENCE[at + 1] === 'A');
    const reads = [
      times(600, () => read({ edits: asC(random, beforeAdenine, 0.1) })),
      times(1000, () => read({ contig: 1, edits: asC(random, CYTOSINES, 0.02) })),
    ];
    const contigs = { chr1: REFERENCE, lambda: REFERENCE };
    const plain = await extracted(reads, { contigs });
    expect(plain.warnings).toContainEqual(expect.stringMatching(/CA context.*--control/));
    expectNear(plain.conversion.retention_by_context.CA.rate, 0.1, 0.2);
    const controlled = await extracted(reads, { contigs, control: ['lambda'] });
    expect(controlled.region.epsilon.source).toBe('control');
    expectNear(controlled.region.epsilon.value, 0.02, 0.15);
    expect(controlled.reads.control + controlled.reads.dropped.unconverted).toBe(1000);
  });

  test('falls back, with a warning, from a control without reads', async () => {
    const { region, warnings } = await extracted([read()], {
      contigs: { chr1: REFERENCE, chrM: REFERENCE },
      control: ['MT'],
    });
    expect([region.epsilon.source, warnings]).toEqual(['sample', [expect.stringMatching(/control \(MT\)/)]]);
  });

  test('counts a position once for the sample, however many regions overlap there', async () => {
    const reads = times(20, () => read({ edits: { 102: 'T' } }));
    const once = await extracted(reads, { assign: 'overlap' });
    const thrice = await extracted(reads, {
      assign: 'overlap',
      bed: 'chr1\t100\t200\nchr1\t100\t200\nchr1\t120\t180\n',
    });
    expect(thrice.region.epsilon).toEqual(once.region.epsilon);
  });

  test.each([[{}], [{ maxRetention: 1 }], [{ epsilon: 0.01 }]])(
    'is not reported for unconverted DNA, with %j',
    async (options) => {
      const { region, warnings } = await extracted(
        times(50, () => read({ retained: true })),
        options,
      );
      expect([region.status, region.epsilon.value]).toEqual(['not_converted', NaN]);
      expect(warnings).toContainEqual(expect.stringMatching(/amp is not converted.*TAPS/));
    },
  );

  test('is not reported for a region with no cytosine of its own in an unconverted sample', async () => {
    const options = { bed: 'chr1\t100\t200\nchr1\t130\t132\n', assign: 'overlap', epsilon: 0.01, eta: 0.01 };
    const statuses = async (retained) =>
      (
        await extracted(
          times(20, () => read({ retained })),
          options,
        )
      ).regions.map(({ status }) => status);
    expect([await statuses(true), await statuses(false)]).toEqual([
      ['not_converted', 'not_converted'],
      ['ok', 'ok'],
    ]);
  });

  test('comes from a converted control however much the region retains', async () => {
    const reads = times(20, () => [read({ retained: true }), read({ contig: 1 })]);
    const { region } = await extracted(reads, {
      contigs: { chr1: REFERENCE, lambda: REFERENCE },
      control: ['lambda'],
      maxRetention: 1,
    });
    expect(region).toMatchObject({ status: 'ok', epsilon: { value: 0, source: 'control' } });
  });

  test('is not said to come from non-CpG methylation where a few fragments are unconverted', async () => {
    expect((await extracted(times(100, (index) => read({ retained: index < 8 })))).warnings).toEqual([
      expect.stringMatching(/^8 of 100 .* unconverted/),
    ]);
  });

  test('is not reported where the filter only cuts a tail off poorly converted DNA', async () => {
    const random = createRandom(4);
    expect((await extracted(times(300, () => read({ edits: asC(random, CYTOSINES, 0.3) })))).region.status).toBe(
      'not_converted',
    );
  });
});

describe('η', () => {
  test('is far lower at a site that both mates read, and never 0', async () => {
    const random = createRandom(5);
    const mate = () => ({ edits: asC(random, THYMINES, 0.01) });
    const { region } = await extracted(times(5000, () => pair({ left: mate(), right: mate() })));
    for (const index of [0, 1, 3]) expectNear(region.sites[index].eta, 0.01, 0.1);
    expect(region.sites[2].eta).toBeLessThan(0.0005);
    expect((await extracted(times(50, () => pair()))).region.sites[2].eta).toBeGreaterThan(0);
  });

  test('follows the errors around a site', async () => {
    const random = createRandom(6);
    const edits = () => ({
      ...asC(
        random,
        THYMINES.filter((at) => at < 145),
        0.001,
      ),
      ...asC(
        random,
        THYMINES.filter((at) => at >= 145),
        0.02,
      ),
    });
    const { region } = await extracted(times(8000, () => read({ edits: edits() })));
    expectNear(region.sites[0].eta, 0.001, 0.3);
    expectNear(region.sites[3].eta, 0.02, 0.1);
  });

  test('is measured on the bottom strand from A read as G, and can be given', async () => {
    const random = createRandom(7);
    const edits = () => Object.fromEntries(Object.keys(asC(random, positionsOf('A'), 0.01)).map((at) => [at, 'G']));
    const reads = times(3000, () => read({ strand: 'bottom', edits: edits() }));
    expectNear((await extracted(reads)).conversion.eta_single, 0.01, 0.1);
    expect((await extracted(reads, { eta: 0.03 })).region.sites.map(({ eta }) => eta)).toEqual([
      0.03, 0.03, 0.03, 0.03,
    ]);
  });
});
