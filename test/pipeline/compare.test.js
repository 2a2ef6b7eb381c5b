import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { createRandom } from '../../src/simulate/random.js';
import { fromCounts, unevenCohort } from '../report/cases.js';
import { figureFiles, readFigure } from '../report/read-page.js';
import { diffuseAt, mixtureOf, simulateCohort } from '../support/cohorts.js';
import { withUncalled } from '../support/count-tables.js';
import { newPrefix } from '../support/panel.js';
import { ROOT, epiresolve, newFile, newFolder, readTsv } from '../support/workspace.js';

const { DataError, compare, merge, readResults, report } = library;
const sheetOf = (...rows) => newFile('sheet.csv', `${rows.join('\n')}\n`);
const same = (truth) => ({ control: truth, case: truth });
const mixed = (means) => mixtureOf(means, 0.002);

/** Methylated molecules that lose each site at `rate`, in the cell. */
const eroded = (rate) => (random) => () => Array.from({ length: 6 }, () => Number(random() >= rate)).join('');

describe('cases that were converted twice as badly', async () => {
  const half = mixed({ '000000': 0.5, 111111: 0.5 });
  const regions = {
    level: { control: half, case: mixed({ '000000': 0.3, 111111: 0.7 }) },
    pattern: { control: half, case: mixed({ '000000': 0.4, 111111: 0.4, '010101': 0.1, 101010: 0.1 }) },
    erosion: { control: eroded(0), case: eroded(0.02) },
    shifted: { control: diffuseAt(Array(6).fill(0.4)), case: diffuseAt(Array(6).fill(0.4), 0.8) },
    diffuse: same(diffuseAt(Array(6).fill(0.6))),
    unmethylated: same(eroded(1)),
    ...Object.fromEntries(
      [1, 2, 3].flatMap((at) => [
        [`methylated${at}`, same(eroded(0))],
        [`half${at}`, same(half)],
      ]),
    ),
  };
  const groups = { control: { size: 5 }, case: { size: 5, batch: 2 } };
  const cohort = await simulateCohort(library, createRandom(1), newFolder(), regions, groups);
  const out = newPrefix();
  const { differences, patternDifferences, record } = await compare({ ...cohort, out });
  const rowOf = (name) => differences.find(({ region }) => region === name);
  const found = (column) => differences.filter((row) => row[column] <= 0.05).map(({ region }) => region);

  test('differ only where their cells do, and are warned of', () => {
    expect(found('methylation_q')).toEqual(['level', 'shifted']);
    // Erosion of 2% in the cell is about what this batch did in the tube.
    for (const region of ['erosion', 'methylated1'])
      expect(rowOf(region).verdict, region).toBe('conversion_or_biology');
    expect(found('composition_q')).toEqual(['level', 'pattern', 'shifted']);
    expect(found('entropy_q')).toContain('pattern');
    expect(found('entropy_q').filter((region) => regions[region].case === regions[region].control)).toEqual([]);
    expect(record.warnings).toEqual([
      expect.stringMatching(/different values of epsilon/),
      expect.stringMatching(/case and control differ in their error rates.*loss/),
    ]);
  });

  test('have intervals that hold the true differences', () => {
    for (const [region, truth] of Object.entries({ level: 0.2, pattern: 0, erosion: -0.02, methylated1: 0 })) {
      expect(rowOf(region).methylation_low, region).toBeLessThan(truth);
      expect(rowOf(region).methylation_high, region).toBeGreaterThan(truth);
    }
    expect(Math.abs(rowOf('pattern').composition_distance - 0.2)).toBeLessThan(0.04);
    const absent = patternDifferences.find(({ region, pattern }) => region === 'pattern' && pattern === '010101');
    expect(absent.baseline_mean).toBeLessThan(0.001);
    expect([absent.difference_low < 0.1, absent.difference_high > 0.1, absent.q < 0.01]).toEqual([true, true, true]);
  });

  test('have frequencies that sum to 1, with the rest of a diffuse region as other', async () => {
    const { samples, rows } = await (await readResults(out)).frequencies();
    expect(samples).toEqual(readTsv(`${out}.samples.tsv`).map(({ sample }) => sample));
    for (const name of Object.keys(regions)) {
      const total = rows.filter(({ region }) => region === name).reduce((sum, { values }) => sum + values[7], 0);
      expect(total, name).toBeCloseTo(1, 4);
    }
    const rests = rows.filter(({ pattern, values }) => pattern === 'other' && values.some((value) => value > 0.02));
    expect(rests.map(({ region }) => region)).toEqual(['shifted', 'diffuse']);
    expect(readFileSync(`${out}.frequencies.tsv`, 'utf8')).toBe(readFileSync(`${cohort.from}.frequencies.tsv`, 'utf8'));
  });

  test('change sign with the baseline, in place, and keep no message of the earlier comparison', async () => {
    const from = newPrefix();
    await compare({ ...cohort, out: from, report: false });
    const reversed = await compare({ from, input: cohort.input, out: from, baseline: 'case' });
    expect(reversed.differences[0].methylation_difference).toBeCloseTo(-differences[0].methylation_difference, 10);
    expect(reversed.differences[1].composition_p).toBeCloseTo(differences[1].composition_p, 10);
    expect(reversed.record.warnings).toEqual([
      record.warnings[0],
      expect.stringMatching(/^The groups control and case/),
    ]);
    expect(await (await readResults(from)).regions()).toHaveLength(10 * differences.length);
  });

  test('get the figures that are asked for, with a dot at each frequency', async () => {
    expect(epiresolve('report', { from: out, svg: 'differences,coordinates' }).status).toBe(0);
    expect(figureFiles(out)).toEqual(
      [
        ...Object.keys(regions).flatMap((name) =>
          ['', '-classes', '-sites'].map((kind) => `${name}.differences${kind}.svg`),
        ),
        'coordinates.svg',
      ].sort(),
    );
    const dots = readFigure(out, 'level.differences')
      .marks('circle')
      .filter(({ title }) => title?.includes('m111111'));
    const row = readTsv(`${out}.frequencies.tsv`).find(
      ({ region, pattern }) => region === 'level' && pattern === 'm111111',
    );
    expect(dots.map(({ title }) => title)).toContain(`case2: m111111 ${Number((100 * row.case2).toFixed(1))}%`);
    await expect(report({ from: out, svg: ['volcano'] })).rejects.toThrow(
      /no figure "volcano". Choose from differences/,
    );
  });
});

test('a pattern too rare to be supported in a sample has its frequency there', async () => {
  const rows = (sample, count) => [
    [sample, 'r', '000000', 1000 - count],
    [sample, 'r', '001100', count],
  ];
  const from = await fromCounts([...rows('a', 200), ...rows('b', 2), ...rows('c', 0)]);
  expect(readTsv(`${from}.patterns.tsv`).find(({ sample, count }) => sample === 'b' && count === 2).supported).toBe(
    'FALSE',
  );
  await compare({ from, input: sheetOf('sample,group', 'a,x', 'b,y', 'c,y'), out: from });
  const { b, c } = readTsv(`${from}.frequencies.tsv`)[1];
  expect([b > 0.001, b <= 0.0022, c]).toEqual([true, true, 0]);
});

describe('a cohort with a missing site, a shallow sample and an empty one', async () => {
  const from = await unevenCohort();
  const run = (rows, options) => compare({ from, input: sheetOf(...rows), out: newPrefix(), ...options });
  const SAMPLES = ['whole', 'lacking', 'shallow', 'empty'];
  const columns = (header, ...cells) => [`sample,${header}`, ...SAMPLES.map((name, at) => `${name},${cells[at]}`)];

  test('has frequencies on the common sites, NA where nothing was measured, and its outliers flagged', () => {
    expect(readTsv(`${from}.frequencies.tsv`).map(Object.values)).toEqual([
      ['amp', 'm.000', 0.25, 0.75, 'NA', 'NA'],
      ['amp', 'm.111', 0.75, 0.25, 'NA', 'NA'],
    ]);
    expect(readTsv(`${from}.site_methylation.tsv`).map(({ whole, lacking }) => [whole, lacking])).toEqual([
      [0.75, 'NA'],
      ...Array(3).fill([0.75, 0.25]),
    ]);
    expect(readTsv(`${from}.samples.tsv`).map(({ outlier }) => outlier)).toEqual(['FALSE', 'FALSE', 'TRUE', 'TRUE']);
  });

  test('without replicates gives differences, no p-values, and the reason', async () => {
    const { differences, record } = await run(columns('Group', 'case', 'control', 'case', 'third'));
    expect(differences).toMatchObject([
      {
        group: 'case',
        group_samples: 1,
        methylation_difference: expect.closeTo(0.5),
        composition_distance: expect.closeTo(0.5),
        methylation_p: NaN,
        composition_q: NaN,
        note: 'no replicates; on the 3 of 4 sites that all samples have',
      },
      { group: 'third', group_samples: 0, methylation_difference: NaN },
    ]);
    expect(record.warnings.join('\n')).toMatch(
      /case against control has no p-values: no replicates[^]*third .* no sample with an estimate/,
    );
  });

  test.each([
    [
      ['sample,group', 'whole,a', 'Lacking,b'],
      {},
      /does not match .* lacks "Lacking" \(line 3\).* sheet lacks "lacking", "shallow", "empty"/,
    ],
    [columns('kind', 'a', 'b', 'a', 'b'), {}, /no column "group" for --by.*kind/],
    [columns('group', 'a', 'a', '', 'NA'), {}, /only "a" in the column group/],
    [columns('group', 'a', 'b', 'A', 'b'), {}, /both capital and small/],
    [columns('group', 'a', 'b', 'a', 'b'), { baseline: 'c' }, /no group "c" for --baseline. Name one of a, b/],
    [columns('group,run', 'a,x', 'b,y', 'a,x', 'b,z'), { covariate: ['run'] }, /b against a is confounded with run/],
    [columns('group,age', 'a,1', 'b,2', 'a,', 'b,3'), { covariate: ['age'] }, /line 4: "shallow" has no age/],
    [columns('group,age', 'a,1', 'b,2', 'a,4O', 'b,3'), { covariate: ['age'] }, /line 4: age is "4O", but a number/],
    [columns('group,sex', 'a,M', 'b,F', 'a,F', 'b,m'), { covariate: ['sex'] }, /sex "m" in both capital and small/],
    [
      columns('group,ng', 'a,950', 'b,"1,200"', 'a,800', 'b,700'),
      { covariate: ['ng'] },
      /line 3: ng is "1,200", whose comma/,
    ],
    [columns('group,id', 'a,1', 'b,1', 'a,N/A', 'b,N/A'), { pair: 'id' }, /line 4: "shallow" has no id/],
    [columns('group,id', 'a,1', 'b,2', 'a,3', 'b,4'), { pair: 'id' }, /no id has a sample in both/],
    [
      columns('group,age', 'a,1', 'b,old', 'a,1', 'b,2'),
      { trend: 'age' },
      /line 3: age is "old", and --trend needs a number/,
    ],
    [columns('group,age', 'a,1', 'b,1', 'a,1', 'b,1'), { trend: 'age' }, /two different numbers in the column age/],
    [[...columns('group', 'a', 'b', 'a', 'b'), 'whole,b'], {}, /line 6: "whole" has the group "b", but "a" in line 2/],
    [
      [...columns('group,run', 'a,x', 'b,x', 'a,y', 'b,y'), 'whole,a,y'],
      { covariate: ['run'] },
      /line 6: "whole" has the run "y"/,
    ],
  ])('refuses the sheet %j', async (rows, options, message) => {
    const out = newPrefix();
    const failure = run(rows, { ...options, out });
    await expect(failure).rejects.toThrow(DataError);
    await expect(failure).rejects.toThrow(message);
    expect(readdirSync(dirname(out))).toEqual([]);
  });

  test('the reader says which tables there are', async () => {
    await expect((await readResults(from)).differences()).rejects.toThrow(/has no differences.tsv. It has regions.tsv/);
  });
});

test('a sample whose partner has no estimate is left out of that region', async () => {
  const levels = { a1: 10, a2: 40, a3: 70, b1: 21, b2: 49, b3: 80 };
  const rows = Object.entries(levels).flatMap(([sample, count]) =>
    (sample === 'b3' ? ['all'] : ['all', 'most']).flatMap((region) => [
      [sample, region, '11', 100 * count],
      [sample, region, '00', 100 * (100 - count)],
    ]),
  );
  const from = await fromCounts(rows, { epsilon: 0, eta: 0 });
  const input = sheetOf('sample,group,id', ...Object.keys(levels).map((name) => `${name},${name[0]},${name[1]}`));
  expect((await compare({ from, input, out: from, pair: 'id' })).differences).toMatchObject([
    { group_samples: 3, baseline_samples: 3, methylation_difference: expect.closeTo(0.1, 6) },
    {
      group_samples: 2,
      baseline_samples: 2,
      methylation_difference: expect.closeTo(0.1, 6),
      methylation_baseline: expect.closeTo(0.25, 6),
    },
  ]);
});

test('molecules that partial fragments do not show whole count as other, not as the nearest pattern', async () => {
  const rows = (sample, count) => [
    [sample, 'r', '00000000', 100 - count],
    [sample, 'r', '111111--', count],
  ];
  const from = await fromCounts([...rows('a', 10), ...rows('b', 20)]);
  await compare({ from, input: sheetOf('sample,group', 'a,x', 'b,y'), out: from });
  expect(readTsv(`${from}.frequencies.tsv`)).toMatchObject([
    { pattern: 'm00000000', a: expect.closeTo(0.9), b: expect.closeTo(0.8) },
    { pattern: 'other', a: expect.closeTo(0.1), b: expect.closeTo(0.2) },
  ]);
});

test('a site that one sample never calls is left out of all, so that it makes no difference', async () => {
  const from = await fromCounts(
    [
      ['a', 'r', '0001', 100],
      ['b', 'r', '000-', 100],
    ],
    { epsilon: 0, eta: 0 },
  );
  const { differences } = await compare({ from, input: sheetOf('sample,group', 'a,x', 'b,y'), out: from });
  expect(differences).toMatchObject([{ sites: 3, methylation_difference: 0 }]);
});

describe('a sample that lacks the sites at which two groups differ', async () => {
  const rows = Object.entries({ a1: 20, a2: 30, b1: 60, b2: 70 }).flatMap(([sample, count]) => [
    [sample, 'r', '0011', 10 * count],
    [sample, 'r', '0000', 10 * (100 - count)],
  ]);
  const from = await fromCounts([...rows, ['odd', 'r', '00--', 100]], { epsilon: 0, eta: 0 });

  test.each([
    ['no group', 'odd,,3', {}],
    ['a third group', 'odd,c,3', {}],
    ['no partner', 'odd,b,3', { pair: 'id' }],
  ])('does not hide the difference if it has %s', async (_, odd, options) => {
    const [input, out] = [sheetOf('sample,group,id', 'a1,a,1', 'a2,a,2', 'b1,b,1', 'b2,b,2', odd), newPrefix()];
    const { differences, patternDifferences } = await compare({ from, input, out, report: false, ...options });
    // 40% of the molecules gain two sites of four.
    expect(differences[0]).toMatchObject({
      sites: 4,
      methylation_difference: expect.closeTo(0.2, 3),
      composition_distance: expect.closeTo(0.4, 3),
    });
    expect(patternDifferences.find(({ pattern }) => pattern === '0011').difference).toBeCloseTo(0.4, 3);
    expect(readTsv(`${out}.frequencies.tsv`).map(({ pattern }) => pattern)).toEqual(['m00..']);
    await report({ from: out, svg: ['differences', 'quality'] });
    expect(figureFiles(out).filter((name) => /^r\.(b\.)?differences\.svg/.test(name))).toEqual([]);
  });
});

test('fragments that show fewer runs of four sites in one group make no difference in entropy', async () => {
  const random = createRandom(2);
  const cut = (pattern, at) =>
    random() < 0.5 ? pattern.slice(0, at).padEnd(pattern.length, '-') : pattern.slice(at).padStart(pattern.length, '-');
  // Every molecule has the same truth. In `broken`, no case shows the disordered runs; in `thin`, few of its fragments do.
  const regions = {
    broken: [[0.5, 0.5, 0.5, 0.5, 0, 0, 0, 0], (pattern) => cut(pattern, 3)],
    thin: [[0.5, 0.5, 0.5, 0.5], (pattern) => (random() < 0.05 ? pattern : cut(pattern, 2))],
  };
  const samples = ['a', 'b'].flatMap((group) => [1, 2, 3, 4, 5, 6].map((at) => `${group}${at}`));
  const rows = samples.flatMap((sample) =>
    Object.entries(regions).flatMap(([region, [levels, hide]]) => {
      const whole = Array.from({ length: 400 }, () => ({
        pattern: levels.map((level) => Number(random() < level)).join(''),
        count: 1,
      }));
      const table = withUncalled(whole, sample[0] === 'b' ? hide : (pattern) => pattern);
      return table.map(({ pattern, count }) => [sample, region, pattern, count]);
    }),
  );
  const from = await fromCounts(rows, { epsilon: 0, eta: 0, report: false });
  const input = sheetOf('sample,group', ...samples.map((name) => `${name},${name[0]}`));
  const { differences } = await compare({ from, input, out: from, report: false });
  for (const { region, entropy_low, entropy_high } of differences)
    expect([entropy_low < 0, entropy_high > 0], region).toEqual([true, true]);
  expect(differences[0].note).toMatch(/entropy in the 2 of 5 runs/);
  // One fair site in the first of those two runs: (1 + 0) / 2 bits over four sites.
  expect(differences[0].entropy_baseline).toBeCloseTo(0.125, 2);
});

test('a covariate that nearly tells the groups is warned of, and the interval holds the estimate', async () => {
  // The level is exactly 0.1 + 2 × (dose − 1), less 1.7 in group b.
  const samples = { a1: [1, 10], a2: [1.05, 20], a3: [1.1, 30], b1: [2, 40], b2: [2.05, 50], b3: [2.1, 60] };
  const rows = Object.entries(samples).flatMap(([sample, [, count]]) => [
    [sample, 'r', '11', 1000 * count],
    [sample, 'r', '00', 1000 * (100 - count)],
  ]);
  const from = await fromCounts(rows, { epsilon: 0, eta: 0, report: false });
  const input = sheetOf(
    'sample,group,dose',
    ...Object.entries(samples).map(([name, [dose]]) => `${name},${name[0]},${dose}`),
  );
  const { differences, record } = await compare({ from, input, out: from, covariate: ['dose'], report: false });
  expect(differences[0].methylation_difference).toBeCloseTo(-1.7, 3);
  expect(differences[0].methylation_low).toBeLessThan(-1.7);
  expect(differences[0].methylation_high).toBeGreaterThan(-1.7);
  expect(record.warnings.join()).toMatch(/b against a is nearly confounded with dose/);
});

test('a cohort in format 1 is compared, with a warning, and left as it is', async () => {
  const from = join(ROOT, 'test/fixtures/format-1/cohort');
  const names = (await readResults(from)).record.samples.map(({ sample }) => sample);
  const input = sheetOf('sample,group', ...names.map((name, at) => `${name},${at === 0 ? 'a' : 'b'}`));
  const { differences, record } = await compare({ from, input, out: newPrefix() });
  const [first, ...others] = readTsv(`${from}.regions.tsv`).filter(({ region }) => region === differences[0].region);
  const mean = others.reduce((sum, { methylation }) => sum + methylation, 0) / others.length;
  expect(differences[0].methylation_difference).toBeCloseTo(mean - first.methylation, 2);
  expect(record.warnings.join()).toMatch(/estimated without molecules/);
  expect(existsSync(`${from}.differences.tsv`)).toBe(false);
});

test('one sample is no cohort to compare, and merge takes the columns of a sheet', async () => {
  const from = await fromCounts([['s', 'r', '01', 50]]);
  const [input, out] = [sheetOf('sample,status,site', 's,ill,"Paris, France"'), newPrefix()];
  await expect(compare({ from, input, out })).rejects.toThrow(/holds one sample. Join all with `epiresolve merge`/);
  await merge({ from: [from], input, out });
  expect(await (await readResults(out)).samples()).toMatchObject([
    { status: 'ok', sheet: { sheet_status: 'ill', site: 'Paris, France' } },
  ]);
});
