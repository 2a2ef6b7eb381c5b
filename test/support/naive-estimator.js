// The model written out on strings, with nothing packed, scaled or left out: the twin of src/estimate.

/** P(a site reads `read` | its true state). */
function siteProbability(state, read, epsilon, eta) {
  if (read === '-') return 1;
  const retained = state === '1' ? 1 : epsilon;
  return read === '1' ? retained * (1 - eta) + (1 - retained) * eta : retained * eta + (1 - retained) * (1 - eta);
}

const etaAt = (eta, site) => (typeof eta === 'number' ? eta : eta[site]);

/** M(truth→read). */
export function transition(truth, read, { epsilon, eta }) {
  let product = 1;
  for (let site = 0; site < read.length; site++) {
    product *= siteProbability(truth[site], read[site], epsilon, etaAt(eta, site));
  }
  return product;
}

/** M(truth→read) over its largest value for any truth. */
export const relativeTransition = (truth, read, rates) =>
  transition(truth, read, rates) / transition(read.replaceAll('-', '0'), read, rates);

export const allPatterns = (sites) => Array.from({ length: 2 ** sites }, (_, k) => k.toString(2).padStart(sites, '0'));

export const completionsOf = (read) =>
  read.includes('-') ? ['0', '1'].flatMap((state) => completionsOf(read.replace('-', state))) : [read];

/** The log-likelihood of `distribution` ({ pattern, frequency } rows), and the gradient g at any pattern. */
export function assess(table, distribution, rates) {
  const rows = table.filter(({ pattern, count }) => count > 0 && /[01]/.test(pattern));
  const fragments = rows.reduce((sum, { count }) => sum + count, 0);
  const fitted = rows.map((row) =>
    distribution.reduce((sum, { pattern, frequency }) => sum + frequency * transition(pattern, row.pattern, rates), 0),
  );
  return {
    logLikelihood: rows.reduce((sum, { count }, row) => sum + count * Math.log(fitted[row]), 0),
    gradient: (truth) =>
      rows.reduce(
        (sum, { pattern, count }, row) => sum + (count * transition(truth, pattern, rates)) / fitted[row],
        0,
      ) / fragments,
  };
}

/** One column of an estimate's patterns, as { pattern, frequency } rows above 0. */
export const distributionOf = (estimate, column = 'estimated') =>
  estimate.patterns.filter((row) => row[column] > 0).map((row) => ({ pattern: row.pattern, frequency: row[column] }));

/** Plain EM on the dense matrix, from equal frequencies. */
export function denseEm(table, candidates, rates, iterations) {
  const matrix = table.map((row) => candidates.map((pattern) => transition(pattern, row.pattern, rates)));
  const fragments = table.reduce((sum, { count }) => sum + count, 0);
  let frequencies = candidates.map(() => 1 / candidates.length);
  for (let iteration = 0; iteration < iterations; iteration++) {
    const next = candidates.map(() => 0);
    matrix.forEach((entries, row) => {
      let fitted = 0;
      for (let k = 0; k < entries.length; k++) fitted += entries[k] * frequencies[k];
      for (let k = 0; k < entries.length; k++)
        next[k] += (table[row].count * entries[k] * frequencies[k]) / fitted / fragments;
    });
    frequencies = next;
  }
  return candidates.map((pattern, k) => ({ pattern, frequency: frequencies[k] }));
}
