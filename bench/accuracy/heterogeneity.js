import { estimatePatterns } from '../../dist/estimate/estimate-patterns.js';
import { distributionOf, naiveHeterogeneity } from '../../test/support/naive-estimator.js';
import { against, mean, printTable } from './report.js';
import { DEEP, describe, DIFFUSE, MEDIUM, simulate, SMALL } from './scenarios.js';

const MEASURES = ['entropy', 'epipolymorphism', 'pdr', 'mhl'];
const SCENARIOS = [
  { ...SMALL, runs: 100 },
  { ...MEDIUM, runs: 30 },
  { ...DEEP, excess: 1.2, runs: 10 },
  { ...DIFFUSE, level: 0.85, runs: 50 },
  { ...DIFFUSE, sites: 12, fragments: 2347, level: 0.2, runs: 10 },
];

function measure(scenario, seed) {
  const runs = Array.from({ length: scenario.runs }, (_, run) => {
    const { truth, table } = simulate(scenario, seed, run);
    const estimate = estimatePatterns(table, scenario);
    const from = (column) => naiveHeterogeneity(distributionOf(estimate, column));
    const fed = { raw: from('observed'), estimated: from('estimated'), denoised: from('denoised') };
    return { truth: naiveHeterogeneity(truth), reported: estimate.heterogeneity, ...fed };
  });
  const error = (source, name) => mean(runs.map((run) => Math.abs(run[source][name] - run.truth[name])));
  const errors = (source) => MEASURES.map((name) => (1000 * error(source, name)).toFixed(1)).join(', ');
  return {
    scenario: describe(scenario),
    runs: scenario.runs,
    raw: errors('raw'),
    reported: against(
      errors('reported'),
      '< raw',
      MEASURES.every((name) => error('reported', name) < error('raw', name)),
    ),
    'from estimated': errors('estimated'),
    'from denoised': errors('denoised'),
  };
}

export function measureHeterogeneity(seed) {
  const title = `Heterogeneity: mean absolute error × 1,000 of ${MEASURES.join(', ')}.`;
  printTable(
    title,
    SCENARIOS.map((scenario) => measure(scenario, seed)),
  );
}
