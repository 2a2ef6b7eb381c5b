// What a conversion batch can and cannot explain, and the designs beyond two groups. The counts are expected values.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compare, estimate } from '../../src/index.js';
import { expectWithin, expectedCounts, patternsOf } from '../support/closed-forms.js';
import { newPrefix } from '../support/panel.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';
import { newFile } from '../support/workspace.js';

/** `regions` has, by name, a function from a row of the sheet to its table. */
async function compared(rows, regions, design = {}, rates = {}) {
  const lines = rows.flatMap((row, at) =>
    Object.entries(regions).flatMap(([region, tableOf]) =>
      tableOf(row).map(({ pattern, count }) => `s${at}\t${region}\tm${pattern}\t${count}\n`),
    ),
  );
  const counts = newFile('counts.tsv', `sample\tregion\tpattern\tcount\n${lines.join('')}`);
  const sheet = [['sample', ...Object.keys(rows[0])], ...rows.map((row, at) => [`s${at}`, ...Object.values(row)])];
  const common = { out: newPrefix(), threads: 1, report: false };
  await estimate({ counts, epsilon: 0, eta: 0, ...common, ...rates });
  return compare({ from: common.out, input: newFile('sheet.csv', sheet.join('\n')), ...common, ...design });
}

const GROUPS = ['control', 'case'].flatMap((group) => [-2, -1, 0, 1, 2].map((step) => ({ group, step })));
const inCases = (change) => (group) => (group === 'case' ? change : 0);
/** Methylated molecules that lack 1% of their sites, and `change` more in the cases. */
const eroded =
  (change) =>
  ({ group, step }) =>
    expectedCounts({ 111111: 1 }, { fragments: 20_000, down: 0.01 + 0.0005 * step + inCases(change)(group) });
const island =
  (change) =>
  ({ group, step }) =>
    expectedCounts({ '000000': 1 }, { fragments: 20_000, up: 0.003 + 0.0002 * step + inCases(change)(group) });
const mixed = (level) => expectedCounts({ '0000': 1 - level, 1111: level }, { fragments: 100_000 });
const panel = (...truths) => Object.fromEntries(truths.map((truth, at) => [`r${at}`, truth]));
const verdictsOf = ({ differences }) => differences.map(({ verdict }) => verdict);

test('a gain in most islands is found, at its size, and the others are not called hypomethylated', async () => {
  const outcome = await compared(GROUPS, panel(...[0.015, 0.015, 0.015, 0, 0].map(island)));
  expect(verdictsOf(outcome)).toEqual([...Array(3).fill('differs'), 'no_evidence', 'no_evidence']);
  expectWithin(outcome.differences[0].methylation_difference, 0.015, 0.02);
  expect(outcome.differences[4].methylation_difference).toBe(0);
});

test('a loss in one region of five is no batch', async () => {
  const outcome = await compared(GROUPS, panel(...[0.02, 0, 0, 0, 0].map(eroded)));
  expect(verdictsOf(outcome)).toEqual(['differs', ...Array(4).fill('no_evidence')]);
});

test('a gain in most regions does not hide a batch from the others', async () => {
  const mosaic = ({ group, step }) =>
    expectedCounts({ 111111: 1 }, { fragments: 20_000, down: 0.1 + 0.001 * step - inCases(0.08)(group) });
  const outcome = await compared(GROUPS, panel(mosaic, mosaic, eroded(0.02)));
  expect(verdictsOf(outcome)).toEqual(['differs', 'differs', 'conversion_or_biology']);
});

test('regions too short to show a loss are not the bolder for it', async () => {
  // The first site loses 4.5% and the second 0.5%.
  const short = ({ group, step }) => {
    const [first, second] = [0.045, 0.005].map((loss) => 0.01 + 0.0005 * step + inCases(loss)(group));
    return expectedCounts({ 11: 1 - first - second, '01': first, 10: second }, { fragments: 20_000 });
  };
  expect(verdictsOf(await compared(GROUPS, panel(short, short)))).toEqual(Array(2).fill('conversion_or_biology'));
});

test("one site's loss is no difference where a pattern's gains and losses cancel on average", async () => {
  // A pattern with one gap has a seventh of the whole one's share, so an even loss leaves it as it is.
  const lossy =
    (site, most) =>
    ({ group, step }) => {
      const truth = Object.fromEntries(patternsOf(8).map((pattern) => [pattern, 1]));
      for (const pattern in truth)
        for (const [at, state] of [...pattern].entries()) {
          const lost = 0.11 + 0.001 * step + inCases(at === site ? most : 0.02)(group);
          truth[pattern] *= state === '1' ? 1 - lost : lost;
        }
      return Object.entries(truth)
        .map(([pattern, share]) => ({ pattern, count: Math.round(1e5 * share) }))
        .filter(({ count }) => count > 0);
    };
  const outcome = await compared(GROUPS, panel(lossy(3, 0.045), lossy(0, 0.02)));
  expect(verdictsOf(outcome)).toEqual(Array(2).fill('conversion_or_biology'));
});

describe('a loss of 2% in every region', () => {
  const regions = panel(...[0.02, 0.02, 0.02].map(eroded));

  test('may be conversion, in every table, and its intervals hold both truths', async () => {
    const outcome = await compared(GROUPS, regions);
    expect(verdictsOf(outcome)).toEqual(Array(3).fill('conversion_or_biology'));
    const [row] = outcome.differences;
    expectWithin(-row.methylation_difference, 0.02, 0.02);
    expect([row.methylation_low < -0.02, row.methylation_high > 0]).toEqual([true, true]);
    for (const name of ['methylation', 'composition', 'entropy'])
      expect([row[`${name}_q`] > 0.2, row[`${name}_measured_q`] < 0.001], name).toEqual([true, true]);
    for (const table of ['patternDifferences', 'classDifferences', 'siteDifferences']) {
      expect(Math.min(...outcome[table].map(({ q }) => q)), table).toBeGreaterThan(0.2);
      expect(Math.min(...outcome[table].map(({ measured_q }) => measured_q)), table).toBeLessThan(0.001);
    }
    expect(outcome.record.messages.map(({ code }) => code)).toContain('conversion_or_biology');
  });

  test.each([
    ['the groups were converted together', { sameConversion: true }, {}],
    ['the loss is known', {}, { loss: 0.005 }],
  ])('differs if %s', async (_, design, rates) => {
    const outcome = await compared(GROUPS, regions, design, rates);
    expect(verdictsOf(outcome)).toEqual(Array(3).fill('differs'));
    for (const row of outcome.differences) expect(row.methylation_q).toBe(row.methylation_measured_q);
  });

  test('differs if it is 10%, which no conversion does', async () => {
    expect(verdictsOf(await compared(GROUPS, panel(...[0.1, 0.1, 0.1].map(eroded))))).toEqual(Array(3).fill('differs'));
  });
});

test('classes and sites say where a difference lies', async () => {
  const tableOf = ({ group, step }) => {
    const [moved, shift] = [inCases(0.2)(group), 0.01 * step];
    return expectedCounts({ '0000': 0.5 - moved + shift, '0110': moved, 1111: 0.5 - shift }, { fragments: 10_000 });
  };
  const { classDifferences, siteDifferences } = await compared(GROUPS, { r: tableOf });
  const summary = (rows) => rows.map(({ difference, q }) => [Number(difference.toFixed(3)), q < 0.01]);
  expect(classDifferences.map(({ pattern }) => pattern)).toEqual(['unmethylated', 'mixed', 'methylated']);
  expect(summary(classDifferences)).toEqual([
    [-0.2, true],
    [0.2, true],
    [0, false],
  ]);
  expect(summary(siteDifferences)).toEqual([
    [0, false],
    [0.2, true],
    [0.2, true],
    [0, false],
  ]);
});

test('no interval is narrower than its molecules allow', async () => {
  const outcome = await compared(GROUPS, { r: () => [{ pattern: '0000', count: 100 }] });
  // One methylated molecule in a group's 500 would go unseen more often than a third of the time.
  for (const table of ['patternDifferences', 'classDifferences', 'siteDifferences'])
    for (const row of outcome[table]) expect(row.difference_high, table).toBeGreaterThan(1 / 500);
});

describe('a trend', () => {
  const LEVELS = [0.19, 0.2, 0.27, 0.31, 0.32, 0.39];
  const rows = [20, 30, 40, 50, 60, 70].map((age, at) => ({ age, level: LEVELS[at] }));
  const regions = { r: ({ level }) => mixed(level) };

  test('has the slope, interval and p of scipy.stats.linregress, for one unit', async () => {
    const [row] = (await compared(rows, regions, { trend: 'age', sameConversion: true })).differences;
    expect([row.group, row.baseline, row.verdict]).toEqual(['age', 'per unit', 'differs']);
    expectWithin(row.methylation_difference, 0.004, 1e-3);
    expectWithin(row.methylation_high - row.methylation_difference, 0.0011496, 0.01);
    expectWithin(row.methylation_p, 0.00064221, 0.02);
  });

  test('is warned of where one sample all but fixes it', async () => {
    const leansIn = async (own) =>
      (await compared(own, regions, { trend: 'age' })).record.messages.some(({ code }) => code === 'trend_leans');
    expect([await leansIn(rows), await leansIn([...rows, { age: 400, level: 0.5 }])]).toEqual([false, true]);
  });

  test('within individuals is the mean of their slopes, however long each was followed', async () => {
    const people = [
      [1, 0.01],
      [1, -0.02],
      [1, 0.02],
      [1, -0.03],
      [10, 0.02],
    ];
    const visits = people.flatMap(([years, slope], person) =>
      [0, years].map((year) => ({ person, year, level: 0.3 + 0.05 * person + slope * year })),
    );
    const [row] = (await compared(visits, regions, { trend: 'year', pair: 'person' })).differences;
    expect([row.methylation_difference, row.verdict]).toEqual([expect.closeTo(0, 4), 'no_evidence']);
  });

  test('is advised where numbers are made groups', async () => {
    const { record } = await compared(rows, regions, { by: 'age' });
    expect(record.messages.find(({ code }) => code === 'numeric_groups').text).toContain('--trend age');
  });
});

test('repeated samples give the test of their individuals: ttest_ind of the means', async () => {
  const people = { a: 0.3, b: 0.36, c: 0.42, d: 0.4, e: 0.46, f: 0.52 };
  const rows = Object.entries(people).flatMap(([person, level], at) =>
    (at % 2 ? [-0.01, 0.01] : [-0.01, 0, 0.01]).map((step) => ({
      person,
      group: at < 3 ? 'control' : 'case',
      level: level + step,
    })),
  );
  const design = { pair: 'person', sameConversion: true };
  const [row] = (await compared(rows, { r: ({ level }) => mixed(level) }, design)).differences;
  expectWithin(row.methylation_difference, 0.1, 1e-3);
  expectWithin(row.methylation_p, 0.1108, 0.01);
});

test('a replicate of an individual with no partner leaves the pairs paired', async () => {
  const pairs = [0.2, 0.4, 0.6].flatMap((level, person) => [
    { person, group: 'control', level },
    { person, group: 'case', level: level + 0.1 + 0.002 * (person - 1) },
  ]);
  const lone = [3, 4, 5, 6, 6].map((person) => ({ person, group: 'case', level: 0.1 }));
  const [row] = (await compared([...pairs, ...lone], { r: ({ level }) => mixed(level) }, { pair: 'person' }))
    .differences;
  expect([row.methylation_difference, row.verdict]).toEqual([expect.closeTo(0.1, 3), 'differs']);
});

describeWithSharedData('samples that have no group', () => {
  test('change no comparison', async () => {
    const tablesWith = async (isKept) => {
      const [counts, input] = ['counts.tsv', 'sheet.csv'].map((name) =>
        newFile(
          name,
          readFileSync(sharedData('cases/outside_samples', name), 'utf8').split(/^/m).filter(isKept).join(''),
        ),
      );
      const common = { out: newPrefix(), report: false };
      await estimate({ counts, epsilon: 0.005, eta: 0.001, ...common });
      const { differences, patternDifferences, siteDifferences } = await compare({
        from: common.out,
        input,
        ...common,
      });
      return { differences, patternDifferences, siteDifferences };
    };
    const all = await tablesWith(() => true);
    expect(await tablesWith((line) => !/^x\d/.test(line))).toEqual(all);
    expect(all.differences.find(({ region }) => region === 'eroded').composition_p).toBeLessThan(0.001);
  });
});
