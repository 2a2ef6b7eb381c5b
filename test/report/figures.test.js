import { copyFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { estimate, report } from '../../src/index.js';
import { spreadApart } from '../../src/report/browser/figures/site-axis.js';
import { formatPercent } from '../../src/report/browser/format.js';
import { newPrefix } from '../support/panel.js';
import { read, times } from '../support/read-builder.js';
import { readTsv } from '../support/workspace.js';
import {
  EDGE_CASES,
  HOSTILE_NAMES,
  edgeCases,
  fromCounts,
  fromReads,
  imprintedStudy,
  mixture,
  twoPatterns,
  unevenCohort,
} from './cases.js';
import { contentOf, figureFiles, readFigure } from './read-page.js';

async function drawn(results) {
  const from = await results;
  await report({ from, svg: true });
  return from;
}

describe('a paired study with an imprinted region', async () => {
  const prefix = await imprintedStudy();
  await report({ from: prefix, svg: ['differences', 'heat-map', 'composition'] });

  test('counts the samples whose alleles differ, among those that the page is limited to', async () => {
    const rows = readTsv(`${prefix}.alleles.tsv`).filter(({ q }) => q <= 0.05);
    const { region, sample } = rows.toSorted((a, b) => a.q - b.q)[0];
    const { alleles } = contentOf(`${prefix}.report.html`).index;
    expect(alleles).toMatchObject({ tested: 2, found: new Set(rows.map((row) => row.region)).size });
    const clear = rows.filter((row) => row.region === region).map((row) => row.sample);
    expect(clear.length).toBeLessThan(12);
    expect(alleles.regions[0]).toEqual({ region, compared: 12, differing: clear.length, clearest: sample });

    const out = newPrefix();
    await report({
      from: prefix,
      out,
      region: [region],
      sample: clear.slice(-2),
    });
    expect(contentOf(`${out}.report.html`).index.alleles).toMatchObject({
      tested: 1,
      regions: [{ region, compared: 2, differing: 2 }],
    });
  });

  test('names its pairing, and has the groups and their sizes on a line of their own', () => {
    const { svg, words } = readFigure(prefix, 'amplicon1.differences');
    expect(words).toContain('case against control, paired by patient');
    const lineOf = (label) =>
      Array.from(svg.querySelectorAll('text'))
        .find(({ textContent }) => textContent === label)
        .getAttribute('y');
    expect(lineOf('control (n = 6)')).toBe(lineOf('case (n = 6)'));
    expect(lineOf('control (n = 6)')).not.toBe(lineOf('Methylated CpG'));
  });

  test('marks the groups, and says which heat maps keep the loss', () => {
    for (const name of ['heat-map-entropy', 'amplicon1.composition']) {
      const { svg, words } = readFigure(prefix, name);
      expect(words).toContain('control (n = 6) case (n = 6)');
      expect(svg.querySelectorAll('line[stroke="#d55e00"]')).toHaveLength(6);
    }
    const warns = (measure) => readFigure(prefix, `heat-map-${measure}`).words.includes('differences.tsv');
    expect(['difference', 'methylation', 'entropy', 'fragments'].map(warns)).toEqual([true, true, true, false]);
  });
});

describe('the figures of a region', async () => {
  const prefix = await drawn(fromCounts(twoPatterns('s', 'r')));
  const rows = readTsv(`${prefix}.patterns.tsv`);
  const titled = (marks, { pattern }) => marks.filter(({ title }) => title?.startsWith(`${pattern}:`));

  test('bars are as high as the table says, and a spurious pattern has a cross in place of its second bar', () => {
    const figure = readFigure(prefix, 's.r.frequencies');
    const unit = titled(figure.marks('rect'), rows[0])[0].height / rows[0].observed;
    expect(rows.map(({ spurious }) => spurious)).toEqual(['FALSE', 'FALSE', 'TRUE']);
    for (const row of rows) {
      const wanted = [row.observed, row.estimated].filter((frequency) => frequency > 0);
      expect(titled(figure.marks('rect'), row).map(({ height }) => height / unit)).toEqual(
        wanted.map((value) => expect.closeTo(value, 3)),
      );
      expect(titled(figure.marks('path'), row).length).toBe(row.spurious === 'TRUE' ? 1 : 0);
    }
  });

  test('the view of low frequencies is logarithmic, and has a place for 0', () => {
    const figure = readFigure(prefix, 's.r.frequencies-log');
    const [first, second, third] = rows.map((row) => titled(figure.marks('circle'), row)[0].cy);
    expect((third - first) / (second - first)).toBeCloseTo(Math.log(700 / 2) / Math.log(700 / 298), 1);
    expect(figure.words).toContain('0 0.1% 1% 10% 100%');
  });

  test('each band of the pattern map is as high as its frequency, before and after correction', () => {
    const marks = readFigure(prefix, 's.r.pattern-map').marks('rect');
    const [low, high] = rows.map((row) => titled(marks, row).map(({ height }) => height));
    const wanted = ['observed', 'estimated', 'denoised'].map((name) =>
      expect.closeTo(rows[1][name] / rows[0][name], 3),
    );
    expect(high.map((height, panel) => height / low[panel])).toEqual(wanted);
  });

  test('lollipops show the supported patterns alone, with their intervals', () => {
    const figure = readFigure(prefix, 's.r.supported');
    expect(
      figure
        .marks('circle')
        .map(({ fill }) => (fill === '#ffffff' ? 0 : 1))
        .join(''),
    ).toBe('00001111');
    const [value, low, high] = ['denoised', 'denoised_low', 'denoised_high'].map((name) =>
      (100 * rows[1][name]).toFixed(1),
    );
    expect(figure.words).toContain(`${Number(value)}% (${Number(low)}%–${Number(high)}%)`);
  });
});

test('a supported pattern shows its count beside what errors would give', async () => {
  const counts = [
    ['s', 'r', '0000', 9000],
    ['s', 'r', '0100', 1000],
  ];
  const prefix = await drawn(fromCounts(counts, { model: 'independent', epsilon: 0.01, eta: 0 }));
  const { expected } = readTsv(`${prefix}.patterns.tsv`)[1];
  expect(expected).toBeGreaterThan(80);
  expect(readFigure(prefix, 's.r.supported').words).toContain(`9,000 1,000 <0.1 ${Number(expected.toFixed(1))}`);
});

test('a diffuse region shows its estimates, and nothing denoised', async () => {
  const counts = Array.from({ length: 128 }, (_, at) => ['s', 'r', at.toString(2).padStart(7, '0'), at ? 1 : 100]);
  const prefix = await drawn(fromCounts(counts));
  expect(readTsv(`${prefix}.regions.tsv`)[0].resolution).toBe('diffuse');
  expect(figureFiles(prefix)).toContain('s.r.molecules.svg');
  expect(figureFiles(prefix)).not.toContain('s.r.supported.svg');
  for (const name of ['frequencies', 'pattern-map']) {
    const { words } = readFigure(prefix, `s.r.${name}`);
    expect(words).toMatch(/Estimated.*is diffuse/);
    expect(words).not.toMatch(/Denoised|intervals|too short/);
  }
});

test('lollipops and sites lie at their genomic spacing, and a site that is not in the pattern is only raw', async () => {
  const prefix = await drawn(fromReads('s', mixture(10, 30, { qualityAt: { 130: 0 } }).concat(mixture(1, 0))));
  const [first, second, third] = readFigure(prefix, 's.amp.supported')
    .marks('circle')
    .map(({ cx }) => cx);
  expect((second - first) / (third - second)).toBeCloseTo((150 - 110) / (170 - 150), 2);
  const sites = readFigure(prefix, 's.amp.sites');
  expect(sites.marks('circle').map(({ title }) => title.slice(0, 5))).toEqual(
    [1, 2, 3, 4, 1, 3, 4].map((site) => `CpG ${site}`),
  );
  expect(sites.words).toContain('Position on chr1');
});

test('every kind of region gets the figures that it has data for, with no missing number in them', async () => {
  const prefix = await drawn(edgeCases());
  const wanted = Object.entries(EDGE_CASES).flatMap(([region, { figures }]) =>
    figures
      .flatMap((name) => (name === 'frequencies' ? [name, 'frequencies-log'] : name))
      .map((name) => `s.${region}.${name}.svg`),
  );
  expect(figureFiles(prefix)).toEqual(wanted.sort());
  for (const file of wanted)
    expect(readFileSync(`${prefix}.figures/${file}`, 'utf8'), file).not.toMatch(/NaN|undefined|Infinity|–%/);
  expect(readFigure(prefix, 's.shallow.frequencies').words).toMatch(/too few fragments/);
  expect(readFigure(prefix, 's.shallow.frequencies').words).not.toMatch(/Estimated/);
  expect(readFigure(prefix, 's.none_complete.frequencies').words).not.toMatch(/Observed/);
});

test('DNA that is not converted gets no figure of methylation', async () => {
  const prefix = await drawn(
    fromReads(
      's',
      times(300, () => read({ retained: true })),
    ),
  );
  expect(readTsv(`${prefix}.regions.tsv`)[0].status).toBe('not_converted');
  expect(figureFiles(prefix)).toEqual(['s.reads.svg']);
});

test('a cohort is compared on the sites that all samples have, and a sample with no estimate says why', async () => {
  const prefix = await drawn(unevenCohort());
  const composition = readFigure(prefix, 'amp.composition');
  const bars = composition.marks('rect').filter(({ title }) => title);
  expect(bars.map(({ title }) => title).sort()).toEqual([
    'lacking: m.000 75.0%',
    'lacking: m.111 25.0%',
    'whole: m.000 25.0%',
    'whole: m.111 75.0%',
  ]);
  expect(new Set(bars.map(({ title, fill }) => `${title.split(' ')[1]} ${fill}`)).size).toBe(2);
  expect(composition.words).toMatch(/no_reads low_coverage.*summed over 1 site/);
  expect(
    readFigure(prefix, 'heat-map-methylation')
      .marks('rect')
      .flatMap(({ title }) => title ?? []),
  ).toEqual([
    'amp in shallow: – (low_coverage)',
    'amp in empty: – (no_reads)',
    'amp in whole: 75%',
    'amp in lacking: 25%',
  ]);
  expect(readFigure(prefix, 'lacking.amp.supported').marks('circle')).toHaveLength(2 * 3);
});

test('a composition draws the commonest patterns of the cohort, and sums all others', async () => {
  const patternOf = (kind) => `${'0'.repeat(3 * kind)}111`.padEnd(30, '0');
  const rows = (sample, counts) => counts.map((count, kind) => [sample, 'r', patternOf(kind), count]);
  const counts = [
    ...rows('a', [300, 200, 100, 100, 100, 80, 60, 0, 0, 60]),
    ...rows('b', [0, 0, 0, 0, 0, 0, 0, 960, 40, 0]),
  ];
  const prefix = await fromCounts(counts, { epsilon: 0, eta: 0 });
  const [[region, { patterns, shares }]] = JSON.parse(contentOf(`${prefix}.report.html`).compositions);
  expect(region).toBe('r');
  expect(patterns.slice(0, 3)).toEqual([7, 0, 1].map(patternOf));
  expect(shares).toEqual([
    [0, 300, 200, 100, 100, 100, 80, 60, 60],
    [960, 0, 0, 0, 0, 0, 0, 0, 40],
  ]);
});

test('names stay text in a figure, and no two share a file or lead out of the folder', async () => {
  const pairs = [...HOSTILE_NAMES.map((name) => ['s', name]), ['a.b.c', 'd'], ['a.b', 'c.d'], ['a', 'b.c.d']];
  const from = await fromCounts(pairs.map((pair) => [...pair, '01', 3]));
  const out = newPrefix();
  await report({ from, out, svg: true });
  expect(readdirSync(dirname(out)).sort()).toEqual(['out.figures', 'out.report.html']);
  const files = figureFiles(out).filter((file) => file.endsWith('.sites.svg'));
  const figures = files.map((file) => readFigure(out, file.slice(0, -4)));
  expect(figures.map(({ svg }) => svg.querySelectorAll('text')[1].textContent).sort()).toEqual(
    pairs.map((pair) => pair.join(' · ')).sort(),
  );
  expect(figures.filter(({ svg }) => svg.querySelector('script, b'))).toEqual([]);
  expect(files.filter((file) => !/^\w[\w.+-]*$/.test(file))).toEqual([]);
});

test('crowded sites move apart as little as they can, within the bounds', () => {
  expect(spreadApart([0, 49, 51, 100], 10, 0, 100)).toEqual([0, 45, 55, 100]);
  expect(spreadApart([0, 1, 99, 100], 10, 0, 100)).toEqual([0, 10, 90, 100]);
});

test('a share below 1 is never written as 100%, nor one above 0 as 0%', () => {
  expect([1, 0.99996, 0.123456, 1.5e-7, 0].map((share) => formatPercent(share))).toEqual([
    '100%',
    '99.996%',
    '12.3%',
    '0.000015%',
    '0%',
  ]);
});

test("saving figures again, or the results, takes no file of the user's", async () => {
  const from = await fromCounts([['s', 'r', '01', 30]]);
  await report({ from, svg: ['sites', 'frequencies'] });
  const at = (name) => `${from}.figures/${name}`;
  const [frequencies, sites] = figureFiles(from);
  copyFileSync(at(sites), at('figure1.svg'));
  writeFileSync(at(sites), '<?xml version="1.0"?><svg>edited</svg>');
  await report({ from, svg: ['sites'] });
  const [edited] = figureFiles(from);
  expect(figureFiles(from)).toEqual([expect.stringMatching(/^edited-/), 'figure1.svg', sites]);
  expect(figureFiles(from)).not.toContain(frequencies);
  expect(readFileSync(at(edited), 'utf8')).toContain('edited');

  await estimate({ from, out: from });
  expect(figureFiles(from)).toEqual([edited, 'figure1.svg']);
});
