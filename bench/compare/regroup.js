// Compares many choices of samples from one cohort. Its fits do not depend on the groups, so they are made once.
import { differenceRow, patternDifferenceRows } from '../../dist/output/difference-rows.js';
import { ResultSet } from '../../dist/output/result-set.js';
import { Comparison } from '../../dist/compare/comparison.js';
import { readRunRecord } from '../../dist/output/run-record.js';
import { fitCohort } from '../../dist/pipeline/cohort/fit-cohort.js';
import { surveyCohort } from '../../dist/pipeline/cohort/survey.js';
import { Pool } from '../../dist/pipeline/workers/pool.js';
import { createRandom } from '../../dist/simulate/random.js';
import { against, mean, percent } from '../accuracy/report.js';

const DRAWS = 40;

export const DESIGNS = {
  '3 against 3': { sizes: [3, 3] },
  '12 against 12': { sizes: [12, 12] },
  '3 pairs': { sizes: [3, 3], paired: true },
  '12 pairs': { sizes: [12, 12], paired: true },
};

/** Gives a function that compares `sizes` samples, drawn at random: from each half of the cohort, or if `mixed` from all. */
export async function regrouper(prefix) {
  const survey = await surveyCohort(prefix, await readRunRecord(prefix));
  const names = survey.samples.map(({ name }) => name);
  const fits = [];
  await ResultSet.using(prefix, [], (results) =>
    Pool.using(1, async (pool) => {
      for await (const { fit } of fitCohort(results, prefix, survey, pool)) fits.push(fit);
    }),
  );
  const random = createRandom(1);
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);

  function compareOnce({ sizes, mixed, paired }) {
    const all = mixed ? shuffled(names) : names;
    const cut = mixed ? sizes[0] : names.length / 2;
    const sides = [all.slice(0, cut), all.slice(cut)].map((side, at) => shuffled(side).slice(0, sizes[at]));
    const groupOf = new Map(sides.flatMap((side, at) => side.map((name) => [name, at ? 'case' : 'control'])));
    const pair = paired && { values: new Map(sides.flatMap((side) => side.map((name, at) => [name, `p${at}`]))) };
    const comparison = new Comparison(
      { baseline: 'control', groupOf, pair: pair || undefined, covariates: [] },
      'case',
      names,
    );
    for (const fit of fits) comparison.add(fit);
    const found = comparison.results();
    return {
      differences: found.map((each) => differenceRow(each, {})),
      patternDifferences: found.flatMap((each) => patternDifferenceRows(each, {})),
    };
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
