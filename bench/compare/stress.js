// Groups that do not differ, but were handled differently, in regions that leave the tests nothing to hide behind.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as epiresolve from '../../dist/index.js';
import { createRandom } from '../../dist/simulate/random.js';
import { relatedPatterns } from '../../dist/simulate/truth.js';
import { diffuseAt, mixtureOf, simulateCohort } from '../../test/support/cohorts.js';
import { printTable } from '../accuracy/report.js';
import { DESIGNS, falsePositives, regrouper } from './regroup.js';
import { RESULTS } from './studies.js';

const [REGIONS, SITES] = [40, 6];

const related = (random, variation) =>
  mixtureOf(
    Object.fromEntries(relatedPatterns(random, SITES, 6).map(({ pattern, frequency }) => [pattern, frequency])),
    variation,
  );
const diffuse = (random) => diffuseAt(Array.from({ length: SITES }, () => 0.2 + 0.7 * random()));

const TRUTHS = {
  'technical replicates': (random) => related(random, 0),
  'controls at 0% and 100%': (_, at) => mixtureOf({ [String(at % 2).repeat(SITES)]: 1 }, 0),
  individuals: (random) => related(random, 0.02),
  diffuse,
};
const HANDLING = {
  'twice the errors': { batch: 2 },
  '60 templates against 2,000': { templates: 60 },
  '50 fragments against 1,000': { fragments: 50 },
};
const SCENARIOS = [
  ['technical replicates', 'twice the errors'],
  ['controls at 0% and 100%', 'twice the errors'],
  ['diffuse', 'twice the errors'],
  ['individuals', '60 templates against 2,000'],
  ['individuals', '50 fragments against 1,000'],
  ['diffuse', '60 templates against 2,000'],
];

export async function stress() {
  const [table, evenly] = [[], []];
  for (const [seed, [truth, cases]] of SCENARIOS.entries()) {
    const [random, folder] = [createRandom(seed), join(RESULTS, `stress${seed}`)];
    const regions = Array.from({ length: REGIONS }, (_, at) => TRUTHS[truth](random, at)).map((same, at) => [
      `r${at}`,
      { control: same, case: same },
    ]);
    const groups = { control: { size: 12 }, case: { size: 12, ...HANDLING[cases] } };
    if (!existsSync(join(folder, 'cohort.run.json')))
      await simulateCohort(epiresolve, random, folder, Object.fromEntries(regions), groups);
    const regroup = await regrouper(join(folder, 'cohort'));
    if (truth === 'diffuse' && evenly.length === 0) {
      for (const [design, choice] of Object.entries(DESIGNS))
        evenly.push({ design, ...falsePositives(regroup({ ...choice, mixed: true }), 0.02, 0.08) });
    }
    // 40 regions give 5 or more false positives, 12.5%, one time in twenty.
    for (const sizes of [
      [3, 3],
      [12, 3],
      [12, 12],
    ])
      table.push({
        truth,
        'cases have': cases,
        samples: sizes.toReversed().join(' against '),
        ...falsePositives(regroup({ sizes }), 0, 0.13),
      });
  }
  printTable('No change, at the resolution diffuse: p-values under 0.05, over random groupings of 24 samples', evenly);
  printTable('No change, but unequal handling: p-values under 0.05', table);
}
