// Changes that look like conversion, and conversion that looks like a change, in tissue with a known truth.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, estimate, study } from '../../dist/index.js';
import { createRandom } from '../../dist/simulate/random.js';
import { normal } from '../../test/support/cohorts.js';
import { readCells } from '../../test/support/drawn-reads.js';
import { rowsOf } from '../../test/support/libraries.js';
import { against, mean, percent, printTable } from '../accuracy/report.js';
import { makeTissue } from '../accuracy/tissue-truth.js';
import { fromRoot } from '../speed/inputs.js';
import { RESULTS } from './studies.js';

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];
const ERODED = { share: 0.95, precision: 1000, lost: '.01,.04' };
const UNCHANGED = {
  regions: 6,
  changed: 0,
  molecules: 1000,
  sites: 8,
  share: 0.85,
  precision: 400,
  lost: 0.06,
  gained: 0.06,
};
const FROM_READS = { format: 'sam', 'epsilon-spread': 0.8, molecules: 600, copies: 2 };
const STUDIES = {
  '4 of 6 islands gain': { regions: 6, changed: 4, share: 0, gained: '.003,.018', isBeyond: true },
  '1 of 1 loses': { regions: 1, changed: 1, ...ERODED },
  '2 of 3 lose': { regions: 3, changed: 2, ...ERODED },
  '1 of 6 loses': { regions: 6, changed: 1, ...ERODED, isBeyond: true },
  'a batch': { ...UNCHANGED, loss: '.005,.025' },
  'a batch whose loss differs by site': { ...UNCHANGED, addedLoss: 0.02 },
};
const prefix = () => join(RESULTS, 'tissue');

/** Every read of `counts` by itself, with each methylated site lost at the rate that `lossAt` gives. */
const withLoss = (random, counts, lossAt) =>
  counts.flatMap(({ pattern, count }) =>
    Array.from({ length: count }, () => pattern.replace(/1/g, (_, at) => (random() < lossAt(at) ? '0' : '1'))),
  );

/** `reads` has, by sample and region with a space between, a pattern for each read. */
function writeCounts(path, reads) {
  const lines = [...reads].flatMap(([key, patterns]) => {
    const counts = new Map();
    for (const pattern of patterns) counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
    return Array.from(counts, ([pattern, count]) => `${key.replace(' ', '\t')}\t${pattern}\t${count}\n`);
  });
  writeFileSync(path, `sample\tregion\tpattern\tcount\n${lines.join('')}`);
}

/** Adds a loss to the cases, with a factor for each amplicon and each site. */
function addUnevenLoss(path, loss, random) {
  const factor = (sigma) => Math.exp(sigma * normal(random) - sigma ** 2 / 2);
  const rates = new Map();
  const reads = Array.from(readCells(path), ([key, counts]) => {
    const [region, amplicon] = [key.split(' ')[1], factor(0.3)];
    if (!rates.has(region))
      rates.set(
        region,
        Array.from(counts[0].pattern, () => loss * amplicon * factor(0.5)),
      );
    return [key, withLoss(random, counts, (at) => (key.startsWith('case') ? rates.get(region)[at] : 0))];
  });
  writeCounts(path, reads);
}

async function compareCounts(out, options) {
  await estimate({ counts: `${out}.counts.tsv`, epsilon: 0.005, eta: 0.001, out: `${out}.e`, report: false });
  return (await compare({ from: `${out}.e`, input: `${out}.csv`, out: `${out}.c`, report: false, ...options }))
    .differences;
}

async function runTissue({ addedLoss, ...simulation }, seed) {
  const out = prefix();
  makeTissue(out, { ...simulation, seed });
  if (addedLoss) addUnevenLoss(`${out}.counts.tsv`, addedLoss, createRandom(seed));
  const files = { input: `${out}.csv`, reference: `${out}.fa`, regions: `${out}.bed`, out: `${out}.s`, report: false };
  const rows = simulation.format === 'sam' ? (await study(files)).differences : await compareCounts(out);
  const levels = new Map(rowsOf(`${out}.truth.tsv`).map((row) => [`${row.sample} ${row.region}`, row.methylation]));
  return rows.map((row) => ({
    ...row,
    truth: levels.get(`mean_case ${row.region}`) - levels.get(`mean_control ${row.region}`),
  }));
}

async function verdicts(title, changes) {
  const table = [];
  for (const [name, { isBeyond, ...simulation }] of Object.entries(STUDIES)) {
    if (changes.format && simulation.addedLoss) continue;
    const isBatch = simulation.changed === 0;
    const rows = [];
    for (const seed of SEEDS)
      rows.push(
        ...(await runTissue(
          { ...simulation, ...changes, ...(isBatch && changes.format && { epsilon: '.005,.012' }) },
          seed,
        )),
      );
    const [changed, same] = [true, false].map((side) => rows.filter(({ truth }) => (truth !== 0) === side));
    const ratio = mean(changed.map((row) => row.methylation_difference)) / mean(changed.map(({ truth }) => truth));
    const covered = mean(rows.map((row) => row.methylation_low <= row.truth && row.truth <= row.methylation_high));
    const [noticed, differs] = [(row) => row.verdict !== 'no_evidence', (row) => row.verdict === 'differs'].map(
      (holds) => mean(changed.map(holds)),
    );
    const wrong = same.filter(({ verdict }) => verdict === 'differs').length;
    table.push({
      truth: name,
      'difference over the truth': isBatch ? '' : against(ratio.toFixed(2), '1 ± 0.2', Math.abs(ratio - 1) <= 0.2),
      coverage: against(percent(covered, 0), '≥ 90%', covered >= 0.9),
      noticed: isBatch ? '' : against(percent(noticed, 0), '100%', noticed === 1),
      differs: isBatch ? '' : isBeyond ? against(percent(differs, 0), '100%', differs === 1) : percent(differs, 0),
      'unchanged that differ':
        same.length > 0 ? against(`${wrong} of ${same.length}`, '≤ 5%', wrong <= 0.05 * same.length) : '',
    });
  }
  printTable(`${title}: 8 against 8, over ${SEEDS.length} seeds`, table);
}

/** The groups of make_tissue.py have no change here, so each design is a null. */
async function repeatedSamples() {
  const [out, random] = [prefix(), createRandom(1)];
  makeTissue(out, {
    regions: 120,
    sites: 6,
    samples: '6,6',
    molecules: 1500,
    lost: 0.04,
    gained: 0.04,
    'person-spread': 0,
    seed: 1,
  });
  const reads = new Map();
  for (const [key, counts] of readCells(`${out}.counts.tsv`)) {
    const [[person, region], all] = [key.split(' '), withLoss(random, counts, () => 0)];
    const visits = all.map(() => Math.floor(3 * random()));
    for (const visit of [0, 1, 2])
      reads.set(
        `${person}.${visit} ${region}`,
        all.filter((_, at) => visits[at] === visit),
      );
  }
  writeCounts(`${out}.counts.tsv`, reads);
  const people = readFileSync(`${out}.csv`, 'utf8').match(/^(case|control)_\d+/gm);
  const rows = people.flatMap((person, at) =>
    [0, 1, 2].map((visit) => `${person}.${visit},${person.split('_')[0]},${person},${20 + ((7 * at) % 12)},${visit}\n`),
  );
  writeFileSync(`${out}.csv`, `sample,group,person,age,visit\n${rows.join('')}`);
  const table = [];
  for (const [design, options] of Object.entries({
    'groups, without --pair': {},
    groups: { pair: 'person' },
    'a trend between individuals': { pair: 'person', trend: 'age' },
    'a trend within them': { pair: 'person', trend: 'visit' },
  })) {
    const found = await compareCounts(out, options);
    const cells = ['methylation', 'composition', 'entropy'].map((name) => {
      const share = mean(found.map((row) => row[`${name}_p`] < 0.05));
      return [name, options.pair ? against(percent(share), '≤ 9%', share <= 0.09) : percent(share)];
    });
    table.push({ design, ...Object.fromEntries(cells) });
  }
  printTable('No change, with three samples of each of 12 individuals: p-values under 0.05 in 120 regions', table);
}

async function gut() {
  const [out, random] = [prefix(), createRandom(1)];
  const cells = [...readCells(fromRoot('../shared/data/tissue/gut.tsv'))];
  const groupOf = new Map(
    readFileSync(fromRoot('../shared/data/tissue/gut.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',')),
  );
  const verdictOf = async (reads, groups) => {
    writeCounts(`${out}.counts.tsv`, reads);
    writeFileSync(`${out}.csv`, `sample,group\n${Array.from(groups, (row) => `${row}\n`).join('')}`);
    return (await compareCounts(out))[0].verdict;
  };
  const table = [];
  for (const lossy of [undefined, ...new Set(groupOf.values())]) {
    const reads = cells.map(([key, counts]) => [
      key,
      withLoss(random, counts, () => (groupOf.get(key.split(' ')[0]) === lossy ? 0.02 : 0)),
    ]);
    const verdict = await verdictOf(reads, groupOf);
    table.push({
      reads: lossy ? `2% loss in ${lossy}` : 'as they are',
      verdict: against(verdict, 'differs', verdict === 'differs'),
    });
  }
  for (const [key, counts] of cells) {
    const dealt = Array.from({ length: 6 }, () => []);
    for (const pattern of withLoss(random, counts, () => 0))
      dealt[Math.floor(6 * random())].push({ pattern, count: 1 });
    const reads = dealt.map((own, at) => [`s${at} r`, withLoss(random, own, () => (at < 3 ? 0 : 0.02))]);
    const verdict = await verdictOf(
      reads,
      dealt.map((_, at) => [`s${at}`, at < 3 ? 'control' : 'case']),
    );
    table.push({
      reads: `${key.split(' ')[0]}, dealt into 3 against 3 with 2% loss`,
      verdict: against(verdict, 'not differs', verdict !== 'differs'),
    });
  }
  printTable('Real reads of gut', table);
}

export async function tissue() {
  await verdicts('From counts', {});
  await verdicts('From reads with PCR copies and uneven ε', FROM_READS);
  await repeatedSamples();
  await gut();
}
