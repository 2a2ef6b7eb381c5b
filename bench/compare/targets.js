import { against, mean, percent, printTable } from '../accuracy/report.js';
import { DESIGNS, falsePositives, regrouper } from './regroup.js';
import { runStudy } from './studies.js';

const SEEDS = [1, 2, 3, 4];

async function discoveries() {
  const rows = [];
  for (const seed of SEEDS) rows.push(...(await runStudy({ changed: 10, batch: 2, seed })).rows);
  const tests = {
    composition: { calls: (row) => row.composition_q <= 0.05, differs: ({ change }) => change !== 'none' },
    methylation: { calls: (row) => row.methylation_q <= 0.05, differs: ({ change }) => change === 'level' },
    verdict: { calls: (row) => row.verdict === 'differs', differs: ({ change }) => change !== 'none' },
  };
  const table = Object.entries(tests).map(([test, { calls, differs }]) => {
    const [found, wrong] = [mean(rows.filter(differs).map(calls)), 1 - mean(rows.filter(calls).map(differs))];
    return {
      test,
      found: against(percent(found), '≥ 95%', found >= 0.95),
      'false discoveries': against(percent(wrong), '≤ 10%', wrong <= 0.1),
    };
  });
  printTable(`12 against 12, --changed 10 --batch 2, at q ≤ 0.05, over ${SEEDS.length} seeds`, table);
  const covered = mean(
    rows.map(({ change, methylation_low, methylation_high }) => {
      const truth = change === 'level' ? 0.15 : 0;
      return methylation_low <= truth && truth <= methylation_high;
    }),
  );
  console.log(
    `\nIntervals of methylation_difference that cover: ${against(percent(covered), '90–99%', covered >= 0.9 && covered <= 0.99)}`,
  );
}

async function withNoChange() {
  const table = [];
  for (const [truth, options] of Object.entries({
    '6 patterns': {},
    '256 patterns': { patterns: 256, sites: 8, amplicons: 16 },
  })) {
    const regroup = await regrouper((await runStudy({ ...options, seed: 5 })).prefix);
    for (const [design, choice] of Object.entries({ ...DESIGNS, '3 against 21': { sizes: [21, 3] } })) {
      const compared = regroup({ ...choice, mixed: true });
      table.push({
        truth,
        design,
        ...falsePositives(compared, choice.sizes[0] === choice.sizes[1] ? 0.02 : 0, 0.08),
      });
    }
  }
  printTable('No change: p-values under 0.05, over random groupings of 24 samples', table);
}

async function smallStudy() {
  const { rows } = await runStudy({ samples: 6, changed: 20, effect: 0.3, amplicons: 40, seed: 6 });
  const table = [
    ['composition', 'level'],
    ['composition', 'pattern'],
    ['methylation', 'level'],
  ].map(([test, change]) => {
    const found = mean(rows.filter((row) => row.change === change).map((row) => row[`${test}_p`] < 0.01));
    return { test, change, 'p < 0.01': against(percent(found, 0), '> 50%', found > 0.5) };
  });
  printTable('3 against 3, --effect 0.3', table);
}

export async function targets() {
  await discoveries();
  await withNoChange();
  await smallStudy();
}
