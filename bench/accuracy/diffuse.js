import { estimatePatterns } from '../../dist/estimate/estimate-patterns.js';
import { evaluateEstimate } from '../../dist/simulate/evaluate.js';
import { scoreSupport } from '../../test/support/count-tables.js';
import { against, mean, percent, printTable } from './report.js';
import { describe, DIFFUSE, simulate } from './scenarios.js';

const SCENARIOS = [
  { ...DIFFUSE, runs: 30 },
  { ...DIFFUSE, fragments: 100_000, runs: 10 },
  { ...DIFFUSE, sites: 14, fragments: 2347, level: 0.05, runs: 10 },
  { ...DIFFUSE, sites: 14, fragments: 2347, runs: 10 },
  { ...DIFFUSE, sites: 14, fragments: 100_000, runs: 2 },
];

/** The mean over sites of the absolute error in the methylation level. */
function siteError(truth, rows, statistic) {
  const levelAt = (site, list, column) =>
    list.reduce((sum, row) => sum + (row.pattern[site] === '1' ? row[column] : 0), 0);
  return mean(
    Array.from(truth[0].pattern, (_, site) =>
      Math.abs(levelAt(site, rows, statistic) - levelAt(site, truth, 'frequency')),
    ),
  );
}

function measure(scenario, seed) {
  const simulations = Array.from({ length: scenario.runs }, (_, run) => {
    const { truth, table } = simulate(scenario, seed, run);
    const estimate = estimatePatterns(table, { epsilon: scenario.epsilon, eta: scenario.eta, model: 'library' });
    return { truth, estimate, errors: evaluateEstimate(truth, estimate.patterns) };
  });
  const others = simulations.filter(({ estimate }) => estimate.resolution !== 'diffuse');
  const { coverage } = scoreSupport(others);
  const byStatistic = (error) =>
    ['observed', 'estimated'].map((name) => mean(simulations.map((run) => error(run, name))).toFixed(3)).join(', ');
  return {
    scenario: describe(scenario),
    runs: scenario.runs,
    'error: observed, estimated': byStatistic(({ errors }, name) => errors[name].totalVariation),
    'error of site levels, likewise': byStatistic(({ truth, estimate }, name) =>
      siteError(truth, estimate.patterns, name),
    ),
    'marked diffuse': simulations.length - others.length,
    'coverage in the others': others.length === 0 ? '-' : against(percent(coverage, 0), '≥ 90%', coverage >= 0.9),
  };
}

export function measureDiffuse(seed) {
  printTable(
    'Diffuse truths: each site methylated independently.',
    SCENARIOS.map((scenario) => measure(scenario, seed)),
  );
}
