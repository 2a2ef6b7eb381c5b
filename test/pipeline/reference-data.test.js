import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { estimate, extractCounts, run } from '../../src/index.js';
import { naiveCounts } from '../support/naive-caller.js';
import { newPrefix } from '../support/panel.js';
import { countsOf } from '../support/read-builder.js';
import { describeWithSharedData, sharedData } from '../support/shared-data.js';
import { describeWithSamtools, parseTsv, readTsv, samtools } from '../support/workspace.js';

const filesIn = (folder, bam, reference, regions) => ({
  bam: sharedData(folder, bam),
  reference: sharedData(folder, reference),
  regions: sharedData(folder, regions),
  threads: 1,
});

/** The aligner's own CpG calls by read name and position of the C, or undefined where mates differ. */
function alignerCalls(bam) {
  const calls = new Map();
  for (const line of samtools('view', '-F', '2820', '-q', '10', bam).toString().trim().split('\n')) {
    const [name, , , start, , cigar] = line.split('\t');
    const letters = /XM:Z:(\S+)/.exec(line)[1];
    let [position, offset] = [start - 1 - Number(line.includes('XG:Z:GA')), 0];
    for (const operation of cigar.replace(/(\d+)(\D)/g, (_, count, kind) => kind.repeat(count))) {
      if (operation === 'M' && 'zZ'.includes(letters[offset])) {
        const [key, call] = [`${name} ${position}`, letters[offset] === 'Z' ? '1' : '0'];
        calls.set(key, calls.has(key) && calls.get(key) !== call ? undefined : call);
      }
      if ('MDN'.includes(operation)) position++;
      if ('MIS'.includes(operation)) offset++;
    }
  }
  return calls;
}

describeWithSharedData('real BRCA1 amplicons', () => {
  const files = () => filesIn('brca1', 'amplicon010meth.bam', 'chr17.fa.gz', 'amplicon.bed');

  test('give the figures of their description', async () => {
    const out = newPrefix();
    const { regions, record } = await run({ ...files(), out });
    const described = [
      ['CpG00-13', 14, 156, 146, 0.086, 13],
      ['CpG14-31', 18, 61, 23, 0.096, 7],
      ['CpG17-34', 18, 93, 85, 0.055, 5],
      ['CpG33-49', 18, 84, 48, 0.11, 9],
    ];
    const counts = readTsv(`${out}.counts.tsv`);
    const isMostlyMethylated = ({ pattern }) => pattern.split('1').length > pattern.split('0').length;
    described.forEach(([region, sites, fragments, complete, methylation, methylated], index) => {
      expect(regions[index]).toMatchObject({ region, sites, fragments, bottom_fragments: fragments, status: 'ok' });
      expect(regions[index].complete_fragments).toBe(complete);
      // The description has no call where mates conflict. In CpG14-31 the far better base adds five methylated ones.
      const gained = region === 'CpG14-31' ? 0.0045 : 0;
      expect(Math.abs(regions[index].methylation_observed - methylation - gained)).toBeLessThan(0.001);
      const rows = counts.filter((row) => row.region === region && isMostlyMethylated(row));
      expect(rows.reduce((sum, { count }) => sum + count, 0)).toBe(methylated);
    });
    expect(record.warnings).toEqual([]);
  });

  test('lose no site to the miscalls beside their runs of A, though overlapping amplicons add depth', async () => {
    const { regions } = await extractCounts({ ...files(), assign: 'overlap' });
    expect(regions.flatMap(({ sites }) => sites).filter(({ reason }) => reason === 'variant')).toEqual([]);
  });

  test.each([
    ['CpG00-13', 0.0014],
    ['CpG14-31', 0.0002],
    ['CpG17-34', 0.0019],
    ['CpG33-49', 0.0028],
  ])('%s retains %f of its non-CpG cytosines', async (region, retention) => {
    const out = newPrefix();
    await run({ ...files(), out, fragments: true });
    const rows = parseTsv(gunzipSync(readFileSync(`${out}.fragments.tsv.gz`)).toString()).filter(
      (row) => row.region === region,
    );
    const sum = (column) => rows.reduce((total, row) => total + row[column], 0);
    expect(sum('non_cpg_retained') / (sum('non_cpg_retained') + sum('non_cpg_converted'))).toBeCloseTo(retention, 3);
  });

  describeWithSamtools('and a per-base caller', () => {
    test('agree on every pattern', async () => {
      const [from, to] = [43_124_000, 43_127_000];
      const reference = samtools('faidx', files().reference, `chr17:${from + 1}-${to}`)
        .toString()
        .replace(/>.*|\n/g, '');
      const reads = samtools('view', '-F', '4', files().bam)
        .toString()
        .trim()
        .split('\n')
        .map((line) => line.split('\t'))
        .filter(([, , chrom, start]) => chrom === 'chr17' && start > from && start < to - 300)
        .map(([name, flag, , start, mappingQuality, cigar, , , , bases, scores, ...tags]) => {
          const qualities = [...Buffer.from(scores)].map((score) => score - 33);
          return { name, flag, start: start - 1 - from, mappingQuality, cigar, bases, qualities, tags };
        });
      const { regions } = await extractCounts({ ...files(), primerLength: 0 });
      const spans = regions.map(({ start, end }) => ({ start: start - from, end: end - from }));
      expect(regions.map(countsOf)).toEqual(naiveCounts(reads, reference, spans, {}).map(({ counts }) => counts));
    });
  });

  describeWithSamtools("and DRAGEN's XM tags", () => {
    test('agree wherever both make a call', async () => {
      const out = newPrefix();
      await run({ ...files(), out, fragments: true });
      const theirs = alignerCalls(files().bam);
      const sites = readTsv(`${out}.sites.tsv`);
      const pairs = parseTsv(gunzipSync(readFileSync(`${out}.fragments.tsv.gz`)).toString()).flatMap(
        ({ name, region, pattern }) =>
          sites
            .filter((site) => site.region === region)
            .map(({ start }, index) => [pattern[index + 1], theirs.get(`${name} ${start}`)]),
      );
      const both = pairs.filter(([ours, other]) => ours !== '-' && other !== undefined);
      expect(both.length).toBeGreaterThan(6000);
      expect(both.filter(([ours, other]) => ours !== other)).toEqual([]);
    });
  });
});

describeWithSharedData('real Bismark output', () => {
  test('gives its fragments, and its truth within sampling error', async () => {
    const out = newPrefix();
    const { regions } = await run({ ...filesIn('bismark', 'bismark_pe.bam', 'ref.fa', 'amplicons.bed'), out });
    expect(regions.map(({ fragments }) => fragments)).toEqual([600, 596, 600, 598]);
    const rows = readTsv(`${out}.patterns.tsv`);
    const truth = readFileSync(sharedData('bismark/truth.tsv'), 'utf8').replace(/\t([01]+)\t/g, '\tm$1\t');
    for (const { region, pattern, frequency } of parseTsv(truth)) {
      const row = rows.find((candidate) => candidate.region === region && candidate.pattern === pattern);
      expect(Math.abs(row.denoised - frequency)).toBeLessThan(3.5 * Math.sqrt((frequency * (1 - frequency)) / 600));
    }
    expect(rows.filter(({ supported }) => supported === 'TRUE')).toHaveLength(24);
  });
});

describeWithSharedData('one library through several aligners', () => {
  const extractFrom = (bam) =>
    extractCounts({
      ...filesIn('aligners', bam, 'reference.fasta.gz', 'contigs.bed'),
      assign: 'overlap',
      minSiteCoverage: 0,
      maxRetention: 1,
    });
  const callsOf = ({ regions }) =>
    regions.flatMap(({ sites }) => sites.map(({ methylated, unmethylated }) => [methylated, unmethylated]));

  test("DRAGEN's pairs give 364 CpG calls, and 6 where one mate's base is far better", async () => {
    expect(
      callsOf(await extractFrom('dragen-pe-unsort-xg-xm.bam'))
        .flat()
        .reduce((sum, count) => sum + count),
    ).toBe(364 + 6);
  });

  test("bwa-meth's contradicted tags are set aside, so ε stays low", async () => {
    const { conversion, warnings } = await extractFrom('bwameth-pe-unsort-yd.bam');
    expect(conversion.epsilon).toBeLessThan(0.03);
    expect(warnings).toContainEqual(expect.stringMatching(/contradict their strand tag/));
  });

  test.each(['bsmap-se-unsort-zs.bam', 'bwameth-se-unsort.bam'])('%s gives calls and a low ε', async (bam) => {
    const { reads, conversion } = await extractFrom(bam);
    expect(reads.used).toBeGreaterThan(50);
    expect(conversion.epsilon).toBeLessThan(0.03);
  });

  test('the empty file gives no_reads on its own genome, and names the cause on another', async () => {
    const { regions } = await extractCounts({
      ...filesIn('brca1', '../aligners/empty.bam', 'chr17.fa.gz', 'amplicon.bed'),
    });
    expect(regions.map(({ status }) => status)).toEqual(Array(4).fill('no_reads'));
    await expect(extractFrom('empty.bam')).rejects.toThrow(/"ChrA" is not in .*empty.bam/);
  });
});

describeWithSharedData('deep real amplicons', () => {
  const extractFrom = (bam, name = bam) => extractCounts(filesIn('real', `${bam}.bam`, `${name}.fa`, `${name}.bed`));

  test("abismal's alignments give the methylation of Bismark's", async () => {
    const { sites } = (await extractFrom('teto_abismal', 'teto')).regions[0];
    const levels = sites.map(({ methylated, unmethylated }) => methylated / (methylated + unmethylated));
    expect(levels.reduce((sum, level) => sum + level) / levels.length).toBeCloseTo(0.19, 2);
  });

  test('the site that 45% of the BSPAT reads lack is in no pattern', async () => {
    const { sites, patterns } = (await extractFrom('bspat')).regions[0];
    expect(sites.map(({ reason }) => reason)).toEqual([undefined, undefined, 'variant']);
    expect(patterns[0].pattern).toHaveLength(2);
  });

  test.each(['ctcf_decoy', 'teto_decoy'])(
    '%s loses no read for its mapping quality, and gives no warning',
    async (name) => {
      const { reads, warnings } = await extractFrom(name);
      expect([reads.dropped.low_mapq, warnings]).toEqual([0, []]);
    },
  );
});

describeWithSharedData('the published honeybee table', () => {
  test('gives the optimum and its zeros in patterns.tsv', async () => {
    const out = newPrefix();
    await estimate({ counts: sharedData('published/honeybee8.counts.tsv'), epsilon: 0.01, eta: 0.02, out, threads: 1 });
    const rows = new Map(readTsv(`${out}.patterns.tsv`).map((row) => [row.pattern, row]));
    for (const { pattern, optimum } of readTsv(sharedData('published/honeybee8.expected.tsv'))) {
      expect(rows.get(pattern).estimated).toBeCloseTo(optimum, 5);
      expect(rows.get(pattern).spurious).toBe(optimum === 0 ? 'TRUE' : 'FALSE');
    }
    expect(readTsv(`${out}.regions.tsv`)).toMatchObject([
      { sample: 'honeybee8', log_likelihood: -2569.1998, converged: 'TRUE' },
    ]);
  });
});
