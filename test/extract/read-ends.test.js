// Faults that depend on where a call lies in the read.
import { describe, expect, test } from 'vitest';
import { estimatePatterns, extractCounts } from '../../src/index.js';
import { gathered } from '../../src/messages/gather.js';
import { messageOf } from '../../src/messages/message.js';
import { createRandom } from '../../src/simulate/random.js';
import { simulatedPanel } from '../support/panel.js';
import { REFERENCE, SITES, extracted, pair, read, times, withCpGs } from '../support/read-builder.js';

const warned = ({ messages }) => messages.filter(({ level }) => level === 'warning');
const ofUmisOrEnds = ({ messages }) => messages.filter(({ code }) => /^(umi_|end_bias|site_discordant)/.test(code));
const masksOf = (result) =>
  warned(result).map(({ code, fields, text }) => /Give (--ignore-r[^.]*)/.exec(text)?.[1] ?? fields.between ?? code);

describe('end repair', () => {
  // MspI cuts at 100 and 198. Each strand's last CpG is filled in.
  const sites = [100, ...SITES, 198];
  const reference = withCpGs(REFERENCE, sites);
  const options = { contigs: { chr1: reference }, assign: 'overlap' };
  const ofStrands = (make, own = '111111') =>
    times(60, () => [
      make({ reference, sites, pattern: `${own.slice(0, 5)}0` }),
      make({ reference, sites, pattern: `0${own.slice(1)}`, strand: 'bottom' }),
    ]).flat();

  test.each([
    ['pairs', ofStrands(pair), '--ignore-r2 2,0', { ignoreR2: [2, 0] }, '111111'],
    ['pairs in an unmethylated region', ofStrands(pair, '100001'), '--ignore-r2 2,0', { ignoreR2: [2, 0] }, '100001'],
    ['single reads', ofStrands(read), '--ignore-r1 0,2', { ignoreR1: [0, 2] }, '111111'],
    [
      'pairs that read through',
      ofStrands((fields) => pair({ ...fields, start: 100, length: 100 })),
      '--ignore-r1 0,2 --ignore-r2 2,0',
      { ignoreR1: [0, 2], ignoreR2: [2, 0] },
      '111111',
    ],
  ])('in RRBS %s names the mask that mends it', async (_, reads, flags, mask, truth) => {
    expect(masksOf(await extracted(reads, options))).toEqual([flags]);
    const mended = await extracted(reads, { ...options, ...mask });
    expect([warned(mended), mended.counts]).toEqual([
      [],
      { [`${truth.slice(0, 5)}-`]: 60, [`-${truth.slice(1)}`]: 60 },
    ]);
  });

  test('is found in single reads of many thin regions, whose ends are more methylated than their insides', async () => {
    const random = createRandom(1);
    const contigs = Object.fromEntries(times(20, (at) => [[`c${at}`, reference]]));
    const bed = Object.keys(contigs)
      .map((name) => `${name}\t100\t200\t${name}\n`)
      .join('');
    const reads = times(20 * 12, (at) => {
      const own = sites.map((_, site) => Number(random() < (site % 5 === 0 ? 0.6 : 0.2)));
      const pattern = own.with(at % 2 ? 0 : 5, 0).join('');
      return read({ reference, sites, pattern, contig: Math.floor(at / 12), strand: at % 2 ? 'bottom' : 'top' });
    });
    expect(masksOf(await extracted(reads, { contigs, bed, assign: 'overlap' }))).toEqual(['--ignore-r1 0,2']);
  });

  /** Fragments with random ends, whose 3′ end is filled in over up to `filled` bases. */
  function cellFree(seed, filled, { copies = 1, level = 1 } = {}) {
    const random = createRandom(seed);
    return times(600 / copies, () => {
      const [start, length] = [40 + Math.floor(70 * random()), 130 + Math.floor(30 * random())];
      const [strand, reach, isMethylated] = [random() < 0.5 ? 'top' : 'bottom', filled * random(), random() < level];
      const isOwn = (site) => (strand === 'top' ? start + length - 1 - site : site + 1 - start) >= reach;
      const pattern = SITES.map((site) => Number(isMethylated && isOwn(site))).join('');
      const edits = Object.fromEntries(
        times(100, (at) => 100 + at)
          .filter(
            (at) =>
              !/CG/.test(REFERENCE.slice(at - 1, at + 2)) &&
              REFERENCE[at] === (strand === 'top' ? 'C' : 'G') &&
              random() < 0.01,
          )
          .map((at) => [at, REFERENCE[at]]),
      );
      const mates = { left: { start, length: 100 }, right: { start: start + length - 100, length: 100 } };
      return times(copies, () => pair({ strand, pattern, edits, ...mates }));
    });
  }

  test('in cell-free DNA is seen to fall towards the end, and the mask restores the level', async () => {
    const reads = cellFree(1, 30);
    const result = await extracted(reads, { assign: 'overlap' });
    expect(result.warnings).toEqual([expect.stringMatching(/falls.*5′ end of second reads.*--ignore-r2 32,0/)]);
    const { calls, methylated } = result.m_bias.r2_5p;
    expect([methylated[4] / calls[4] < 0.5, methylated[10]]).toEqual([true, calls[10]]);
    const { counts } = await extracted(reads, { assign: 'overlap', ignoreR2: [32, 0] });
    expect(Object.keys(counts).join()).not.toContain('0');
  });

  test.each([1, 10])('is not inferred from random ends, with %i copies of each molecule', async (copies) => {
    for (let seed = 1; seed <= 10; seed++)
      expect(ofUmisOrEnds(await extracted(cellFree(seed, 0, { copies, level: 0.5 }), { assign: 'overlap' }))).toEqual(
        [],
      );
  });
});

test('a deletion on the methylated allele, which moves its sites in the read, is no fault of an end', async () => {
  const reads = times(100, () => [read({ length: 74 }), read({ cigar: '20M2D54M', pattern: '1111' })]);
  expect(warned(await extracted(reads))).toEqual([]);
});

test('a cohort is given one mask that serves all its samples, and all their sites', () => {
  const sampleOf = (sample, masks, sites) => ({
    sample,
    messages: [
      messageOf('end_bias', { end: 'end', shift: -0.1, masks, isLong: false }),
      messageOf('site_rare_variant', { sites }),
    ],
  });
  const [ends, variants] = gathered([
    sampleOf('a', [0, 4, 2, 0], ['c:1']),
    sampleOf('b', [0, 0, 8, 0], ['c:1', 'c:9']),
  ]);
  expect(ends.text).toMatch(/^In 2 of 2 samples: .*--ignore-r1 0,4 --ignore-r2 8,0/);
  expect(variants.fields.sites).toEqual(['c:1', 'c:9']);
});

test('fragments with random ends are pointed to --assign overlap', async () => {
  const bed = 'chr1\t100\t140\ta\nchr1\t140\t180\tb\n';
  const codes = async (start) =>
    (
      await extracted(
        times(200, (at) => read({ start: start(at) })),
        { bed },
      )
    ).messages.map(({ code }) => code);
  expect(await codes((at) => 50 + (at % 100))).toContain('not_amplicons');
  expect(await codes((at) => 100 + 40 * (at % 2))).not.toContain('not_amplicons');
});

test('a mask counts clipped bases, as the option does', async () => {
  const reads = times(50, () =>
    pair({ pattern: '1111', left: { length: 100 }, right: { start: 120, cigar: '52M4S', pattern: '1110' } }),
  );
  expect(masksOf(await extracted(reads))).toContain('--ignore-r2 6,0');
});

test.each([
  ['strands', 'throughout', () => [read({ pattern: '1111' }), read({ pattern: '0000', strand: 'bottom' })]],
  [
    'strands',
    'at one inner site',
    () =>
      ['1111', '1011'].map((pattern, at) => read({ pattern, start: 50, length: 180, strand: at ? 'bottom' : 'top' })),
  ],
  [
    'mates',
    'at one inner site',
    () =>
      pair({ start: 50, length: 180, pattern: '1111', right: { pattern: '1011' } }).concat(
        pair({ start: 50, length: 180, pattern: '1111' }),
      ),
  ],
])('%s that differ %s are named, and no end is blamed', async (between, _, make) => {
  expect(masksOf(await extracted(times(50, make)))).toEqual([between]);
});

describe('a tail of G', () => {
  const dark = (from, to, base) => Object.fromEntries(times(to - from, (at) => [[from + at, base]]));

  test.each([
    ['a second read of the top strand', { flag: 16, start: 125, length: 75, edits: dark(125, 133, 'C') }, '--00'],
    [
      'the same with an error in it',
      { flag: 16, start: 108, length: 92, edits: { ...dark(108, 133, 'C'), 120: 'A' } },
      '--00',
    ],
    [
      'the same with N and an error at its end',
      { flag: 16, start: 108, length: 92, edits: { ...dark(108, 133, 'C'), 108: 'N', 111: 'A' } },
      '--00',
    ],
    [
      'a second read of the bottom strand',
      { flag: 0, strand: 'bottom', length: 75, edits: dark(168, 175, 'G') },
      '000-',
    ],
    [
      'a read whose aligner clipped most of it',
      { flag: 16, start: 130, cigar: '9S70M', inserted: 'C', edits: { 130: 'C' } },
      '--00',
    ],
  ])('calls nothing in %s', async (_, fields, pattern) => {
    const { counts, reads } = await extracted([read(fields)]);
    expect([counts, reads.poly_g_tails]).toEqual([{ [pattern]: 1 }, 1]);
  });

  test("is none where it is the reference's, or lies at the 5′ end", async () => {
    const reference = `${REFERENCE.slice(0, 172)}GGG${REFERENCE.slice(175)}`;
    const reads = [read({ reference, length: 75 }), read({ reference, start: 100, edits: dark(100, 103, 'G') })];
    const result = await extracted(reads, { contigs: { chr1: reference } });
    expect([result.counts, result.reads.poly_g_tails]).toEqual([{ '0000': 2 }, 0]);
  });
});

describe('a pattern whose parts lie on different fragments', () => {
  const supported = (table) =>
    estimatePatterns(
      Object.entries(table).map(([pattern, count]) => ({ pattern, count })),
      { epsilon: 0.003, eta: 0.001 },
    )
      .patterns.filter((row) => row.supported)
      .map(({ pattern }) => pattern);
  const ends = { 111111: 300, '1111--': 150, '--1111': 150, '1100--': 30, '--0011': 30 };

  test('is not supported where none of those that reach across shows it', () => {
    expect(supported(ends)).not.toContain('110011');
  });

  test('is where they do', () => {
    expect(supported({ ...ends, 110011: 55 })).toEqual(['111111', '110011']);
  });
});

test('clean libraries with UMIs draw no warning of UMIs or ends over 100 seeds', async () => {
  for (let seed = 1; seed <= 100; seed++) {
    const { files } = await simulatedPanel({ seed, amplicons: 2, fragments: 400, templates: 100, umi: 12 });
    expect(ofUmisOrEnds(await extractCounts({ ...files, umi: 'RX', threads: 1 }))).toEqual([]);
  }
}, 120_000);
