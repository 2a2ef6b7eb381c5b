import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TableReader } from '../../src/output/read-table.js';
import { PATTERNS } from '../../src/output/tables.js';
import { report } from '../../src/index.js';
import { planPage, withinBudget } from '../../src/report/budget.js';
import { Packer } from '../../src/report/packer.js';
import { Selector } from '../../src/report/page-filter.js';
import { surveyRegions } from '../../src/report/survey.js';
import { trimPatterns } from '../../src/report/trim-patterns.js';
import { fallingCounts, unestimatedTables } from './cases.js';
import { contentOf } from './read-page.js';

test('of 100,000 patterns the commonest are kept, the rest are summed, and the page says so', async () => {
  const from = await unestimatedTables({ regions: 1, countsOf: () => fallingCounts(100_000) });
  const { notices } = await report({ from });
  const { index, patterns } = contentOf(`${from}.report.html`);
  expect(
    String(patterns)
      .split('\n')
      .slice(0, -1)
      .map((line) => Number(line.split('\t')[3])),
  ).toEqual(Array.from({ length: 2000 }, (_, rank) => 100_000 - rank));
  const { tail } = index.details[0];
  expect(tail.patterns).toBe(98_000);
  expect(tail.observed).toBeCloseTo((98_000 * 98_001) / (100_000 * 100_001), 6);
  expect(notices).toEqual([expect.stringContaining('2,000 commonest patterns')]);
  expect(statSync(`${from}.report.html`).size).toBeLessThan(1e6);
});

test('a common pattern that only partial fragments show is kept, though it comes last in the table', () => {
  const lines = ['m00\t5\t0.625\t0.3', 'm01\t2\t0.25\t0.1', 'm10\t1\t0.125\t0', 'm11\t0\t0\t0.6'];
  const bytes = Buffer.from(
    lines.map((line) => `s\tr\t${line}\tFALSE\tFALSE${'\tNA'.repeat(PATTERNS.names.length - 8)}\n`).join(''),
  );
  const { text, tail } = trimPatterns(new TableReader('a', PATTERNS), { bytes, line: 2, size: 4 }, 2);
  expect(text.match(/m\d+/g)).toEqual(['m00', 'm11']);
  expect(tail).toEqual({
    patterns: 2,
    observed: 0.375,
    estimated: 0.1,
    denoised: 0,
    largest: 0.25,
    molecules: ['10', '01', '01', ...Array(5).fill('00')],
  });
});

test('the deepest regions are listed, and all are counted', async () => {
  const depthOf = (region) => 1 + ((region * 37) % 100);
  const from = await unestimatedTables({
    samples: 2,
    regions: 100,
    countsOf: (region) => [{ pattern: '0', count: depthOf(region) }],
  });
  const survey = await surveyRegions(from, new Selector({}), 3);
  expect(survey.candidates.map(({ name }) => depthOf(Number(name.slice(1))))).toEqual([100, 99, 98]);
  expect(Object.fromEntries(survey.statuses)).toEqual({ s0: { ok: 100 }, s1: { ok: 100 } });
});

test('a large cohort keeps its whole heat map, and gives figures to the deepest regions', () => {
  const candidates = Array.from({ length: 500 }, (_, at) => ({ name: `r${at}`, fragments: 500 - at, sites: 12 }));
  const statuses = new Map(Array.from({ length: 500 }, (_, at) => [`s${at}`, {}]));
  const { listed, detailed, patterns } = planPage({ candidates, statuses, keyLength: 12 }, 1e9, 1);
  expect(listed.size).toBe(500);
  expect(detailed.has('r0') && !detailed.has('r499')).toBe(true);
  expect(patterns).toBeGreaterThanOrEqual(12);
});

test('content that does not compress is gathered again until it fits', async () => {
  const { content } = await withinBudget(async (scale) => {
    const packer = new Packer();
    packer.add(randomBytes(Math.round(scale * 9e6)));
    return { content: { kind: 'results', patterns: await packer.finish() } };
  });
  expect(content.patterns.join('').length).toBeLessThan(9.5e6);
  expect(content.patterns.join('').length).toBeGreaterThan(5e6);
});
