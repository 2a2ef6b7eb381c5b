// Results of every kind, for the quick tests and those in a browser.
import { writeRows } from '../../src/pipeline/publish.js';
import { readFileSync, writeFileSync } from 'node:fs';
import { estimate, merge, run, simulate, study } from '../../src/index.js';
import { ResultSet } from '../../src/output/result-set.js';
import { batchOf, formatRegion } from '../../src/output/rows.js';
import { newPrefix } from '../support/panel.js';
import { inputs, read, times } from '../support/read-builder.js';
import { newFile } from '../support/workspace.js';

export const HOSTILE_NAMES = ['</script><script>alert(1)</script>', '<b>', '=1+1', '../x', 'Präzision', 'a"&amp;\'b'];

/** `rows` are [sample, region, pattern, count]. */
export async function fromCounts(rows, options = {}) {
  const quoted = (cell) => `"${String(cell).replaceAll('"', '""')}"`;
  const lines = rows.map(([sample, region, pattern, count]) =>
    [quoted(sample), quoted(region), `m${pattern}`, count].join('\t'),
  );
  const counts = newFile('counts.tsv', `sample\tregion\tpattern\tcount\n${lines.join('\n')}\n`);
  const out = newPrefix();
  await estimate({ counts, epsilon: 0.01, eta: 0.01, out, threads: 1, ...options });
  return out;
}

/** Two true patterns, and one of their errors, seen less often than errors alone would make it. */
export const twoPatterns = (sample, region) => [
  [sample, region, '0000', 700],
  [sample, region, '1111', 298],
  [sample, region, '0100', 2],
];

export async function fromReads(sample, reads, options = {}) {
  const out = newPrefix();
  await run({ ...inputs(reads, options), sample, out, ...options });
  return out;
}

export const mixture = (methylated, unmethylated, fields = {}) => [
  ...times(methylated, () => read({ pattern: '1111', ...fields })),
  ...times(unmethylated, () => read({ pattern: '0000', ...fields })),
];

/** A whole sample, one that lacks the first site, a shallow one and an empty one. */
export async function unevenCohort() {
  const exact = { epsilon: 0, eta: 0, model: 'independent' };
  const from = [
    await fromReads('whole', mixture(30, 10), exact),
    await fromReads('lacking', mixture(10, 30, { qualityAt: { 110: 0 } }), exact),
    await fromReads('shallow', mixture(2, 1), exact),
    await fromReads('empty', [], exact),
  ];
  const out = newPrefix();
  await merge({ from, out });
  return out;
}

/** Twelve samples in six pairs, and three regions. Two have a variant, and one of those is imprinted. */
export async function imprintedStudy() {
  const [input, out] = [newPrefix(), newPrefix()];
  const library = { samples: 12, amplicons: 3, snps: 2, imprinted: 1, fragments: 200, epsilon: 0.005, eta: 0.001 };
  await simulate({ format: 'bam', lab: true, ...library, out: input });
  const [header, ...lines] = readFileSync(`${input}.csv`, 'utf8').trimEnd().split('\n');
  const places = {};
  const paired = lines.map((line) => {
    const group = line.split(',')[header.split(',').indexOf('group')];
    return `${line},p${(places[group] = (places[group] ?? 0) + 1)}\n`;
  });
  writeFileSync(`${input}.csv`, `${header},patient\n${paired.join('')}`);
  const files = { reference: `${input}.fa`, regions: `${input}.bed`, variants: `${input}.vcf` };
  await study({ input: `${input}.csv`, ...files, pair: 'patient', out, threads: 1 });
  return out;
}

/** Regions at the edges of what there is to draw, with the figures that each must get. */
export const EDGE_CASES = {
  plain: {
    counts: { '0000': 700, 1111: 298, '0100': 2 },
    figures: ['levels', 'supported', 'frequencies', 'correction', 'pattern-map', 'sites'],
  },
  one_site: {
    counts: { 0: 70, 1: 30 },
    figures: ['levels', 'supported', 'frequencies', 'correction', 'pattern-map', 'sites'],
  },
  many_sites: {
    counts: { ['0'.repeat(1000)]: 30, ['10'.repeat(500)]: 20 },
    figures: ['levels', 'molecules', 'frequencies', 'correction', 'pattern-map', 'sites'],
  },
  none_complete: {
    counts: { '000-': 60, '-000': 60, '111-': 40, '-111': 40 },
    figures: ['levels', 'supported', 'frequencies', 'pattern-map', 'sites'],
  },
  unlinked: { counts: { '00--': 50, '11--': 50, '--00': 50, '--11': 50 }, figures: ['sites'] },
  shallow: { counts: { '0000': 2, 1111: 1 }, figures: ['frequencies', 'pattern-map', 'sites'] },
  empty: { counts: { '0000': 0 }, figures: [] },
};

export const edgeCases = () =>
  fromCounts(
    Object.entries(EDGE_CASES).flatMap(([region, { counts }]) =>
      Object.entries(counts).map((row) => ['s', region, ...row]),
    ),
    { epsilon: 0.001, eta: 0.001 },
  );

/**
 * Tables too large to be worth estimating: each pattern's estimate is its observed frequency.
 * `countsOf(region)` gives a region's patterns, by falling count.
 */
export async function unestimatedTables({ samples = 1, regions, countsOf }) {
  const texts = Array.from({ length: samples * regions }, (_, at) => {
    const patterns = countsOf(at % regions);
    const total = patterns.reduce((sum, { count }) => sum + count, 0);
    const sites = Array.from(patterns[0].pattern, (_, site) => {
      return { position: 10 * site, inPattern: true, methylated: 1, unmethylated: 1, eta: 0.01 };
    });
    const rows = patterns.map(({ pattern, count }, rank) => {
      const [share, supported] = [count / total, rank === 0];
      const denoised = {
        denoised: Number(supported),
        denoisedLow: supported ? 0.9 : NaN,
        denoisedHigh: supported ? 1 : NaN,
      };
      return { pattern, count, observed: share, estimated: share, spurious: false, supported, ...denoised };
    });
    const names = { sample: `s${Math.floor(at / regions)}`, name: `r${at % regions}`, chrom: 'chr1' };
    const epsilon = { value: 0.01, low: NaN, high: NaN, source: 'given' };
    const unknown = { value: NaN, source: 'unknown' };
    const fit = {
      patterns: rows,
      siteMethylation: sites.map(() => 0.5),
      methylation: 0.5,
      supportedMass: rows[0].estimated,
      heterogeneity: {},
      heterogeneityLow: {},
      heterogeneityHigh: {},
      siteMethylationLow: [],
      siteMethylationHigh: [],
      levels: [],
      shares: {},
      resolution: 'patterns',
      loss: unknown,
      gain: unknown,
      chimeras: unknown,
    };
    return formatRegion(
      {
        ...names,
        start: 0,
        end: 10 * sites.length,
        status: 'ok',
        sites,
        patterns,
        epsilon,
        molecules: unknown,
        dropped: {},
      },
      fit,
    );
  });
  const out = newPrefix();
  await ResultSet.using(out, [], async (results) => {
    await writeRows(results, [batchOf(texts)], 'run', {});
    await results.finish({
      command: 'estimate',
      panel: '',
      options: { epsilon: 0.01, model: 'independent' },
      inputs: {},
      messages: [],
    });
  });
  return out;
}

/** `size` distinct patterns of 20 sites, the first seen `size` times and the last once. */
export const fallingCounts = (size) =>
  Array.from({ length: size }, (_, rank) => ({ pattern: rank.toString(2).padStart(20, '0'), count: size - rank }));
