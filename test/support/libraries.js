// Simulated libraries, run and scored against their truth. The tests and the benchmarks each pass their own build.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

/** Rows of a table that epiresolve wrote, with NaN for NA. */
export function rowsOf(path) {
  const [header, ...lines] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  const value = (field) => (field === 'NA' ? NaN : Number.isNaN(Number(field)) ? field : Number(field));
  return lines.map((fields) => Object.fromEntries(header.map((name, at) => [name, value(fields[at])])));
}

/** For each amplicon of a simulated BAM, the sizes of its families, from the zt tags. */
export function trueFamilies(bam, fragments) {
  const bytes = gunzipSync(readFileSync(bam));
  const readers = {
    c: 'readInt8',
    C: 'readUInt8',
    s: 'readInt16LE',
    S: 'readUInt16LE',
    i: 'readInt32LE',
    I: 'readUInt32LE',
  };
  const families = [];
  let sizes = new Map();
  for (let at = bytes.indexOf('\0zt'), reads = 1; at >= 0; at = bytes.indexOf('\0zt', at + 4)) {
    if (!['CT', 'GA'].includes(bytes.toString('latin1', at - 2, at))) continue;
    const template = bytes[readers[String.fromCharCode(bytes[at + 3])]](at + 4);
    sizes.set(template, (sizes.get(template) ?? 0) + 0.5);
    if (reads++ % (2 * fragments) !== 0) continue;
    families.push([...sizes.values()]);
    sizes = new Map();
  }
  return families;
}

/** For each amplicon, N² / Σ family size². */
export const trueMolecules = (bam, fragments) =>
  trueFamilies(bam, fragments).map((sizes) => fragments ** 2 / sizes.reduce((sum, size) => sum + size * size, 0));

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const shareOf = (list, test) => list.filter(test).length / list.length;

/** Simulates reads at `out`, runs them, and gives the tables with their scores. `common` is a pattern worth finding. */
export async function runLibrary({ run, simulate }, out, library, options = {}, common = 0.03) {
  await simulate({ format: 'bam', out, ...library });
  const files = { bam: `${out}.bam`, reference: `${out}.fa`, regions: `${out}.bed` };
  const { record, regions } = await run({ ...files, out, report: false, ...options });
  const [truth, patterns] = [rowsOf(`${out}.truth.tsv`), rowsOf(`${out}.patterns.tsv`)];
  const key = ({ region, pattern }) => `${region} ${pattern}`;
  const frequencies = new Map(truth.map((row) => [key(row), row.frequency]));
  const supported = patterns.filter((row) => row.supported === 'TRUE');
  const found = new Set(supported.map(key));
  const levels = new Map();
  for (const { region, pattern, frequency } of truth) {
    levels.set(
      region,
      (levels.get(region) ?? 0) + (frequency * (pattern.split('1').length - 1)) / (pattern.length - 1),
    );
  }
  const falsePatterns = supported.filter((row) => !frequencies.has(key(row))).length;
  return {
    files,
    record,
    regions,
    patterns,
    falseInRegion: falsePatterns / regions.length,
    falseShare: falsePatterns / supported.length,
    found: shareOf(
      truth.filter(({ frequency }) => frequency >= common),
      (row) => found.has(key(row)),
    ),
    // A false pattern, and one with no interval, count as misses.
    coverage: shareOf(
      supported,
      (row) => row.denoised_low <= frequencies.get(key(row)) && frequencies.get(key(row)) <= row.denoised_high,
    ),
    levelCoverage: shareOf(
      regions,
      (row) => row.methylation_low <= levels.get(row.region) && levels.get(row.region) <= row.methylation_high,
    ),
    medianOf: (column) => median(regions.map((row) => row[column])),
  };
}

/** The allele tests of a library from `runLibrary` whose first `imprinted` regions differ between alleles. */
export function scoreAlleles(out, imprinted) {
  const truth = rowsOf(`${out}.truth.tsv`);
  const rows = rowsOf(`${out}.alleles.tsv`);
  // The truth table has the mean of the alleles. Of made-up patterns, the k-th has a frequency in proportion to k^−1.3.
  const differenceIn = (region) => {
    const total = truth.filter((row) => row.region === region).reduce((sum, _, rank) => sum + (rank + 1) ** -1.3, 0);
    return (1 - 2 ** -1.3) / total;
  };
  const truths = rows.map(({ region }, index) => (index < imprinted ? differenceIn(region) : 0));
  return {
    found: shareOf(rows.slice(0, imprinted), ({ q, difference }) => q <= 0.05 && difference > 0),
    falsePositives: shareOf(rows.slice(imprinted), ({ p }) => p < 0.05),
    coverage: shareOf(
      [...rows.keys()],
      (at) => rows[at].difference_low <= truths[at] && truths[at] <= rows[at].difference_high,
    ),
  };
}
