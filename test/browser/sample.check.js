import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate, report, run } from '../../src/index.js';
import {
  EDGE_CASES,
  HOSTILE_NAMES,
  edgeCases,
  fallingCounts,
  fromCounts,
  fromReads,
  mixture,
  twoPatterns,
  unestimatedTables,
} from '../report/cases.js';
import { figureFiles } from '../report/read-page.js';
import { newPrefix, simulatedPanel } from '../support/panel.js';
import { read, times } from '../support/read-builder.js';
import { readTsv } from '../support/workspace.js';
import { column, figureNames, openFile, openPage, press, scrollsSideways, wordsOf } from './browser.js';

const panel = await simulatedPanel();
const prefix = newPrefix();
const { record } = await run({ ...panel.files, out: prefix, threads: 1 });

test('the page opens on conversion and reads, then the regions as the table has them', async () => {
  const page = await openPage(`${prefix}.report.html`);
  const [conversion, used, regions] = await page.locator('.tile .value').allTextContents();
  const { CHG, CHH } = record.conversion.retention_by_context;
  expect(parseFloat(conversion)).toBeCloseTo(100 * (1 - (CHG.retained + CHH.retained) / (CHG.called + CHH.called)), 1);
  expect(parseFloat(used)).toBeCloseTo((100 * record.reads.used) / record.reads.total, 0);
  expect(regions).toBe('3 of 3');
  const rows = readTsv(`${prefix}.regions.tsv`);
  expect(await column(page, '#regions', 1)).toEqual(rows.map(({ region }) => region));
  expect(await column(page, '#regions', 8)).toEqual(rows.map(({ fragments }) => String(fragments)));
  expect((await column(page, '#regions', 15)).map(parseFloat)).toEqual(
    rows.map((row) => expect.closeTo(100 * row.methylation, 0)),
  );
});

test('a figure saved from the page is the file that the command line saves', async () => {
  await report({ from: prefix, svg: true });
  const page = await openPage(`${prefix}.report.html`);
  await press(page, 'amplicon2');
  await press(page, 'Low frequencies');
  const saved = [];
  for (const button of await page.getByRole('button', { name: 'Save SVG' }).all()) {
    const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
    const name = download.suggestedFilename();
    // Engines may differ in the last digits of a logarithm.
    const [ours, theirs] = [await download.path(), `${prefix}.figures/${name}`].map((path) =>
      readFileSync(path, 'utf8').replace(/\d+\.\d{5,}/g, (number) => Number(Number(number).toFixed(4))),
    );
    expect(ours, name).toBe(theirs);
    saved.push(name);
  }
  expect(saved).toHaveLength(7);
  expect(saved).toContain('s.amplicon2.frequencies-log.svg');
});

test('a failed sample says so before anything else', async () => {
  const failed = await fromReads(
    's',
    times(300, () => read({ retained: true })),
  );
  const page = await openPage(`${failed}.report.html`);
  expect(await page.locator('.tile.doubtful .label').allTextContents()).toEqual([
    'Conversion',
    'Reads used',
    'Regions ok',
  ]);
  expect(await page.locator('#quality .warning').count()).toBeGreaterThan(0);
  expect(await page.locator('#region').textContent()).toContain('does not look bisulphite-converted');
  expect(await figureNames(page, '#region')).toEqual([]);
});

test.each([1280, 360])('every kind of region is drawn within a window %i pixels wide', async (width) => {
  const page = await openPage(`${await edgeCases()}.report.html`, width);
  for (const [region, { figures }] of Object.entries(EDGE_CASES)) {
    await press(page, region);
    expect(await figureNames(page, '#region'), region).toEqual(figures);
    expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined/);
    expect(await scrollsSideways(page)).toBe(false);
  }
});

test('figures follow the width of the window', async () => {
  const page = await openPage(`${await fromReads('s', mixture(10, 10))}.report.html`);
  await page.setViewportSize({ width: 500, height: 900 });
  const widest = () => page.locator('figure svg').evaluateAll((all) => Math.max(...all.map((svg) => svg.clientWidth)));
  await expect.poll(widest, { timeout: 120_000 }).toBeLessThan(500);
});

test('regions are sorted by number with missing values last, and filtered by name or status', async () => {
  const page = await openPage(`${await edgeCases()}.report.html`);
  await press(page, 'Fragments');
  expect(await column(page, '#regions', 8)).toEqual(['0', '3', '50', '100', '200', '200', '1,000']);
  for (let clicks = 0; clicks < 2; clicks++) {
    await page.locator('th', { hasText: 'Methylation' }).getByRole('button').click();
    expect((await column(page, '#regions', 15)).slice(-2)).toEqual(['–', '–']);
  }
  await page.getByRole('searchbox').fill('LOW_cov');
  expect(await column(page, '#regions', 1)).toEqual(['shallow']);
});

test('names stay text in the page, and in a saved figure, which is well-formed XML', async () => {
  const [sample] = HOSTILE_NAMES;
  const from = await fromCounts(HOSTILE_NAMES.flatMap((name) => twoPatterns(sample, name)));
  const page = await openPage(`${from}.report.html`);
  expect([await page.title(), await page.locator('main h1').textContent()]).toEqual([`${sample} · epiresolve`, sample]);
  for (const name of HOSTILE_NAMES) {
    await press(page, name);
    expect(await page.locator('#region h2').textContent()).toBe(name);
    expect(await wordsOf(page, 'sites')).toContain(name);
    expect(await page.locator('main b, main script').count()).toBe(0);
  }
  await report({ from, svg: true });
  for (const file of figureFiles(from).filter((name) => name.endsWith('.sites.svg'))) {
    const picture = await openFile(`${from}.figures/${file}`);
    expect(await picture.locator('parsererror, script').count()).toBe(0);
    expect(await picture.locator('text').nth(1).textContent()).toContain(sample);
  }
});

test('5,000 regions are paged, and the last has its own figures', async () => {
  const from = await unestimatedTables({
    regions: 5000,
    countsOf: (region) => fallingCounts(region === 4999 ? 2500 : 20),
  });
  await report({ from });
  const page = await openPage(`${from}.report.html`);
  await press(page, 'Next');
  expect(await page.locator('.pager').textContent()).toContain('101–200 of 5,000');
  await page.getByRole('searchbox').fill('r4999');
  await press(page, 'r4999');
  expect(await wordsOf(page, 'frequencies')).toContain(
    'Not drawn: 2,460 more, together 96.8% observed and 96.8% estimated.',
  );
  expect(await page.locator('#quality').textContent()).toContain('the rest are summed');
});

test('an evaluation shows the errors and the curves of each region', async () => {
  const out = newPrefix();
  const { errors } = await evaluate({ truth: panel.truth, from: prefix, out });
  const page = await openPage(`${out}.evaluation.html`);
  const wanted = errors
    .filter(({ statistic }) => statistic === 'estimated')
    .map((row) => expect.closeTo(row.total_variation, 2));
  expect((await column(page, '#regions', 3)).map(Number)).toEqual(wanted);
  await press(page, 'amplicon3');
  expect(await figureNames(page, '#region')).toEqual(['tpr', 'fpr']);
  expect(await wordsOf(page, 'tpr')).toMatch(/amplicon3.*True positive rate.*Threshold K/);
  expect(await page.locator('[data-figure=tpr] [aria-label=line] path').count()).toBe(3);
});
