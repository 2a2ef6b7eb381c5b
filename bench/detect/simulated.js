// Mixes from the outside simulator: 10 regions of 2,000 molecules, 8 negatives, and a source in which 10% of sites depart.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../../dist/base/summaries.js';
import { wilsonInterval } from '../../dist/base/wilson.js';
import { study } from '../../dist/index.js';
import { readCells } from '../../test/support/drawn-reads.js';
import { rowsOf } from '../../test/support/libraries.js';
import { against, mean, percent, printTable } from '../accuracy/report.js';
import { makeTissue } from '../accuracy/tissue-truth.js';
import { fromRoot } from '../speed/inputs.js';
import { covers, detectIn } from './from-counts.js';

const FOLDER = fromRoot('.cache/bench/detected');
const OUT = join(FOLDER, 'mixes');
const FRACTIONS = [0.001, 0.01, 0.1, 0.5];
const STANDARDS = [0.01, 0.05, 0.25, 0.5, 0.75].map((share) => ({ role: 'standard', known: share, share, size: 1 }));
const FROM_READS = { format: 'sam', copies: 3, partial: 0.01, 'epsilon-spread': 0.8 };

/** One study. `groups` are its samples beyond the references. Every sample comes back with its true `share`. */
async function runMixes(groups, { background = 0, ...simulation }, seed) {
  const all = [{ role: 'negative', share: 0, size: 8 }, { role: 'positive', share: 1, size: 2 }, ...groups];
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  const [samples, share] = [all.map(({ size }) => size), all.map((group) => group.share || background)];
  makeTissue(OUT, { samples, share, lost: 0.1, precision: 0, ...simulation, seed });
  const names = all.flatMap(({ size }, at) =>
    Array.from({ length: size }, (_, own) => `${['control', 'case'][at] ?? `case${at}`}_${own + 1}`),
  );
  const cast = all.flatMap((group) => Array(group.size).fill({ role: 'sample', ...group }));
  const found = simulation.format === 'sam' ? await fromReads(names, cast) : fromCounts(names, cast);
  return {
    ...found,
    samples: found.samples.map((row, at) => ({ ...row, ...cast[at] })).filter(({ role }) => role === 'sample'),
  };
}

function fromCounts(names, cast) {
  const samples = new Map(names.map((name, at) => [name, { ...cast[at], counts: {} }]));
  for (const [key, counts] of readCells(`${OUT}.counts.tsv`))
    samples.get(key.split(' ')[0]).counts[key.split(' ')[1]] = counts;
  const found = detectIn([...samples.values()], { epsilon: 0.005, eta: 0.001 });
  return { samples: found.samples, biases: found.regions.map(({ calibration }) => calibration?.factor) };
}

/** `binomial` is Wilson's interval on the reads with at least 6 of 10 sites methylated. */
async function fromReads(names, cast) {
  const rows = names.map((name, at) => `${name},${OUT}.${name}.sam,${cast[at].role},${cast[at].known ?? ''}\n`);
  writeFileSync(`${OUT}.csv`, `sample,bam,role,fraction\n${rows.join('')}`);
  const files = { input: `${OUT}.csv`, reference: `${OUT}.fa`, regions: `${OUT}.bed`, out: OUT };
  const { fractions, assay } = await study({ ...files, roles: 'role', report: false });
  const levels = rowsOf(`${OUT}.levels.tsv`);
  const samples = fractions.map((row) => {
    const [all, signal] = [0, 6].map((least) =>
      levels.reduce(
        (sum, level) => sum + (level.sample === row.sample && level.methylated_sites >= least ? level.count : 0),
        0,
      ),
    );
    const [low, high] = wilsonInterval(signal / all, all);
    return { ...row, low: row.fraction_low, high: row.fraction_high, binomial: { low, high } };
  });
  return { samples, biases: assay.map(({ bias }) => bias) };
}

async function overSeeds(seeds, groups, simulation) {
  const runs = [];
  for (let seed = 1; seed <= seeds; seed++) runs.push(await runMixes(groups, simulation, seed));
  return { samples: runs.flatMap((run) => run.samples), biases: runs.flatMap((run) => run.biases) };
}

const mixesOf = (shares, size) => shares.map((share) => ({ share, size }));

async function negatives(seeds, size, backgrounds) {
  const table = [];
  for (const [background, simulation] of Object.entries(backgrounds)) {
    const { samples } = await overSeeds(seeds, mixesOf([0], size), simulation);
    const wrong = mean(samples.map(({ p }) => p < 0.05));
    table.push({
      background,
      negatives: samples.length,
      'p under 0.05': against(percent(wrong), '≤ 5%', wrong <= 0.05),
      'median limit': percent(median(samples.map(({ limit }) => limit)), 3),
    });
  }
  printTable('New negatives', table);
}

async function mixes(title, seeds, size, simulation, standards = []) {
  const { samples, biases } = await overSeeds(seeds, [...mixesOf(FRACTIONS, size), ...standards], simulation);
  const table = FRACTIONS.map((share) => {
    const own = samples.filter((row) => row.share === share);
    const [found, covered] = [mean(own.map((row) => row.detected)), mean(own.map((row) => covers(row, share)))];
    const isCorrected = standards.length > 0;
    return {
      fraction: percent(share),
      samples: own.length,
      detected: isCorrected ? percent(found, 0) : against(percent(found, 0), '≥ 95%', found >= 0.95),
      'over the truth': (mean(own.map(({ fraction }) => fraction)) / share).toFixed(2),
      coverage: against(
        percent(covered, 0),
        isCorrected ? '≥ 90%' : '90–98%',
        covered >= 0.9 && (isCorrected || covered <= 0.98),
      ),
      ...(own[0].binomial && {
        'binomial on reads': percent(mean(own.map(({ binomial }) => covers(binomial, share))), 0),
      }),
    };
  });
  printTable(title, table);
  if (standards.length === 0) return;
  const [middle, near] = [median(biases), mean(biases.map((bias) => Math.abs(bias / 0.5 - 1) <= 0.15))];
  const verdict = against(middle.toFixed(3), '0.5 ± 15%', Math.abs(middle / 0.5 - 1) <= 0.15);
  console.log(`\nMedian bias: ${verdict}. ${percent(near, 0)} of ${biases.length} regions are within 15%.`);
}

/** The limit is right within a factor of 1.5 if 95% lies between the power at those two multiples of it. */
async function limits(seeds, size, simulation) {
  const limit = median((await overSeeds(1, mixesOf([0.001], size), simulation)).samples.map((row) => row.limit));
  const table = [];
  for (const factor of [1 / 1.5, 1, 1.5]) {
    const { samples } = await overSeeds(seeds, mixesOf([factor * limit], size), simulation);
    const found = mean(samples.map(({ detected }) => detected));
    const detected =
      factor === 1
        ? percent(found, 0)
        : against(percent(found, 0), factor < 1 ? '< 95%' : '≥ 95%', factor < 1 === found < 0.95);
    table.push({ 'fraction over the limit': factor.toFixed(2), detected });
  }
  printTable(`A limit of ${percent(limit, 3)}`, table);
}

const VARYING = { background: 0.001, precision: '1000,0,1000' };

export async function counts() {
  await negatives(12, 30, {
    none: {},
    '0.1% of the source, varying by region and person': VARYING,
    '8% of sites gained, varying by person': { gained: 0.08, rho: 0.4, 'person-spread': 0.7 },
    '1% of molecules partly unconverted': { partial: 0.01 },
  });
  await mixes('From counts', 12, 15, {});
  await limits(4, 30, {});
  await mixes('From counts, with a bias of 0.5 and five standards', 12, 8, { bias: 0.5 }, STANDARDS);
}

export async function reads() {
  await negatives(2, 30, {
    'none, from reads': FROM_READS,
    '0.1%, varying, from reads': { ...FROM_READS, ...VARYING },
  });
  await mixes('From reads, with 3 for each molecule and 1% partly unconverted', 4, 12, FROM_READS);
  await limits(1, 30, FROM_READS);
  await mixes('From reads, with a bias of 0.5 and five standards', 3, 7, { ...FROM_READS, bias: 0.5 }, STANDARDS);
}
