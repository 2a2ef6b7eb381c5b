// The profile's intervals, on tissue whose truth is known exactly.
import { join } from 'node:path';
import { estimate, run } from '../../dist/index.js';
import { rowsOf } from '../../test/support/libraries.js';
import { against, inFolder, mean, percent, printTable } from './report.js';
import { hasTissue, makeTissue, truthsOf } from './tissue-truth.js';

const CHEMISTRY = { loss: 0.02, chimeras: 0.03 };
const RATES = { epsilon: 0.005, eta: 0.001 };
const SHARES = ['unmethylated_share', 'methylated_share', 'mixed_share'];
const MEASURES = ['entropy', 'epipolymorphism', 'pdr', 'mhl', 'methylation'];
const SIZES = [
  { molecules: 100, sites: 6 },
  { molecules: 100, sites: 16 },
  { molecules: 1000, sites: 10 },
  { molecules: 5000, sites: 6 },
  { molecules: 5000, sites: 16, regions: 50 },
];
const READS = { molecules: 500, sites: 10, format: 'sam', copies: 4, 'epsilon-spread': 0.8 };
/** A pattern is common if this many molecules should have it. */
const COMMON = 5;

/** By kind of interval, whether each holds its truth. */
function hitsAt(prefix, truths, molecules) {
  const hits = {};
  const add = (kind, row, name, truth) =>
    // The truth is kept in single precision.
    (hits[kind] ??= []).push(row[`${name}_low`] - 1e-6 <= truth && truth <= row[`${name}_high`] + 1e-6);
  const rows = (suffix) =>
    rowsOf(`${prefix}.${suffix}.tsv`).map((row) => [row, truths.get(`${row.sample} ${row.region}`)]);
  for (const [row, truth] of rows('regions'))
    for (const name of [...SHARES, ...MEASURES]) add(name.replace('_share', ''), row, name, truth[name]);
  for (const [row, { atLeast }] of rows('levels'))
    if (row.methylated_sites > 0) add('at_least', row, 'at_least', atLeast[row.methylated_sites]);
  rows('sites').forEach(([row, { bySite }], at) => add('sites', row, 'estimated', bySite[at % bySite.length]));
  for (const [row, { frequencyOf }] of rows('patterns'))
    add(
      frequencyOf(row.pattern) * molecules >= COMMON ? 'common patterns' : 'rare patterns',
      row,
      'estimated',
      frequencyOf(row.pattern),
    );
  return hits;
}

/** With loss and chimeras known and unknown. */
async function measureCase(folder, options) {
  const [input, out] = [join(folder, 'tissue'), join(folder, 'out')];
  makeTissue(input, { samples: 1, regions: 200, precision: 4, half: 0.05, ...CHEMISTRY, ...RATES, ...options });
  const truths = truthsOf(input, options.sites);
  const hits = [];
  for (const known of [CHEMISTRY, {}]) {
    const shared = { ...known, out, sample: 'control_1', report: false };
    if (options.format === 'sam')
      await run({ ...shared, bam: `${input}.control_1.sam`, reference: `${input}.fa`, regions: `${input}.bed` });
    else await estimate({ ...shared, ...RATES, counts: `${input}.counts.tsv` });
    hits.push(hitsAt(out, truths, options.molecules));
  }
  return hits;
}

/** Rare patterns are listed because they were seen, and have no target. */
function coverageRow(label, cases, most) {
  const cells = Object.keys(cases[0])
    .sort()
    .map((kind) => {
      const share = mean(cases.flatMap((hits) => hits[kind] ?? []).map(Number));
      const isMet = kind === 'rare patterns' || (share >= 0.9 && share <= most);
      return [kind, isMet ? percent(share) : against(percent(share), most < 1 ? '90–98%' : '≥ 90%', false)];
    });
  return { tissue: label, ...Object.fromEntries(cells) };
}

async function measureRareClass(folder, seed) {
  const [input, out] = [join(folder, 'tissue'), join(folder, 'out')];
  const rows = [];
  for (const lost of [0.01, 0.04, 0.12]) {
    makeTissue(input, {
      samples: 1,
      regions: 400,
      molecules: 5000,
      share: 0.003,
      precision: 0,
      lost,
      seed,
      ...CHEMISTRY,
      ...RATES,
    });
    const truth = mean([...truthsOf(input, 10).values()].map((each) => each.methylated_share));
    const { regions } = await estimate({ counts: `${input}.counts.tsv`, out, report: false, ...CHEMISTRY, ...RATES });
    const ratio = mean(regions.map((row) => row.methylated_share)) / truth;
    rows.push({
      'sites that depart': percent(lost, 0),
      'estimate over truth': against(ratio.toFixed(3), '1 ± 0.05', Math.abs(ratio - 1) <= 0.05),
    });
  }
  printTable('A methylated class of 0.3% in 5,000 molecules, over 400 regions.', rows);
}

export async function measureTissue(seed) {
  if (!hasTissue) return console.log('\nSkipped tissue: ../shared/tools/make_tissue.py is absent.');
  await inFolder(async (folder) => {
    const cases = [];
    for (const departing of [0.01, 0.04, 0.12]) {
      for (const size of [...SIZES, READS]) {
        const hits = await measureCase(folder, {
          ...size,
          lost: departing,
          gained: departing,
          seed: 100 * seed + cases.length,
        });
        const name = size.format ? 'reads with PCR copies' : `${size.molecules} molecules, ${size.sites} sites`;
        cases.push({ labels: [`${percent(departing, 0)} depart`, name], hits });
      }
    }
    const labels = [0, 1].flatMap((at) => [...new Set(cases.map((each) => each.labels[at]))]);
    for (const [at, [title, most]] of [
      ['known: 90–98%', 0.98],
      ['unknown: at least 90%', 1],
    ].entries()) {
      printTable(
        `Coverage in tissue, with loss and chimeras ${title}.`,
        labels.map((label) =>
          coverageRow(
            label,
            cases.filter((each) => each.labels.includes(label)).map(({ hits }) => hits[at]),
            most,
          ),
        ),
      );
    }
    await measureRareClass(folder, seed);
  });
}
