// Speed and memory of whole commands beside their baselines. Usage: npm run bench [-- RUNS]
import { existsSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { compareWithMixsqp, hasMixsqp } from './solver.js';
import { fromRoot, panel, simulatorName, tenfold, twentyRegions } from './speed/inputs.js';
import { OUT, compare, epiresolve, samtoolsCount } from './speed/measure.js';

const runs = Number(process.argv[2] ?? 5);
const run = (files, flags) => epiresolve('run', { ...files, ...flags });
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

const [usual, deep, many] = [await panel(20, 50_000), await panel(1, 1_000_000), await panel(5000, 200)];
const [large, twenty] = [await tenfold(usual.unsorted), await twentyRegions(many.sorted)];

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, reads from ${simulatorName}, medians of ${runs} runs\n`,
);
console.log('| work | time | peak memory | measured | target |\n|---|---|---|---|---|');

againstSamtools('20 amplicons, a million pairs, unsorted', usual.unsorted, '3×, 300 MB');
againstSamtools('the same, sorted', usual.sorted, '3×, 300 MB');
const waiting = againstSamtools('one amplicon of a million pairs, sorted', deep.sorted, '3×, 500 MB');
const adjacent = againstSamtools('the same, unsorted', deep.unsorted, '');
row(
  'a million waiting mates',
  waiting,
  `${(waiting.megabytes - adjacent.megabytes).toFixed(0)} bytes each`,
  '150 bytes',
);
againstSamtools('5,000 regions of 200 pairs, unsorted', many.unsorted, '6×');
againstSamtools('the same, sorted', many.sorted, '6×');

const scaled = compare(run(large), run(usual.unsorted), Math.min(runs, 3));
const growth = times(scaled.megabytes / scaled.baselineMegabytes);
row(
  'ten million pairs, unsorted',
  scaled,
  `${times(scaled.ratio)} the time of a million, ${growth} the memory`,
  '11×, flat',
);
const few = compare(run(twenty.whole), run(twenty.alone), runs);
row('20 of the 5,000 regions, indexed', few, `${times(few.ratio)} a file of only their reads`, 'follows the regions');

for (const [work, files] of Object.entries({
  '20 amplicons, unsorted': usual.unsorted,
  'one amplicon, sorted': deep.sorted,
})) {
  const result = compare(run(files), run(files, { threads: 1 }), runs);
  const figure = `${times(1 / result.ratio)} as fast as one; serial share ${(100 * result.serialShare).toFixed(0)}%`;
  row(`two threads: ${work}`, result, figure, '1.3×');
}

const demo = {
  bam: fromRoot('data/demo.bam'),
  reference: fromRoot('data/demo.fa'),
  regions: fromRoot('data/demo.bed'),
};
row('the demo', compare(run(demo), undefined, runs), '', '0.5 s');

const table = (name) => fromRoot(`../shared/data/counts/${name}.tsv`);
if (existsSync(table('sites30'))) {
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
if (existsSync(table('sites20')) && hasMixsqp()) {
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
} else {
  console.error("Skipped the solver's rows: they need ../shared/data, r-cran-mixsqp and libopenblas0.");
}
