import { beforeAll, describe, expect, test } from 'vitest';
import * as epiresolve from '../../src/index.js';
import { createRandom } from '../../src/simulate/random.js';
import { mixtureOf, simulateCohort } from '../support/cohorts.js';
import { newFolder } from '../support/workspace.js';
import {
  HOSTILE_NAMES,
  fallingCounts,
  fromCounts,
  imprintedStudy,
  twoPatterns,
  unestimatedTables,
  unevenCohort,
} from '../report/cases.js';
import { column, figureNames, openPage, press, scrollsSideways, settled, wordsOf } from './browser.js';

const cells = (page) => page.locator('#heat-map rect title').allTextContents();

test.each([1280, 360])('a cohort has a heat map, a composition and each sample, %i pixels wide', async (width) => {
  const page = await openPage(`${await unevenCohort()}.report.html`, width);
  expect(await column(page, '#samples', 1)).toEqual(['empty', 'lacking', 'shallow', 'whole']);
  expect(await page.locator('#regions td').allTextContents()).toEqual([
    'amp',
    '50%',
    '0%',
    '50%',
    '2',
    '22',
    '50%',
    '25%',
    '75%',
  ]);
  expect(await page.locator('#quality').textContent()).toContain('differ between samples');
  expect(await cells(page)).toContain('amp in whole: +25.0');
  await press(page, 'Corrected methylation', '#heat-map');
  expect(await cells(page)).toContain('amp in whole: 75%');
  await press(page, 'Fragments', '#heat-map');
  expect(await cells(page)).toContain('amp in shallow: 3 (low_coverage)');
  expect(await wordsOf(page, 'composition')).toContain('low_coverage');
  await page.getByRole('combobox').selectOption('shallow');
  await settled(page);
  expect(await figureNames(page, '#region')).toEqual(['frequencies', 'pattern-map', 'sites']);
  expect(await scrollsSideways(page)).toBe(false);
});

test.each([1280, 360])('a search for rare molecules leads with who is positive, %i pixels wide', async (width) => {
  const out = `${newFolder()}/mixes`;
  await epiresolve.simulate({ out, format: 'bam', amplicons: 2, fragments: 300, samples: 3, mixes: [0, 0.2] });
  await epiresolve.study({ input: `${out}.csv`, reference: `${out}.fa`, regions: `${out}.bed`, roles: 'role', out });
  const page = await openPage(`${out}.report.html`, width);
  expect(await page.locator('main > section').first().locator('.tile').first().textContent()).toContain(
    '1 of 2 samples',
  );
  expect(await figureNames(page, '#fractions')).toEqual(['fractions', 'standards']);
  expect((await column(page, '#fractions', 1)).slice(0, 2)).toEqual(['mix2', 'mix1']);
  expect(await scrollsSideways(page)).toBe(false);
});

test('the figures follow the filter of the samples, whose names stay text', async () => {
  const page = await openPage(
    `${await fromCounts(HOSTILE_NAMES.flatMap((name) => twoPatterns(name, name.length > 4 ? 'r' : '<i>')))}.report.html`,
  );
  expect((await column(page, '#samples', 1)).sort()).toEqual(HOSTILE_NAMES.toSorted());
  await press(page, 'Corrected methylation', '#heat-map');
  expect(await page.locator('main b, main i, main script').count()).toBe(0);
  await page.getByRole('searchbox', { name: 'Filter samples' }).fill('<b');
  await settled(page);
  expect(await cells(page)).toEqual([expect.stringMatching(/^<i> in <b>: 29\.\d%$/)]);
  await page.getByRole('searchbox', { name: 'Filter samples' }).fill('nothing');
  await settled(page);
  expect(await cells(page)).toEqual([]);
});

test('a cohort with no room for all its figures says which regions lack them', async () => {
  const from = await unestimatedTables({
    samples: 110,
    regions: 110,
    countsOf: (region) => fallingCounts(region === 109 ? 15 : 16),
  });
  const { notices } = await epiresolve.report({ from });
  expect(notices[0]).toMatch(/regions with the most fragments have figures/);
  const page = await openPage(`${from}.report.html`);
  expect(await page.locator('#quality').textContent()).toContain(notices[0]);
  expect(await page.locator('#heat-map rect title').count()).toBe(100 * 100);
  await press(page, 'Next', '#regions');
  await press(page, 'r109', '#regions');
  expect(await cells(page)).toContain('r109 in s99: 0.00');
  expect(await figureNames(page, '#composition')).toEqual(['composition']);
  expect(await page.locator('#composition').textContent()).toContain('--region');
});

test.each([1280, 360])(
  'a comparison leads with its answer, and the address holds the region, %i pixels wide',
  async (width) => {
    const [low, high] = [0.2, 0.6].map((share) => mixtureOf({ '00000': 1 - share, 11111: share }, 0.005));
    const regions = { 'same & <b>': { control: low, case: low }, changed: { control: low, case: high } };
    const groups = { case: { size: 10, fragments: 200 }, control: { size: 3, fragments: 200 } };
    const cohort = await simulateCohort(epiresolve, createRandom(1), newFolder(), regions, groups);
    await epiresolve.compare({ ...cohort, out: cohort.from });
    const page = await openPage(`${cohort.from}.report.html`, width);
    expect(await page.locator('h2').first().textContent()).toBe('Differences');
    expect(await page.locator('.tile .value').first().textContent()).toBe('1 of 2 regions');
    expect(await column(page, '#regions', 1)).toEqual(['changed', 'same & <b>']);
    expect((await column(page, '#samples', 1)).join(' ')).toMatch(
      /^control1 control2 control3 case1 case2 .* case9 case10$/,
    );
    expect(await figureNames(page, '#samples')).toEqual(['coordinates', 'quality']);
    expect(await page.locator('#by-group [data-figure=differences] circle title').count()).toBe(2 * 13);
    expect(await page.locator('#by-group [data-figure=differences-classes] circle title').count()).toBe(3 * 13);
    expect(await scrollsSideways(page)).toBe(false);

    await press(page, 'same & <b>', '#regions');
    await page.reload();
    await settled(page);
    expect(await page.locator('#by-group h2').textContent()).toBe('same & <b>');
  },
);

describe.each([1280, 360])('a study of twelve samples, %i pixels wide,', (width) => {
  let path;
  beforeAll(async () => (path = `${await imprintedStudy()}.report.html`), 120_000);
  const topOf = async (page, selector) => (await page.locator(selector).first().boundingBox()).y;
  const comesIntoView = (page, selector) =>
    expect.poll(async () => Math.abs((await topOf(page, selector)) - 300), { timeout: 10_000 }).toBeLessThan(301);

  test('says at its top where the alleles differ, and leads to their figure', async () => {
    const page = await openPage(path, width);
    expect(await topOf(page, '#alleles button')).toBeLessThan(600);
    expect(await page.locator('#regions details').first().textContent()).toContain('The baseline is control');
    await page.locator('#regions tbody button', { hasText: 'amplicon3' }).click();
    const link = page.locator('#alleles button').first();
    const [, region] = /^(\w+) in \d+ of 12 samples$/.exec(await link.textContent());
    await link.click();
    await settled(page);
    await comesIntoView(page, '[data-figure^=alleles]');
    expect(await page.locator('[data-figure^=alleles]').textContent()).toContain(region);
    expect(await scrollsSideways(page)).toBe(false);
  });

  test('shows all its samples, and leads from a row, or a comparison, to their figures', async () => {
    const page = await openPage(path, width);
    expect(await page.locator('#samples .scroller').evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
    const names = await column(page, '#samples', 1);
    for (const other of names.slice(1, 3)) {
      await press(page, names[11], '#samples');
      await comesIntoView(page, '#sample');
      expect(await page.getByRole('combobox').inputValue()).toBe(names[11]);
      expect(await wordsOf(page, 'sites')).toContain(names[11]);
      await page.getByRole('combobox').selectOption(other);
      expect(await page.locator('#samples [aria-current] button').textContent()).toBe(other);
    }
    await press(page, 'See it sample by sample', '#by-group');
    await comesIntoView(page, '#composition');
  });
});
