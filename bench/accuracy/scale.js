// Each case runs in a process of its own, which starts cold and whose peak memory includes simulating the table.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { estimatePatterns } from '../../dist/estimate/estimate-patterns.js';
import { scoreSupport, stretch } from '../../test/support/count-tables.js';
import { assess, distributionOf } from '../../test/support/naive-estimator.js';
import { against, percent, printTable } from './report.js';
import { describe, DIFFUSE, MEDIUM, simulate } from './scenarios.js';

const SCRIPT = fileURLToPath(import.meta.url);
const LONG = { patterns: 50, sites: 100, fragments: 1_000_000 };
const SLOW = { ...MEDIUM, fragments: 100_000, mode: 'slow', note: 'slow mode' };
const SCENARIOS = [
  { ...SLOW, sites: 16, mostSeconds: 5, audit: true },
  { ...SLOW, sites: 20, audit: true },
  { ...LONG, epsilon: 0.005, eta: 0.005, mostSeconds: 60, mostMegabytes: 2000 },
  { ...LONG, epsilon: 0.01, eta: 0.01 },
  { ...DIFFUSE, sites: 14, fragments: 100_000 },
  { ...DIFFUSE, sites: 20, fragments: 100_000 },
  {
    patterns: 4,
    sites: 1000,
    fragments: 20_000,
    epsilon: 0.01,
    eta: 0.002,
    hide: (random) => stretch(random, 12),
    note: '12 sites a fragment',
  },
];

/** The largest g − 1 among the observed patterns, by the naive model with nothing left out. */
function auditedGap(table, estimate, rates) {
  const { gradient } = assess(table, distributionOf(estimate), rates);
  return table.reduce((most, { pattern }) => Math.max(most, gradient(pattern) - 1), 0);
}

function runCase(scenario, seed) {
  const { truth, table } = simulate(scenario, seed);
  const start = process.cpuUsage();
  const estimate = estimatePatterns(table, scenario);
  const { user, system } = process.cpuUsage(start);
  const seconds = (user + system) / 1e6;
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  const { converged, optimalityGap, phased } = estimate;
  const support = scenario.patterns && phased ? scoreSupport([{ truth, estimate }]) : undefined;
  const audited = scenario.audit ? auditedGap(table, estimate, scenario) : undefined;
  return { rows: table.length, seconds, megabytes, converged, optimalityGap, audited, support };
}

function measure(scenario, index, seed) {
  const result = JSON.parse(
    execFileSync(process.execPath, [SCRIPT, String(index), String(seed)], { encoding: 'utf8' }),
  );
  const { audited, converged, megabytes, optimalityGap, rows, seconds, support } = result;
  const atMost = (figure, value, limit) => (limit ? against(figure, `≤ ${limit}`, value <= limit) : figure);
  return {
    scenario: describe(scenario),
    'distinct patterns': rows.toLocaleString('en'),
    'CPU seconds': atMost(seconds.toFixed(1), seconds, scenario.mostSeconds),
    'peak MB': atMost(megabytes, megabytes, scenario.mostMegabytes),
    gap: against(optimalityGap.toExponential(1), 'converged', converged),
    'gap, recomputed':
      audited === undefined ? '' : against(audited.toExponential(1), '≤ gap', audited <= optimalityGap + 1e-12),
    'false, found': support ? `${percent(support.falseShare, 0)}, ${percent(support.foundShare, 0)}` : '',
  };
}

export function measureScale(seed) {
  printTable(
    'Scale: one run each, on one thread.',
    SCENARIOS.map((scenario, index) => measure(scenario, index, seed)),
  );
}

if (process.argv[1] === SCRIPT)
  console.log(JSON.stringify(runCase(SCENARIOS[process.argv[2]], Number(process.argv[3]))));
