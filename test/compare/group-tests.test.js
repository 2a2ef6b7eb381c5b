// From count tables with no errors to the tests of two groups, against closed forms.
import { beforeAll, describe, expect, test } from 'vitest';
import { compare, estimate } from '../../src/index.js';
import { createRandom } from '../../src/simulate/random.js';
import { T_4, expectWithin, expectedCounts, patternsOf, standardErrorOf } from '../support/closed-forms.js';
import { tableOf } from '../support/count-tables.js';
import { newPrefix } from '../support/panel.js';
import { newFile } from '../support/workspace.js';

/** `regions` has, by name, the tables of the controls and those of the cases. */
async function compared(regions, options) {
  const sheet = new Set();
  const lines = Object.entries(regions).flatMap(([region, groups]) =>
    ['control', 'case'].flatMap((group, side) =>
      groups[side].flatMap((table, at) => {
        sheet.add(`${group}${at},${group}\n`);
        return table.map(({ pattern, count }) => `${group}${at}\t${region}\tm${pattern}\t${count}\n`);
      }),
    ),
  );
  const counts = newFile('counts.tsv', `sample\tregion\tpattern\tcount\n${lines.join('')}`);
  const common = { out: newPrefix(), threads: 1, report: false };
  await estimate({ counts, epsilon: 0, eta: 0, loss: 0, chimeras: 0, ...common, ...options });
  return compare({ from: common.out, input: newFile('sheet.csv', `sample,group\n${[...sheet].join('')}`), ...common });
}

/** Three samples, whose values have the mean `mean` and the standard deviation `deviation`. */
const three = (mean, deviation, tableAt) => [-1, 0, 1].map((step) => tableAt(mean + step * deviation));
const mixed = (level) => expectedCounts({ '0000': 1 - level, 1111: level }, { fragments: 100_000 });

describe('samples that agree better than their molecules allow', () => {
  test('do not get intervals that count PCR copies as molecules', async () => {
    const { differences, patternDifferences } = await compared(
      { r: [three(0.3, 0.001, mixed), three(0.5, 0.001, mixed)] },
      { molecules: 50 },
    );
    // Two binomial shares of 150 molecules each, at their common mean.
    const error = Math.sqrt((0.4 * 0.6 * 2) / 150);
    expectWithin(standardErrorOf(differences[0].methylation_low, differences[0].methylation_high, T_4), error, 0.02);
    const { difference_low, difference_high } = patternDifferences.find(({ pattern }) => pattern === '1111');
    expectWithin(standardErrorOf(difference_low, difference_high, T_4), error, 0.02);
  });

  test('do not differ in a composition of many patterns by what drawing the molecules explains', async () => {
    const diffuse = (level) => expectedCounts({ '000000': 1 }, { fragments: 1e6, up: level });
    const regions = { r: [three(0.5, 0.001, diffuse), three(0.52, 0.001, diffuse)] };
    const rowWith = async (molecules) => (await compared(regions, { molecules, model: 'independent' })).differences[0];
    // The levels differ by 0.02, with the standard error √(0.25 / 6 × 2 / (3 × molecules)): 0.024, and then 0.0005.
    const [few, many] = [await rowWith(50), await rowWith(100_000)];
    expect(few.composition_p).toBeGreaterThan(0.2);
    expect(many.composition_p).toBeLessThan(0.01);
  });
});

describe('in a panel', () => {
  /** Cases gain methylated molecules, and a rare pattern, by amounts that give a range of p-values. */
  const regionWith = (shift, rare) =>
    [0, 1].map((side) =>
      three(0, 1, (step) => {
        const [common, third] = [0.2 + side * shift + 0.02 * step, 0.02 + side * rare - 0.002 * step];
        return expectedCounts({ '0000': 1 - common - third, 1111: common, '0110': third }, { fragments: 100_000 });
      }),
    );
  let outcome;
  beforeAll(async () => {
    outcome = await compared({
      a: regionWith(0.15, 0.001),
      b: regionWith(0.06, 0.002),
      c: regionWith(0.01, 0.015),
      d: regionWith(0.02, 0.003),
    });
  });

  test.each([
    ['methylation', 'differences', 'methylation_'],
    ['composition', 'differences', 'composition_'],
    ['entropy', 'differences', 'entropy_'],
    ['a pattern', 'patternDifferences', ''],
  ])("the q of %s is not its p, but Benjamini and Hochberg's over all regions", (_, table, prefix) => {
    const [p, q] = ['p', 'q'].map((column) => outcome[table].map((row) => row[prefix + column]));
    const rateAt = (cut) => (cut * p.length) / p.filter((other) => other <= cut).length;
    p.forEach((own, at) => expectWithin(q[at], Math.min(...p.filter((cut) => cut >= own).map(rateAt)), 1e-4));
    expect(Math.min(...q)).toBeGreaterThan(1.5 * Math.min(...p));
  });

  test('a rare pattern does not weigh as much as a common one in the p of composition', () => {
    // Only the rare pattern changes in c, and it holds under a thirtieth of the molecules.
    const rare = outcome.patternDifferences.find(({ region, pattern }) => region === 'c' && pattern === '0110');
    const mixedClass = outcome.classDifferences.filter(({ region }) => region === 'c');
    const byClasses = 3 * Math.min(...mixedClass.map(({ p }) => p));
    const { composition_p } = outcome.differences.find(({ region }) => region === 'c');
    expect(composition_p).toBeGreaterThan(0.999 * Math.min(30 * rare.p, byClasses));
  });

  test('a region whose samples agree by chance is not taken for more precise than a dozen like it', async () => {
    const varying = (deviation) => [three(0.4, deviation, mixed), three(0.5, deviation, mixed)];
    const errorAmong = async (others) => {
      const regions = Object.fromEntries(Array.from({ length: others }, (_, at) => [`other${at}`, varying(0.05)]));
      const { differences } = await compared({ lucky: varying(0.02), ...regions });
      const { methylation_low, methylation_high } = differences.find(({ region }) => region === 'lucky');
      return standardErrorOf(methylation_low, methylation_high, T_4);
    };
    // At 4 degrees of freedom, one standard deviation in 24 is as low as 0.4 of the true one.
    const [own, usual] = [0.02, 0.05].map((deviation) => deviation * Math.sqrt(2 / 3));
    expectWithin(await errorAmong(0), own, 0.02);
    const moderated = await errorAmong(12);
    expect(moderated).toBeGreaterThan(1.5 * own);
    expect(moderated).toBeLessThan(usual);
  });
});

test('samples of few molecules do not look more orderly than deep ones', async () => {
  const random = createRandom(1);
  const patterns = patternsOf(4);
  const drawn = (molecules) => {
    const counts = {};
    for (let molecule = 0; molecule < molecules; molecule++) {
      const pattern = patterns[Math.floor(16 * random())];
      counts[pattern] = (counts[pattern] ?? 0) + 1;
    }
    return tableOf(counts);
  };
  const { differences } = await compared({ r: [Array(3).fill(5000).map(drawn), Array(16).fill(50).map(drawn)] });
  // Uncorrected, 50 molecules lack 15 / (2 × 50 × ln 2) / 4 = 0.054. The correction is of first order, and the mean has noise.
  expect(Math.abs(differences[0].entropy_difference)).toBeLessThan(0.054 / 2);
});
