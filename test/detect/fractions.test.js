// From count tables to fractions of a source. Unless they are drawn, the counts are expected values.
import { describe, expect, test } from 'vitest';
import { detect } from '../../src/detect/detect.js';
import { compare, estimate, readResults, report, study } from '../../src/index.js';
import { createRandom } from '../../src/simulate/random.js';
import { figureFiles, readFigure } from '../report/read-page.js';
import { expectWithin, expectedCounts } from '../support/closed-forms.js';
import { normal } from '../support/cohorts.js';
import { newPrefix } from '../support/panel.js';
import { inputs, read } from '../support/read-builder.js';
import { epiresolve, newFile, readTsv } from '../support/workspace.js';

const [NONE, ALL] = ['00000000', '11111111'];
const mix = (share, size = 10_000, [source, rest] = [ALL, NONE]) => ({
  [source]: Math.round(size * share),
  [rest]: Math.round(size * (1 - share)),
});
const times = (count, sample) =>
  Array.from({ length: count }, (_, at) => ({ ...sample, sample: `${sample.role}${at}` }));
const REFERENCES = [...times(4, { role: 'negative', share: 0 }), ...times(1, { role: 'positive', share: 1 })];
const codesOf = ({ record }) => record.messages.map(({ code }) => code);

/** `regions` has, by name, a function from a sample's share to its counts. A sample with no share has no reads. */
async function found(samples, regions = { r: mix }, options = {}, rates = {}) {
  const lines = samples.flatMap(({ sample, share }) =>
    Object.entries(share === undefined ? {} : regions).flatMap(([region, countsOf]) =>
      Object.entries(countsOf(share)).map(([pattern, count]) =>
        count ? `${sample}\t${region}\tm${pattern}\t${count}\n` : '',
      ),
    ),
  );
  const counts = newFile('counts.tsv', `sample\tregion\tpattern\tcount\n${lines.join('')}`);
  const sheet = samples.map(({ sample, role = '', known = '' }) => `${sample},${role},${known}\n`);
  const input = newFile('sheet.csv', `sample,kind,fraction\n${sheet.join('')}`);
  const common = { out: newPrefix(), threads: 1, report: false };
  await estimate({ counts, epsilon: 0, eta: 0, ...common, ...rates });
  const outcome = await compare({ from: common.out, input, roles: 'kind', ...common, ...options });
  return {
    ...outcome,
    input,
    out: common.out,
    rowOf: (name) => outcome.fractions.find(({ sample }) => sample === name),
  };
}

test('a fraction has the binomial interval, and none seen leaves room for a few molecules', async () => {
  const { rowOf } = await found([...REFERENCES, { sample: 'a', share: 0.01 }, { sample: 'b', share: 0 }], undefined, {
    sameConversion: true,
  });
  expect(rowOf('a')).toMatchObject({ role: 'sample', fraction: expect.closeTo(0.01, 6), detected: true });
  // Wilson's, for 100 and for 0 of 10,000.
  expectWithin(rowOf('a').fraction_low, 0.00823, 0.01);
  expectWithin(rowOf('a').fraction_high, 0.012147, 0.01);
  expect(rowOf('b')).toMatchObject({ fraction: 0, fraction_low: 0, detected: false });
  expectWithin(rowOf('b').fraction_high, 0.000384, 0.1);
});

test('regions count in either direction, by levels and not by patterns, and one that tells nothing is left out', async () => {
  const scattered = (share) => ({
    [NONE]: Math.round(8000 * (1 - share)),
    ...Object.fromEntries(
      [...ALL].map((_, at) => [`${ALL.slice(0, at)}0${ALL.slice(at + 1)}`, Math.round(1000 * share)]),
    ),
  });
  const regions = { up: scattered, down: (share) => mix(share, 10_000, [NONE, ALL]), idle: () => mix(0.3) };
  const outcome = await found([...REFERENCES, { sample: 'a', share: 0.001 }], regions);
  expect(outcome.rowOf('a')).toMatchObject({ fraction: expect.closeTo(0.001, 6), detected: true, regions: 2 });
  expect(outcome.assay).toMatchObject([
    { signal: 'methylated', cut: 7, negative_signal: 0, positive_signal: 1 },
    { signal: 'unmethylated', cut: 0 },
    { signal: undefined, limit: NaN },
  ]);
  expect(outcome.detections.filter(({ sample }) => sample === 'a').map(({ fraction }) => fraction)).toEqual([
    expect.closeTo(0.001, 6),
    expect.closeTo(0.001, 6),
    NaN,
  ]);
  expect(codesOf(outcome)).toContain('regions_not_markers');
});

test("the negatives' background is subtracted, and a source that is partly like them is scaled up", async () => {
  const { rowOf } = await found([...REFERENCES, { sample: 'a', share: 0.1 }], {
    r: (share) => mix(0.02 + 0.58 * share),
  });
  expect(rowOf('a').fraction).toBeCloseTo(0.1, 4);
});

test('PCR copies are one molecule', async () => {
  const samples = [...REFERENCES, { sample: 'a', share: 0.002 }];
  const [reads, molecules] = [await found(samples), await found(samples, undefined, {}, { molecules: 500 })];
  expect([reads.rowOf('a').detected, molecules.rowOf('a').detected]).toEqual([true, false]);
  expect([reads, molecules].map((each) => codesOf(each).includes('copies_detected'))).toEqual([true, false]);
});

test('without positives the source is a class, and with too few negatives there is no test', async () => {
  const samples = [...times(2, { role: 'negative', share: 0 }), { sample: 'a', share: 0.05 }];
  const up = await found(samples);
  expect(up.rowOf('a')).toMatchObject({ fraction: expect.closeTo(0.05, 6), p: NaN, detected: undefined, limit: NaN });
  expect([up.rowOf('a').note, codesOf(up)]).toEqual([
    'too few negatives for a test',
    expect.arrayContaining(['few_negatives']),
  ]);
  const regions = { r: (share) => mix(1 - share) };
  expect((await found(samples, regions, { signal: 'unmethylated' })).rowOf('a').fraction).toBeCloseTo(0.05, 6);
  expect(codesOf(await found(samples, regions))).toContain('no_marker');
});

test('without negatives, a blank is 0 with room for a few molecules, however impure the positive', async () => {
  const samples = [
    { sample: 'p', role: 'positive', share: 0.6 },
    { sample: 'blank', share: 0 },
  ];
  const { rowOf } = await found(samples, { r: (share) => mix(share, share ? 10_000 : 100) });
  expect(rowOf('blank').fraction).toBe(0);
  // Wilson's for 0 of 100, in units of the positive.
  expectWithin(rowOf('blank').fraction_high, 0.037 / 0.6, 0.1);
});

test('a harsher conversion is no unmethylated source, unless conversion is known to be alike', async () => {
  // The share stands for the loss here. The negatives lose 2% in the cell.
  const lossy = (loss) =>
    loss === 1
      ? { '00': 1e5 }
      : Object.fromEntries(
          expectedCounts({ 11: 1 }, { fragments: 1e5, down: 0.02 + loss }).map(({ pattern, count }) => [
            pattern,
            count,
          ]),
        );
  const samples = [...REFERENCES, { sample: 'a', share: 0.025 }];
  const [open, alike] = [
    await found(samples, { r: lossy }),
    await found(samples, { r: lossy }, { sameConversion: true }),
  ];
  expect([open.rowOf('a').detected, open.rowOf('a').fraction_low, alike.rowOf('a').detected]).toEqual([false, 0, true]);
});

test("a strong sample's own molecules raise neither its p-value nor its limit", async () => {
  const diverse = (share) => {
    const tables = [
      [NONE, 1 - share, 0],
      [ALL, share, 0.1],
    ].map(([pattern, weight, down]) => expectedCounts({ [pattern]: 1 }, { fragments: 5000 * weight, up: 0.01, down }));
    const counts = {};
    for (const { pattern, count } of tables.flat()) counts[pattern] = (counts[pattern] ?? 0) + count;
    return counts;
  };
  const samples = [...REFERENCES, { sample: 'weak', share: 0.05 }, { sample: 'strong', share: 0.5 }];
  const { rowOf } = await found(samples, { r: diverse }, {}, { epsilon: 0.01 });
  expect(rowOf('strong').p).toBeLessThanOrEqual(rowOf('weak').p);
  expectWithin(rowOf('strong').limit, rowOf('weak').limit, 0.2);
});

test('errors that are corrected still vary', async () => {
  // One site with ε = 1%: the sample has 8 such molecules where 5 are expected.
  const single = (share) => (share === 0.5 ? { 1: 8, 0: 492 } : mix(share || 0.01, 20_000, ['1', '0']));
  const { rowOf } = await found([...REFERENCES, { sample: 'a', share: 0.5 }], { r: single }, {}, { epsilon: 0.01 });
  // P(Poisson(5) ≥ 8) is 0.133.
  expect(rowOf('a').p).toBeGreaterThan(0.1);
});

test('one thin negative, and one sample that lacks sites, cost the others nothing', async () => {
  const odd = { 0.5: mix(0.05, 20), 0.25: { '00------': 40 } };
  const regions = { r: (share) => odd[share] ?? mix(share === 1 ? 1 : 0.001 + share) };
  const samples = [...REFERENCES, { sample: 'a', share: 0.005 }];
  const plain = (await found(samples, regions)).rowOf('a');
  const { rowOf, assay } = await found(
    [...samples, { sample: 'thin', role: 'negative', share: 0.5 }, { sample: 'short', share: 0.25 }],
    regions,
  );
  expect([rowOf('a').detected, rowOf('short').fraction, assay[0].cut]).toEqual([true, NaN, 8]);
  expectWithin(rowOf('a').limit, plain.limit, 0.2);
});

test.each([
  ['far thinner than the sample', [100, 100, 100, 100]],
  ['three, and one is thin', [10_000, 10_000, 300]],
])('a strong sample is detected if the negatives are %s', async (_, depths) => {
  // The share stands for the depth of a negative here. Every other one has a molecule of the source.
  const negatives = depths.map((depth, at) => ({ sample: `n${at}`, role: 'negative', share: depth + at }));
  const regions = { r: (share) => (share > 1 ? { [NONE]: share, [ALL]: share % 2 } : mix(share, 100_000)) };
  const { rowOf } = await found([...negatives, REFERENCES.at(-1), { sample: 'a', share: 0.2 }], regions);
  expect([rowOf('a').detected, rowOf('a').limit < 0.1]).toEqual([true, true]);
});

test('a negative is judged without itself', async () => {
  const outcome = await found([...REFERENCES, { sample: 'odd', role: 'negative', share: 0.02 }]);
  expect(outcome.rowOf('odd')).toMatchObject({ fraction: expect.closeTo(0.02, 3), detected: true });
  expect(codesOf(outcome)).toContain('negative_detected');
});

describe('standards', () => {
  const standards = [0.05, 0.25, 0.5, 0.75].map((share) => ({
    sample: `s${share}`,
    role: 'standard',
    share,
    known: `${100 * share}%`,
  }));
  const samples = [...REFERENCES, ...standards, { sample: 'a', share: 0.4 }];

  test('give the bias of each region, which is corrected only where that helps', async () => {
    const regions = { biased: (share) => mix((0.5 * share) / (1 - 0.5 * share)), fair: mix };
    const { assay, rowOf, out } = await found(samples, regions);
    expect(assay).toMatchObject([
      { bias: expect.closeTo(0.5, 2), bias_corrected: true },
      { bias: expect.closeTo(1, 2), bias_corrected: false },
    ]);
    expect([assay[0].bias_low > 0.45, assay[0].bias_high < 0.55]).toEqual([true, true]);
    expect(rowOf('a').fraction).toBeCloseTo(0.4, 3);
    expect(await (await readResults(out)).assay()).toMatchObject([{ bias_corrected: true }, { bias_corrected: false }]);

    await report({ from: out, svg: ['fractions', 'standards'] });
    expect(figureFiles(out)).toEqual(['fractions.svg', 'standards.svg']);
    const titles = readFigure(out, 'fractions')
      .marks('circle')
      .map(({ title }) => title);
    expect(titles).toEqual([
      expect.stringMatching(/^a: 40% \(3\d/),
      ...Array(4).fill(expect.stringMatching(/^negative\d: 0%/)),
    ]);
  });

  test('that are too few to correct a bias widen the interval to it, with a warning', async () => {
    const outcome = await found([...REFERENCES, standards[2], { sample: 'a', share: 0.05 }], {
      r: (share) => mix((0.5 * share) / (1 - 0.5 * share)),
    });
    expect([outcome.rowOf('a').fraction < 0.03, outcome.rowOf('a').fraction_high > 0.05]).toEqual([true, true]);
    expect(codesOf(outcome)).toContain('standards_off');
  });

  test('that are too few to correct a bias towards the source widen the interval downwards', async () => {
    const regions = { r: (share) => mix((3 * share) / (1 + 2 * share)) };
    const row = (await found([...REFERENCES, standards[2], { sample: 'a', share: 0.01 }], regions)).rowOf('a');
    expect([row.fraction > 0.029, row.fraction_low < 0.01, row.fraction_high < 0.04]).toEqual([true, true, true]);
  });

  test('whose percentages lack their sign correct nothing, with a warning', async () => {
    const outcome = await found(samples.map((each) => (each.known ? { ...each, share: each.share / 100 } : each)));
    expect(outcome.rowOf('a').fraction).toBeCloseTo(0.4, 3);
    expect(codesOf(outcome)).toContain('standards_off');
  });

  test('that are only badly mixed correct nothing', async () => {
    const off = samples.map((sample, at) =>
      sample.known ? { ...sample, share: sample.share * (at % 2 ? 1.15 : 0.9) } : sample,
    );
    expect((await found(off)).assay[0].bias_corrected).toBe(false);
  });
});

test('regions that disagree are warned of, and widen the interval', async () => {
  const regionsWith = (second) => ({ a: mix, b: (share) => mix(share === 0.1 ? second : share), c: mix });
  const [even, uneven] = await Promise.all(
    [0.1, 0].map((second) => found([...REFERENCES, { sample: 'a', share: 0.1 }], regionsWith(second))),
  );
  expect([even, uneven].map((each) => codesOf(each).includes('regions_disagree'))).toEqual([false, true]);
  expect(uneven.rowOf('a').fraction_high).toBeGreaterThan(0.1);
});

test('water is warned of if it has reads, and need not be in a count table', async () => {
  const [dry, wet] = await Promise.all(
    [undefined, 0.5].map((share) => found([...REFERENCES, { sample: 'w', role: 'water', share }])),
  );
  expect([dry, wet].map((each) => codesOf(each).includes('water_has_reads'))).toEqual([false, true]);
  expect(dry.rowOf('w')).toMatchObject({ role: 'water', fraction: NaN });
});

test('water with an empty file draws no warning in a study', async () => {
  const { bam, reference, regions } = inputs(Array.from({ length: 50 }, () => read({ pattern: '0000' })));
  const input = newFile('sheet.csv', `sample,bam,role\na,${bam},\nw,${inputs([]).bam},water\n`);
  const options = { input, reference, regions, primerLength: 0, report: false };
  const [plain, cast] = await Promise.all(
    [undefined, 'role'].map((roles) => study({ ...options, roles, out: newPrefix() })),
  );
  expect([plain, cast].map((each) => codesOf(each).filter((code) => /no_reads|outliers/.test(code)))).toEqual([
    ['no_reads', 'outliers'],
    [],
  ]);
});

test('a signal that index hopping could give is warned of, in a sample and in the negatives', async () => {
  const strong = times(5, { role: 'positive', share: 1 });
  const faint = await found([
    ...times(4, { role: 'negative', share: 0 }),
    ...strong,
    { sample: 'a', share: 0.0025 },
    { sample: 'b', share: 0.02 },
  ]);
  expect(faint.record.messages.find(({ code }) => code === 'hopping').fields.samples).toEqual(['a']);
  expect(codesOf(faint)).not.toContain('hopping_in_negatives');
  // Half of all reads are the source's, and 0.5% of them hop.
  const hopped = await found([
    ...times(4, { role: 'negative', share: 0.0025 }),
    ...strong,
    { sample: 'a', share: 0.0025 },
  ]);
  expect(hopped.rowOf('a').detected).toBe(false);
  expect(hopped.record.messages.find(({ code }) => code === 'hopping_in_negatives').fields.rate).toBeCloseTo(0.005, 3);
});

test.each([
  [{ role: 'control', share: 0 }, /line 7: "control" is no role/],
  [{ role: 'standard', share: 0.1 }, /line 7: the standard "x" has no fraction/],
  [{ role: 'standard', share: 0.1, known: 10 }, /has the fraction "10". Give its share .* 5%/],
])('the row %j is refused', async (row, message) => {
  await expect(found([...REFERENCES, { sample: 'x', ...row }])).rejects.toThrow(message);
});

test('the terminal says who is positive, and a later comparison leaves no stale table', async () => {
  const { out, input } = await found([...REFERENCES, { sample: 'a', share: 0.01 }, { sample: 'b', share: 0 }]);
  const { stderr } = epiresolve('compare', { from: out, input, out, roles: 'kind' });
  expect(stderr).toMatch(/detected in 1 of 2 samples[^]*\n +a +1% /);
  expect(readTsv(`${out}.fractions.tsv`).at(-2)).toMatchObject({ sample: 'a', detected: 'TRUE' });
  const { record } = await compare({ from: out, input, out, by: 'kind' });
  expect([record.detection, record.files.includes('fractions.tsv')]).toEqual([undefined, false]);
});

describe('in drawn samples of 10 regions', () => {
  const MOLECULES = 2000;
  function poisson(random, mean) {
    let count = 0;
    for (let rest = mean + Math.log(random()); rest > 0; rest += Math.log(random())) count++;
    return count;
  }
  /** The findings of 30 samples in each of some studies with 8 negatives. `backgroundOf` gives a person's, by region. */
  function findings(studies, share, backgroundOf) {
    const random = createRandom(1);
    const parts = Array.from({ length: 38 }, (_, at) => ({ role: at < 8 ? 'negative' : 'sample' }));
    return Array.from({ length: studies }, () => {
      const people = parts.map(() => backgroundOf(random));
      const regions = Array.from({ length: 10 }, () => ({
        classLevels: [1, 1],
        readings: parts.map((_, sample) => {
          const count = poisson(random, MOLECULES * (people[sample]() + (sample < 8 ? 0 : share)));
          const atLeast = [1, count / MOLECULES];
          return { sample, molecules: MOLECULES, atLeast, withoutLoss: atLeast, noise: [0, 0] };
        }),
      }));
      return detect(regions, parts).samples.slice(8);
    }).flat();
  }
  const shareOf = (rows, holds) => rows.filter(holds).length / rows.length;
  const exponential = (random) => -0.001 * Math.log(random());

  test.each([
    ['by region', (random) => () => exponential(random)],
    [
      'by person',
      (random, own = 0.001 * Math.exp(0.7 * normal(random))) =>
        () =>
          own,
    ],
  ])('a background that varies %s gives about 1 in 20 p-values under 0.05, or fewer', (_, backgroundOf) => {
    expect(shareOf(findings(40, 0, backgroundOf), ({ p }) => p < 0.05)).toBeLessThan(0.07);
  });

  test('the limit is what is detected 95% of the time, within a factor of 1.5', () => {
    const clean = () => () => 0.0001;
    const [{ limit }] = findings(1, 0.002, clean);
    const [below, above] = [1 / 1.5, 1.5].map((factor) =>
      shareOf(findings(8, factor * limit, clean), (row) => row.detected),
    );
    expect([below < 0.95, above > 0.95]).toEqual([true, true]);
  });
});
