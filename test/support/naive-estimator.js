// The model written out on strings, with nothing packed, scaled or left out: the twin of src/estimate.

const METHYLATED = '1'.charCodeAt(0);
const UNCALLED = '-'.charCodeAt(0);

/** M(truth→read): at each called site, conversion and then reading. */
export function transition(truth, read, { epsilon, eta }) {
  let product = 1;
  for (let site = 0; site < read.length; site++) {
    if (read.charCodeAt(site) === UNCALLED) continue;
    const misread = typeof eta === 'number' ? eta : eta[site];
    const retained = truth.charCodeAt(site) === METHYLATED ? 1 : epsilon;
    product *=
      read.charCodeAt(site) === METHYLATED
        ? retained * (1 - misread) + (1 - retained) * misread
        : retained * misread + (1 - retained) * (1 - misread);
  }
  return product;
}

/** M(truth→read) over its largest value for any truth. */
export const relativeTransition = (truth, read, rates) =>
  transition(truth, read, rates) / transition(read.replaceAll('-', '0'), read, rates);

export const allPatterns = (sites) => Array.from({ length: 2 ** sites }, (_, k) => k.toString(2).padStart(sites, '0'));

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

/** The published heterogeneity measures of error-free rows ({ pattern, frequency }), which may have uncalled sites. */
export function naiveHeterogeneity(rows) {
  const sites = rows[0].pattern.length;
  const total = (list) => list.reduce((sum, value) => sum + value, 0);
  const share = (list, test) =>
    total(list.filter(test).map((row) => row.frequency)) / total(list.map((row) => row.frequency));
  const stretchesAt = (first, length) =>
    rows
      .map(({ pattern, frequency }) => ({ pattern: pattern.slice(first, first + length), frequency }))
      .filter(({ pattern }) => !pattern.includes('-'));
  const starts = (length) => Array.from({ length: Math.max(sites - length + 1, 0) }, (_, first) => first);
  const windows = starts(4)
    .map((first) => stretchesAt(first, 4))
    .filter((window) => window.length > 0)
    .map((window) => allPatterns(4).map((epiallele) => share(window, ({ pattern }) => pattern === epiallele)));
  const loads = starts(1)
    .map((site) => starts(site + 1).flatMap((first) => stretchesAt(first, site + 1)))
    .filter((stretches) => stretches.length > 0)
    .map((stretches) => share(stretches, ({ pattern }) => !pattern.includes('0')));
  return {
    entropy: total(windows.flat().map((p) => (p > 0 ? (-p * Math.log2(p)) / 4 : 0))) / windows.length,
    epipolymorphism: total(windows.map((window) => 1 - total(window.map((p) => p * p)))) / windows.length,
    pdr: share(
      rows.filter(({ pattern }) => pattern.replaceAll('-', '').length >= 4),
      ({ pattern }) => pattern.includes('0') && pattern.includes('1'),
    ),
    mhl: total(loads.map((load, index) => (index + 1) * load)) / total(loads.map((_, index) => index + 1)),
  };
}
