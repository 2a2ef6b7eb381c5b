// Times the estimator against mixsqp, a general solver for the same problem, on one count table.
// Needs Debian's r-cran-mixsqp and libopenblas0. Usage: node bench/solver.js COUNTS.tsv EPSILON ETA [RUNS]
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const ESTIMATOR = new URL('../dist/estimate/estimate-patterns.js', import.meta.url).href;

// A new process each time, so that compiling counts. The time includes supported patterns and intervals.
const OURS = `
import { readFileSync } from 'node:fs';
import { estimatePatterns } from ${JSON.stringify(ESTIMATOR)};
const [file, epsilon, eta] = process.argv.slice(1);
const counts = readFileSync(file, 'utf8').trim().split('\\n').slice(1).map((line) => line.split('\\t'))
  .map(([pattern, count]) => ({ pattern, count: Number(count) }));
const start = performance.now();
const { logLikelihood, optimalityGap } = estimatePatterns(counts, { epsilon: Number(epsilon), eta: Number(eta) });
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, logLikelihood, optimalityGap }));
`;

// Only the call to mixsqp is timed: not R's start, nor building the likelihood matrix. Its settings are the defaults.
const MIXSQP = `
given <- commandArgs(TRUE); epsilon <- as.numeric(given[2]); eta <- as.numeric(given[3])
table <- read.delim(given[1], colClasses = c("character", "numeric"))
x <- do.call(rbind, lapply(strsplit(sub("^m", "", table$pattern), ""), as.numeric))
escape <- epsilon + eta - 2 * epsilon * eta
L <- exp(tcrossprod(x, x * log(1 - eta) + (1 - x) * log(escape)) + tcrossprod(1 - x, x * log(eta) + (1 - x) * log(1 - escape)))
invisible(loadNamespace("mixsqp"))
share <- table$count / sum(table$count)
seconds <- system.time(fit <- mixsqp::mixsqp(L, share, control = list(verbose = FALSE)))[["elapsed"]]
fitted <- drop(L %*% (fit$x / sum(fit$x)))
cat(sprintf('{"seconds":%f,"logLikelihood":%.6f,"optimalityGap":%g,"blas":"%s"}', seconds,
  sum(table$count * log(fitted)), max(crossprod(L, share / fitted)) - 1, extSoftVersion()[["BLAS"]]))
`;

function measure(name, command, args, input) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { input, encoding: 'utf8' });
  if (status !== 0) throw new Error(`Cannot run ${name}: ${error?.message ?? stderr.trim()}`);
  return JSON.parse(stdout);
}

const median = (results) => results.toSorted((a, b) => a.seconds - b.seconds)[results.length >> 1];

/** Whether R and its mixsqp package are installed. */
export const hasMixsqp = () => spawnSync('Rscript', ['-e', 'library(mixsqp)']).status === 0;

/**
 * Runs both solvers in turn on a table of complete patterns (columns pattern and count), with one positive η.
 * Returns each one's median run as { seconds, logLikelihood, optimalityGap }, and how many times faster ours is.
 */
export function compareWithMixsqp({ file, epsilon, eta, runs = 3 }) {
  const args = [file, String(epsilon), String(eta)];
  const pairs = Array.from({ length: runs }, () => [
    measure('the estimator', process.execPath, ['--input-type=module', '-e', OURS, ...args]),
    measure('mixsqp (install r-cran-mixsqp and libopenblas0)', 'Rscript', ['-', ...args], MIXSQP),
  ]);
  const ours = median(pairs.map(([result]) => result));
  const mixsqp = median(pairs.map(([, result]) => result));
  return { ours, mixsqp, speedup: mixsqp.seconds / ours.seconds, openBlas: /openblas/i.test(mixsqp.blas) };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [file, epsilon, eta, runs = 3] = process.argv.slice(2);
  if (eta === undefined) {
    console.error('Usage: node bench/solver.js COUNTS.tsv EPSILON ETA [RUNS]');
    process.exit(2);
  }
  const { ours, mixsqp, speedup, openBlas } = compareWithMixsqp({ file, epsilon, eta, runs: Number(runs) });
  for (const [name, { seconds, logLikelihood, optimalityGap }] of Object.entries({ epiresolve: ours, mixsqp })) {
    const fit = `log-likelihood ${logLikelihood.toFixed(4)}, gap ${optimalityGap.toExponential(1)}`;
    console.log(`${name.padEnd(10)} ${seconds.toFixed(3)} s, ${fit}`);
  }
  console.log(`${speedup.toFixed(1)} times faster; mixsqp ran ${openBlas ? 'with' : 'WITHOUT'} OpenBLAS`);
}
