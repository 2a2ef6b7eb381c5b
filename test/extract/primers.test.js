import { describe, expect, test } from 'vitest';
import { createRandom } from '../../src/simulate/random.js';
import { REFERENCE, SITES, countsOf, extracted, pair, read, times } from '../support/read-builder.js';

const unknown = { primerLength: undefined };
const cytosines = (from, to) =>
  times(to - from, (at) => from + at).filter((at) => REFERENCE[at] === 'C' && !SITES.includes(at));

describe('with no primers given', () => {
  test.each([
    ['the amplicon', 'chr1\t100\t220\n', 'ends'],
    ['a wider region', 'chr1\t50\t300\n', 'ends'],
    ['a wider region, by overlap', 'chr1\t50\t300\n', 'overlap'],
    ['thick ends that are the same', 'chr1\t100\t220\tamp\t0\t+\t100\t220\n', 'ends'],
  ])('ε is that between the primers, for %s', async (_, bed, assign) => {
    const random = createRandom(1);
    const edits = () =>
      Object.fromEntries(
        cytosines(128, 192)
          .filter(() => random() < 0.02)
          .map((at) => [at, 'C']),
      );
    const { region } = await extracted(
      times(6000, () => read({ length: 120, edits: edits() })),
      { ...unknown, bed, assign },
    );
    expect(Math.abs(region.epsilon.value / 0.02 - 1)).toBeLessThan(0.1);
  });

  test('what the ends retain makes no barcode', async () => {
    const random = createRandom(2);
    const ends = [...cytosines(100, 130), ...cytosines(190, 220)];
    const templates = times(300, () => Object.fromEntries(ends.filter(() => random() < 0.08).map((at) => [at, 'C'])));
    const reads = templates.flatMap((edits) => times(10, () => read({ length: 120, edits })));
    const molecules = async (options) =>
      (await extracted(reads, { bed: 'chr1\t100\t220\n', ...options })).region.molecules;
    expect((await molecules({})).value).toBeLessThan(600);
    expect((await molecules(unknown)).source).toBe('unknown');
  });

  test('the CpGs near the ends of the reads are named, with a warning for one that stands apart', async () => {
    const messages = (pattern, options) =>
      extracted(
        times(20, () => read({ length: 120, pattern })),
        { bed: 'chr1\t50\t300\tamp\n', ...options },
      );
    const alike = await messages('1111', unknown);
    expect(alike.notices).toEqual([
      expect.stringMatching(/CpGs at chr1:110 in amp, chr1:130 in amp \(0-based\) may lie under a primer/),
    ]);
    expect(alike.warnings).toEqual([]);
    expect((await messages('0111', unknown)).warnings).toEqual([
      expect.stringMatching(/CpG at chr1:110 in amp \(0-based\) .* primer/),
    ]);
    expect(await messages('0111', { primerLength: 0 })).toMatchObject({ warnings: [], notices: [] });
  });

  test('the ends of an amplified control do not count for ε', async () => {
    const contigs = { chr1: REFERENCE, lambda: REFERENCE };
    const retained = (index) => (index % 20 === 0 ? { 142: 'C', 157: 'C' } : {});
    const reads = times(400, (index) => [
      read(),
      read({ contig: 1, length: 120, edits: { ...retained(index), ...(index % 20 === 1 && { 148: 'C' }) } }),
    ]);
    const { region } = await extracted(reads, {
      contigs,
      control: ['lambda'],
      primerLength: 20,
      eta: 0,
    });
    expect(region.epsilon.value).toBeCloseTo(3 / 20 / cytosines(135, 185).length, 5);
  });

  test('fragments with random ends are no amplicon', async () => {
    const { notices } = await extracted(
      times(60, (index) => read({ start: 60 + index })),
      { ...unknown, assign: 'overlap' },
    );
    expect(notices).toEqual([]);
  });
});

describe('pieces of a tiled amplicon', () => {
  // The right primer of a lies over the CpG at 150, which it spells as methylated.
  const given = 'chr1\t20\t160\ta\t0\t+\t40\t140\nchr1\t105\t200\tb\t0\t+\t120\t190\n';
  const own = () => read({ start: 105, length: 95 });
  const piece = (start, end) => pair({ start, length: end - start, pattern: '0010' });

  test.each([160, 155])('that end at %i, in its primer, show its neighbour no CpG there', async (end) => {
    const { regions } = await extracted([own(), piece(125, end)], {
      bed: given,
    });
    expect(countsOf(regions[1])).toEqual({ '000': 1, '0--': 1 });
  });

  test('are known by their end where no primers are given', async () => {
    const bed = 'chr1\t20\t160\nchr1\t105\t200\n';
    const { regions } = await extracted([own(), piece(109, 160)], {
      ...unknown,
      bed,
    });
    expect(countsOf(regions[1])).toEqual({ '0000': 1, '0---': 1 });
  });

  test("are not a read that starts at the neighbour's end", async () => {
    const { regions } = await extracted([read({ start: 105, length: 50, pattern: '0010' })], { bed: given });
    expect(countsOf(regions[1])).toEqual({ '01-': 1 });
  });
});
