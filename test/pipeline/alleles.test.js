import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { compareAlleles } from '../../src/compare/alleles.js';
import * as epiresolve from '../../src/index.js';
import { figureFiles, readFigure } from '../report/read-page.js';
import { tableOf } from '../support/count-tables.js';
import { rowsOf, runLibrary, scoreAlleles, trueFamilies } from '../support/libraries.js';
import { newPrefix } from '../support/panel.js';
import { times } from '../support/read-builder.js';
import { TABLES, describeWithSamtools, newFile, parseTsv, samtools } from '../support/workspace.js';

const { estimate, extract, merge, report, run, study } = epiresolve;
const SUFFIXES = [...TABLES, 'alleles.tsv', 'allele_patterns.tsv', 'allele_counts.tsv'];
const tablesOf = (prefix) => SUFFIXES.map((suffix) => readFileSync(`${prefix}.${suffix}`, 'utf8'));

test("with one site, the interval is Newcombe's and the test counts molecules", () => {
  // Newcombe (1998), table II, example (a): 56/70 less 48/80 is 0.2, from 0.0524 to 0.3339.
  const alleles = (copies) => [
    tableOf({ 1: 48 * copies, 0: 32 * copies }),
    tableOf({ 1: 56 * copies, 0: 14 * copies }),
  ];
  const compare = (copies) => compareAlleles(alleles(copies), { epsilon: 0, eta: [0], designEffect: copies });
  // The p-value is SciPy's 2 * t.sf(z, 148), at the pooled two-proportion z of 2.6503.
  const expected = { difference: 0.2, low: 0.0524, high: 0.3339, p: 0.00892 };
  for (const [name, value] of Object.entries(expected))
    expect([compare(1)[name], compare(50)[name]]).toEqual(times(2, () => expect.closeTo(value, 4)));
});

test('a site that few molecules of an allele call does not decide the comparison', () => {
  const compare = (alt) =>
    compareAlleles([tableOf({ 11: 100, '00': 100 }), tableOf(alt)], { epsilon: 0, eta: [0, 0], designEffect: 1 });
  expect(compare({ '1-': 98, 11: 2, '0-': 100 })).toMatchObject({ difference: 0, p: expect.closeTo(1, 6) });
  expect(compare({ '1-': 60, 11: 40, '0-': 100 }).difference).toBeCloseTo(0.25, 6);
});

describe.each([{}, { umi: 'name' }])('a library with imprinted regions, and %j,', (options) => {
  const out = newPrefix();
  const library = {
    lab: true,
    amplicons: 24,
    snps: 24,
    imprinted: 3,
    umi: 12,
    fragments: 800,
    templates: 500,
    epsilon: 0.005,
    eta: 0.0007,
  };
  const given = { variants: `${out}.vcf`, ...options };
  let result;
  beforeAll(
    async () => (result = await runLibrary(epiresolve, out, library, { ...given, fragments: true, threads: 1 })),
  );

  test('shows them, and their patterns', async () => {
    const { found, coverage } = scoreAlleles(out, 3);
    expect([found, coverage >= 0.85]).toEqual([1, true]);
    const commonest = (allele) => rowsOf(`${out}.allele_patterns.tsv`).find((row) => row.allele === allele);
    expect([commonest('A').pattern, commonest('T').pattern]).toEqual(['m0000000000', 'm1111111111']);

    const results = await epiresolve.readResults(out);
    expect((await results.alleles())[0].difference).toBe(Number(rowsOf(`${out}.alleles.tsv`)[0].difference));
    expect(await results.allelePatterns()).toHaveLength(rowsOf(`${out}.allele_patterns.tsv`).length);

    const page = newPrefix();
    await report({ from: out, out: page, region: ['amplicon1'], svg: true });
    const name = figureFiles(page)
      .find((file) => file.includes('alleles'))
      .replace('.svg', '');
    expect(readFigure(page, name).words).toMatch(/A: [\d.]+% methylated.*T: [\d.]+% methylated/);
  });

  test("has each fragment's allele and UMI in the fragment table", () => {
    const rows = parseTsv(gunzipSync(readFileSync(`${out}.fragments.tsv.gz`)).toString()).filter(
      (row) => row.region === 'amplicon1' && row.unconverted === 'FALSE',
    );
    const [{ ref_fragments, alt_fragments }] = rowsOf(`${out}.alleles.tsv`);
    expect(['A', 'T'].map((base) => rows.filter(({ allele }) => allele === base).length)).toEqual([
      ref_fragments,
      alt_fragments,
    ]);
    expect(rows[0].umi).toMatch(options.umi ? /^[ACGT]{12}$/ : /^NA$/);
  });

  test('is tested by its molecules under the independent model too', async () => {
    const independent = newPrefix();
    await estimate({ from: out, out: independent, model: 'independent', report: false, threads: 1 });
    const tests = (prefix) => rowsOf(`${prefix}.alleles.tsv`).map(({ p, difference_low }) => [p, difference_low]);
    expect(tests(independent)).toEqual(tests(out));
  });

  if (options.umi) {
    test('has as many molecules as families, and their true patterns', () => {
      const families = trueFamilies(result.files.bam, 800);
      result.regions.forEach(({ molecules }, index) =>
        expect(Math.abs(molecules / families[index].length - 1)).toBeLessThan(0.03),
      );
      expect([result.falseInRegion <= 0.15, result.found, result.coverage >= 0.9]).toEqual([true, 1, true]);
    });
  }

  test('gives the same tables in steps, shards and a study', async () => {
    const [counted, joined, cohort] = times(3, () => newPrefix());
    await extract({ ...result.files, ...given, out: counted, threads: 2 });
    const shards = times(2, () => newPrefix());
    for (const [at, shard] of shards.entries())
      await estimate({ from: counted, out: shard, shard: { index: at + 1, count: 2 }, threads: 1 });
    await merge({ from: shards, out: joined, report: false });
    expect(tablesOf(joined)).toEqual(tablesOf(out));

    const { bam, ...panel } = result.files;
    await study({
      ...panel,
      ...given,
      input: newFile('sheet.csv', `sample,bam\nout,${bam}\n`),
      out: cohort,
      report: false,
      threads: 1,
    });
    expect(tablesOf(cohort)).toEqual(tablesOf(out));
  });

  describeWithSamtools('in any order', () => {
    test.each(['ends', 'overlap'])('gives the same tables with --assign %s', async (assign) => {
      const [sorted, first, second] = [`${newPrefix()}.bam`, newPrefix(), newPrefix()];
      writeFileSync(sorted, samtools('sort', result.files.bam));
      samtools('index', sorted);
      const common = { ...result.files, ...given, assign, sample: 's', report: false };
      await run({ ...common, out: first, threads: 1 });
      await run({ ...common, bam: sorted, out: second, threads: 2 });
      expect(tablesOf(second)).toEqual(tablesOf(first));
    });
  });
});
