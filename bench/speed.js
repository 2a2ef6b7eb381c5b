// Speed and memory of whole commands beside their baselines.
// Usage: npm run bench -- [RUNS] [NAME ...] [--against CHECKOUT]. Another checkout, built, is run in turn with this one.
import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { compareWithMixsqp, hasMixsqp } from './solver.js';
import { cohort, largeStudy, samplesOf, usualStudy } from './speed/cohorts.js';
import { demoInGenome } from './speed/genome.js';
import {
  asCram,
  fromRoot,
  labPanel,
  longPatterns,
  panel,
  simulatorName,
  tenfold,
  twentyRegions,
} from './speed/inputs.js';
import {
  OUT,
  UNDER_LIMIT,
  WITHOUT_SAMTOOLS,
  epiresolve,
  inTurn,
  samtoolsCount,
  samtoolsDecode,
  samtoolsMegabytes,
} from './speed/measure.js';
import { HEADER, ratio, row, spread } from './speed/table.js';
import { copiesOf } from './speed/wide-panels.js';

const { positionals: words, values: flags } = parseArgs({
  allowPositionals: true,
  options: { against: { type: 'string' } },
});
const isCount = (word) => /^[1-9]\d*$/.test(word);
const runs = Number(words.find(isCount) ?? 3);

const measure = (job, baseline, count = runs) => inTurn(job, baseline, count, flags.against);
const run = (files, launcher) => epiresolve('run', files, launcher);
const table = (name) => fromRoot(`../shared/data/counts/${name}.tsv`);
const usualPanel = () => panel(20, 50_000);
const deepPanel = () => panel(1, 1_000_000);
const widePanel = () => panel(5000, 200);

function againstSamtools(work, files, target, launcher) {
  const rounds = measure(run(files, launcher), samtoolsCount(files));
  row(work, rounds, `${ratio(rounds)} samtools`, target);
  return rounds;
}

async function study() {
  const files = await usualStudy();
  const rounds = measure(epiresolve('study', files), samtoolsCount(...samplesOf(files.input)));
  row('`study`, 24 samples of 30 regions and 1,000 pairs', rounds, `${ratio(rounds)} samtools`, '7×');
}

async function wide() {
  for (const [order, files] of Object.entries(await widePanel()))
    againstSamtools(`5,000 regions of 200 pairs, ${order}`, files, '8×, 400 MB');
}

async function diffuse() {
  for (const [order, files] of Object.entries(await panel(250, 200, true)))
    againstSamtools(`5,000 diffuse regions of 200 pairs, ${order}`, await copiesOf(files, 20), '8×');
}

async function usual() {
  for (const [order, files] of Object.entries(await usualPanel()))
    againstSamtools(`a million pairs, 20 amplicons, ${order}`, files, '3.5×, 300 MB');
}

async function genome() {
  const { bam, cram } = await demoInGenome();
  for (const [decoder, launcher] of Object.entries({ with: [], without: WITHOUT_SAMTOOLS })) {
    const rounds = measure(run(cram, launcher), run(bam));
    const figure = `${spread(rounds, ({ ours }) => ours.processor, ' s')} of processor time, ${ratio(rounds, 'processor')} BAM`;
    row(`the demo as CRAM against a 3 GB indexed genome, ${decoder} samtools`, rounds, figure, '1.5 s');
  }
}

async function many(order) {
  const files = (await panel(1000, 15))[order];
  const rounds = measure(run(await copiesOf(files, 100)), run(await copiesOf(files, 10)));
  row(`100,000 regions of 15 pairs, ${order}`, rounds, `${ratio(rounds)} the time of 10,000`, '10×, 1,000 MB');
}

async function long() {
  row('`estimate`, a million reads of 100 sites', measure(epiresolve('estimate', await longPatterns())), '', '13 s');
}

async function compare() {
  const rounds = measure(epiresolve('compare', await cohort(500)), epiresolve('compare', await cohort(50)));
  row('`compare`, 500 samples of 100 regions', rounds, `${ratio(rounds)} the time of 50`, '10×, 1,000 MB');
}

async function studyOf500() {
  row(
    '`study`, 500 samples of 30 regions and 1,000 pairs',
    measure(epiresolve('study', await largeStudy(500)), undefined, 1),
    '',
    '1,000 MB',
  );
}

async function limited() {
  againstSamtools(
    '20 amplicons, unsorted, under `ulimit -v` of 2 GB',
    (await usualPanel()).unsorted,
    'runs',
    UNDER_LIMIT,
  );
}

async function deep() {
  const { unsorted, sorted } = await deepPanel();
  const waiting = againstSamtools('one amplicon of a million pairs, sorted', sorted, '3×, 500 MB');
  const adjacent = againstSamtools('the same, unsorted', unsorted, '3×, 500 MB');
  const each = spread(waiting, ({ ours }, at) => ours.megabytes - adjacent[at].ours.megabytes, ' bytes');
  row('a million waiting mates', waiting, `${each} each`, '150 bytes');
}

async function lab() {
  againstSamtools('a laboratory library, 20 amplicons of 50,000 pairs', await labPanel(), '4×');
}

async function cram(hasSamtools) {
  for (const profile of ['normal', 'archive']) {
    const files = await asCram((await usualPanel()).sorted, profile);
    const rounds = measure(
      run(files, hasSamtools ? [] : WITHOUT_SAMTOOLS),
      samtoolsDecode(files),
      hasSamtools ? runs : 1,
    );
    const decoder = hasSamtools ? samtoolsMegabytes(files) : 0;
    for (const { ours } of rounds) ours.megabytes += decoder;
    const work = `CRAM, ${profile} profile, ${hasSamtools ? 'with' : 'without'} samtools`;
    row(work, rounds, `${ratio(rounds)} \`samtools view -u\``, '2.5×, 500 MB');
  }
}

async function scaling() {
  const { unsorted } = await usualPanel();
  const rounds = measure(run(await tenfold(unsorted)), run(unsorted), Math.min(runs, 3));
  const figure = `${ratio(rounds)} the time of a million, ${ratio(rounds, 'megabytes')} the memory`;
  row('ten million pairs, unsorted', rounds, figure, '11×, flat');
}

async function indexed() {
  const { whole, alone } = await twentyRegions((await widePanel()).sorted);
  const rounds = measure(run(whole), run(alone));
  row('20 of the 5,000 regions, indexed', rounds, `${ratio(rounds)} a file of only their reads`, 'follows the regions');
}

async function threads() {
  for (const [work, files] of Object.entries({
    '20 amplicons, unsorted': (await usualPanel()).unsorted,
    'one amplicon, sorted': (await deepPanel()).sorted,
  })) {
    const rounds = measure(run(files), run({ ...files, threads: 1 }));
    const gain = spread(rounds, ({ ours, base }) => base.seconds / ours.seconds, '×');
    const serial = spread(rounds, ({ ours }) => 100 * ours.serialShare, '%');
    row(`two threads: ${work}`, rounds, `${gain} as fast as one; serial share ${serial}`, '1.3×');
  }
}

function demo() {
  const [bam, reference, regions] = ['bam', 'fa', 'bed'].map((suffix) => fromRoot(`data/demo.${suffix}`));
  row('the demo', measure(run({ bam, reference, regions })), '', '0.5 s');
}

function thirtySites() {
  if (!existsSync(table('sites30'))) return console.error('Skipped sites30: it needs ../shared/data.');
  const rounds = measure(epiresolve('estimate', { counts: table('sites30'), epsilon: 0.005, eta: 0.005 }));
  const [names, values] = readFileSync(`${OUT}.regions.tsv`, 'utf8')
    .split('\n')
    .map((line) => line.split('\t'));
  row(
    '`estimate`, 30 sites, 1,616 patterns',
    rounds,
    `gap ${Number(values[names.indexOf('optimality_gap')]).toExponential(0)}`,
    '1.5 s, certified',
  );
}

function solver() {
  if (!existsSync(table('sites20')) || !hasMixsqp()) {
    return console.error("Skipped the solver's rows: they need ../shared/data, r-cran-mixsqp and libopenblas0.");
  }
  const options = { epsilon: 0.01, eta: 0.01 };
  const { ours, mixsqp, speedup, openBlas } = compareWithMixsqp({ file: table('sites20'), ...options, runs });
  const gain = (ours.logLikelihood - mixsqp.logLikelihood).toFixed(4);
  const rival = `mixsqp with ${openBlas ? 'OpenBLAS' : 'another BLAS'}`;
  row(
    'the solver alone, 20 sites, 737 patterns',
    [{ ours }],
    `${speedup.toFixed(0)}× as fast as ${rival}; log-likelihood higher by ${gain}`,
    '10×, no lower',
  );
  const whole = measure(epiresolve('estimate', { counts: table('sites20'), ...options }));
  const wholeGain = spread(whole, (round) => mixsqp.seconds / round.ours.seconds, '×');
  row('`estimate` on the same', whole, `${wholeGain} as fast as the call to mixsqp alone`, '10×');
}

/** The work that users wait for. The name `main` chooses all of these. */
const MAIN_ROWS = {
  study,
  regions: wide,
  diffuse,
  panel: usual,
  genome,
  many: () => many('unsorted'),
  'many-sorted': () => many('sorted'),
  long,
  compare,
};
const ROWS = {
  ...MAIN_ROWS,
  'study-500': studyOf500,
  limited,
  deep,
  lab,
  cram: () => cram(true),
  'cram-alone': () => cram(false),
  tenfold: scaling,
  indexed,
  threads,
  demo,
  sites30: thirtySites,
  solver,
};

const names = words
  .filter((word) => !isCount(word))
  .flatMap((word) => (word === 'main' ? Object.keys(MAIN_ROWS) : word));
const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
if (unknown !== undefined) {
  console.error(`No row is called ${unknown}. Choose from main, ${Object.keys(ROWS).join(', ')}.`);
  process.exit(2);
}
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, reads from ${simulatorName}, ` +
    `medians of ${runs} runs with their ranges\n\n${HEADER}`,
);
for (const name of names.length > 0 ? names : Object.keys(ROWS)) await ROWS[name]();
