import { estimatePatterns } from '../../dist/estimate/estimate-patterns.js';
import { evaluateEstimate, STATISTICS } from '../../dist/simulate/evaluate.js';
import { holes, scoreSupport } from '../../test/support/count-tables.js';
import { against, mean, percent, printTable } from './report.js';
import { DEEP, describe, MEDIUM, simulate, SMALL } from './scenarios.js';

/** Keeps 30% of fragments whole, and of the others the first 11 or the last 9 of 18 sites. */
const loneMates = (random) => (pattern) => {
  const draw = random();
  return draw < 0.3 ? pattern : draw < 0.65 ? pattern.slice(0, 11).padEnd(18, '-') : pattern.slice(9).padStart(18, '-');
};
const withHoles = { hide: (random) => holes(random, 0.1), note: '10% of sites uncalled' };
const withLoneMates = { sites: 18, eta: 0.002, hide: loneMates, note: '70% half-read' };

const SCENARIOS = [
  { ...SMALL, runs: 1000, targets: ['calls', 'coverage'] },
  { ...MEDIUM, runs: 300, targets: ['calls', 'coverage'] },
  { ...DEEP, excess: 1.2, runs: 100, targets: ['calls'] },
  { ...DEEP, runs: 100, targets: ['coverage'] },
  { ...SMALL, ...withHoles, runs: 500, targets: [] },
  { ...MEDIUM, ...withHoles, runs: 100, targets: [] },
  { ...MEDIUM, ...withLoneMates, patterns: 12, fragments: 2000, runs: 100, targets: [] },
  { ...SMALL, ...withLoneMates, fragments: 80, epsilon: 0.002, runs: 1000, targets: [] },
];

function measure(scenario, model, seed) {
  const { epsilon, eta } = scenario;
  const simulations = Array.from({ length: scenario.runs }, (_, run) => {
    const { truth, table } = simulate(scenario, seed, run);
    return { truth, estimate: estimatePatterns(table, { epsilon, eta, model }) };
  }).filter(({ estimate }) => estimate.phased);
  const errors = simulations.map(({ truth, estimate }) => evaluateEstimate(truth, estimate.patterns));
  const [observed, estimated, denoised] = STATISTICS.map((name) =>
    mean(errors.map((error) => error[name].totalVariation)),
  );
  const kept = mean(simulations.map(({ estimate }) => estimate.patterns.filter((row) => row.estimated > 0).length));
  const { falseShare, foundShare, coverage } = scoreSupport(simulations);
  const judged = (kind, figure, target, met) =>
    scenario.targets.includes(kind) ? against(figure, target, met) : figure;
  return {
    scenario: describe(scenario),
    model,
    'phased runs': `${simulations.length} of ${scenario.runs}`,
    diffuse: simulations.filter(({ estimate }) => estimate.resolution === 'diffuse').length,
    'false among estimated': percent(mean(errors.map((error) => error.estimated.falsePatterns)) / kept, 0),
    'false among supported': judged('calls', percent(falseShare, 2), '≤ 1%', falseShare <= 0.01),
    found: judged('calls', percent(foundShare), '≥ 98%', foundShare >= 0.98),
    'error: observed, estimated, denoised': [observed, estimated, denoised].map((error) => error.toFixed(4)).join(', '),
    'denoised over estimated': judged('calls', (denoised / estimated).toFixed(2), '≤ 0.6', denoised <= 0.6 * estimated),
    coverage: judged('coverage', percent(coverage), '92–98%', coverage >= 0.92 && coverage <= 0.98),
    'supported mass': mean(simulations.map(({ estimate }) => estimate.supportedMass)).toFixed(2),
  };
}

export function measureSupport(seed) {
  printTable(
    'Few true patterns. Errors are mean total variation.',
    SCENARIOS.flatMap((scenario) => ['library', 'independent'].map((model) => measure(scenario, model, seed))),
  );
}
