// Speed and memory of whole commands beside their baselines. Usage: npm run bench [-- [RUNS] [NAME ...]]
import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { compareWithMixsqp, hasMixsqp } from './solver.js';
import { asCram, fromRoot, labPanel, panel, simulatorName, tenfold, twentyRegions } from './speed/inputs.js';
import {
  OUT,
  UNDER_LIMIT,
  compare,
  epiresolve,
  samtoolsCount,
  samtoolsDecode,
  samtoolsMegabytes,
} from './speed/measure.js';

const isCount = (word) => /^[1-9]\d*$/.test(word);
const words = process.argv.slice(2);
const runs = Number(words.find(isCount) ?? 5);
const names = words.filter((word) => !isCount(word));

const run = (files, flags, setting) => epiresolve('run', { ...files, ...flags }, setting);
const table = (name) => fromRoot(`../shared/data/counts/${name}.tsv`);
const usualPanel = () => panel(20, 50_000);
const deepPanel = () => panel(1, 1_000_000);
const widePanel = () => panel(5000, 200);
const times = (ratio) => `${ratio.toFixed(ratio < 20 ? 1 : 0)}×`;

function row(work, { seconds, megabytes }, figure, target) {
  const memory = megabytes === undefined ? '' : `${megabytes.toFixed(0)} MB`;
  console.log(`| ${work} | ${seconds.toFixed(2)} s | ${memory} | ${figure} | ${target} |`);
}

function againstSamtools(work, files, target) {
  const result = compare(run(files), samtoolsCount(files), runs);
  row(work, result, `${times(result.ratio)} samtools`, target);
  return result;
}

async function usual() {
  const { unsorted, sorted } = await usualPanel();
  againstSamtools('20 amplicons, a million pairs, unsorted', unsorted, '3×, 300 MB');
  againstSamtools('the same, sorted', sorted, '3×, 300 MB');
}

async function limited() {
  const { unsorted } = await usualPanel();
  const result = compare(run(unsorted, {}, { launcher: UNDER_LIMIT }), samtoolsCount(unsorted), runs);
  row('20 amplicons, unsorted, under `ulimit -v` of 2 GB', result, `${times(result.ratio)} samtools`, 'runs');
}

async function deep() {
  const { unsorted, sorted } = await deepPanel();
  const waiting = againstSamtools('one amplicon of a million pairs, sorted', sorted, '3×, 500 MB');
  const adjacent = againstSamtools('the same, unsorted', unsorted, '3×, 500 MB');
  const each = `${(waiting.megabytes - adjacent.megabytes).toFixed(0)} bytes each`;
  row('a million waiting mates', waiting, each, '150 bytes');
}

async function wide() {
  const { unsorted, sorted } = await widePanel();
  againstSamtools('5,000 regions of 200 pairs, unsorted', unsorted, '6×');
  againstSamtools('the same, sorted', sorted, '6×');
}

async function lab() {
  againstSamtools('a laboratory library, 20 amplicons of 50,000 pairs', await labPanel(), '4×');
}

async function cram(hasSamtools) {
  for (const profile of ['normal', 'archive']) {
    const files = await asCram((await usualPanel()).sorted, profile);
    const job = run(files, {}, hasSamtools ? {} : { env: { ...process.env, PATH: fromRoot('.cache/bench') } });
    const result = compare(job, samtoolsDecode(files), hasSamtools ? runs : 1);
    if (hasSamtools) result.megabytes += samtoolsMegabytes(files);
    const work = `CRAM, ${profile} profile, ${hasSamtools ? 'with' : 'without'} samtools`;
    row(work, result, `${times(result.ratio)} \`samtools view -u\``, '2.5×, 500 MB');
  }
}

async function scaling() {
  const { unsorted } = await usualPanel();
  const scaled = compare(run(await tenfold(unsorted)), run(unsorted), Math.min(runs, 3));
  const growth = times(scaled.megabytes / scaled.baselineMegabytes);
  const figure = `${times(scaled.ratio)} the time of a million, ${growth} the memory`;
  row('ten million pairs, unsorted', scaled, figure, '11×, flat');
}

async function indexed() {
  const { whole, alone } = await twentyRegions((await widePanel()).sorted);
  const few = compare(run(whole), run(alone), runs);
  row('20 of the 5,000 regions, indexed', few, `${times(few.ratio)} a file of only their reads`, 'follows the regions');
}

async function threads() {
  for (const [work, files] of Object.entries({
    '20 amplicons, unsorted': (await usualPanel()).unsorted,
    'one amplicon, sorted': (await deepPanel()).sorted,
  })) {
    const result = compare(run(files), run(files, { threads: 1 }), runs);
    const figure = `${times(1 / result.ratio)} as fast as one; serial share ${(100 * result.serialShare).toFixed(0)}%`;
    row(`two threads: ${work}`, result, figure, '1.3×');
  }
}

function demo() {
  const [bam, reference, regions] = ['bam', 'fa', 'bed'].map((suffix) => fromRoot(`data/demo.${suffix}`));
  row('the demo', compare(run({ bam, reference, regions }), undefined, runs), '', '0.5 s');
}

function thirtySites() {
  if (!existsSync(table('sites30'))) return console.error('Skipped sites30: it needs ../shared/data.');
  const result = compare(
    epiresolve('estimate', { counts: table('sites30'), epsilon: 0.005, eta: 0.005 }),
    undefined,
    runs,
  );
  const [names, values] = readFileSync(`${OUT}.regions.tsv`, 'utf8')
    .split('\n')
    .map((line) => line.split('\t'));
  row(
    '`estimate`, 30 sites, 1,616 patterns',
    result,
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
    ours,
    `${times(speedup)} as fast as ${rival}; log-likelihood higher by ${gain}`,
    '10×, no lower',
  );
  const whole = compare(epiresolve('estimate', { counts: table('sites20'), ...options }), undefined, runs);
  row(
    '`estimate` on the same',
    whole,
    `${times(mixsqp.seconds / whole.seconds)} as fast as the call to mixsqp alone`,
    '10×',
  );
}

const ROWS = {
  panel: usual,
  limited,
  deep,
  regions: wide,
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

const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
if (unknown !== undefined) {
  console.error(`No row is called ${unknown}. Choose from ${Object.keys(ROWS).join(', ')}.`);
  process.exit(2);
}
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, reads from ${simulatorName}, medians of ${runs} runs\n`,
);
console.log('| work | time | peak memory | measured | target |\n|---|---|---|---|---|');
for (const name of names.length > 0 ? names : Object.keys(ROWS)) await ROWS[name]();
