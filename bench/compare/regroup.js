// Compares many choices of samples from one cohort. Its profiles do not depend on the groups, so they are made once.
import { patternListOf } from '../../dist/compare/cohort/pattern-list.js';
import { testRegions } from '../../dist/compare/comparison.js';
import { lossBounds } from '../../dist/compare/conversion.js';
import { differencesIn, measure } from '../../dist/compare/region-differences.js';
import { differenceRows } from '../../dist/output/difference-rows.js';
import { readRunRecord } from '../../dist/output/run-record.js';
import { unpackMember } from '../../dist/pipeline/cohort/packed-member.js';
import { readMembers } from '../../dist/pipeline/cohort/read-members.js';
import { surveyCohort } from '../../dist/pipeline/cohort/survey.js';
import { createRandom } from '../../dist/simulate/random.js';
import { against, mean, percent } from '../accuracy/report.js';

const DRAWS = 40;

export const DESIGNS = {
  '3 against 3': { sizes: [3, 3] },
  '12 against 12': { sizes: [12, 12] },
  '3 pairs': { sizes: [3, 3], paired: true },
  '12 pairs': { sizes: [12, 12], paired: true },
  'a trend in 12': { sizes: [6, 6], trend: true },
  'a skewed trend in 24': { sizes: [12, 12], trend: true, power: 4 },
};

/** Gives a function that compares `sizes` samples, drawn at random: from each half of the cohort, or if `mixed` from all. */
export async function regrouper(prefix) {
  const survey = await surveyCohort(prefix, await readRunRecord(prefix));
  const names = [...survey.samples.keys()];
  const regions = (await readMembers(prefix, survey.samples, survey.regions)).map(({ region, members }) => {
    const list = patternListOf(members.map(unpackMember));
    return { region, list, measured: measure(list) };
  });
  const random = createRandom(1);
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);

  function compareOnce({ sizes, mixed, paired, trend, power = 1 }) {
    const all = mixed ? shuffled(names) : names;
    const cut = mixed ? sizes[0] : names.length / 2;
    const sides = [all.slice(0, cut), all.slice(cut)].map((side, at) => shuffled(side).slice(0, sizes[at]));
    const subjects = sides.flatMap((samples, side) =>
      samples.map((sample, at) => [
        sample,
        { position: trend ? random() ** power : side, individual: String(paired ? at : sample), covariates: [] },
      ]),
    );
    const question = { isWithin: paired, span: trend && 1, subjects: new Map(subjects) };
    const bounds = lossBounds(survey.flanked, question);
    const found = regions.map(({ region, list, measured }) => differencesIn(region, list, measured, question, bounds));
    return differenceRows(testRegions(found), question, new Map());
  }
  return (choice) => {
    const isWhole = !choice.mixed && !choice.paired && choice.sizes[0] + choice.sizes[1] === names.length;
    const draws = Array.from({ length: isWhole ? 1 : DRAWS }, () => compareOnce(choice));
    return {
      rows: draws.flatMap((draw) => draw.differences),
      patterns: draws.flatMap((draw) => draw.patternDifferences),
    };
  };
}

/** The share of p-values under 0.05 in each test, where nothing differs. `least` is the fewest that still meets the target. */
export function falsePositives({ rows, patterns }, least, most) {
  const share = (values, floor) => {
    const found = mean(values.filter((p) => !Number.isNaN(p)).map((p) => p < 0.05));
    return against(
      percent(found),
      floor > 0 ? `${100 * floor}–${percent(most, 0)}` : `≤ ${percent(most, 0)}`,
      found >= floor && found <= most,
    );
  };
  const tests = ['methylation', 'composition', 'entropy'].map((name) => [
    name,
    share(
      rows.map((row) => row[`${name}_p`]),
      least,
    ),
  ]);
  return {
    ...Object.fromEntries(tests),
    patterns: share(
      patterns.map(({ p }) => p),
      0,
    ),
  };
}
