// Where a region differs: in its patterns, its classes of molecule, its sites, and along a trend.
import * as Plot from '@observablehq/plot';
import { against } from '../../../base/sheet.js';
import { counted } from '../../../base/text.js';
import { CLASSES } from '../../../estimate/classes.js';
import type { DifferenceRow, SiteDifferenceRow } from '../../../output/cohort-tables.js';
import { SHARE_UNITS, type ResultsIndex } from '../../content.js';
import type { CohortRegion } from '../content/results.js';
import { capitalised, formatPercent, formatPoints, present } from '../format.js';
import { describeTest, drawDotRows, isClear } from './dot-rows.js';
import { COLOURS, axis, ordinalAxis, percentAxis, plot, type Figure } from './figure.js';
import { designOf, groupColour, groupSwatch, isTrend, sidesOf } from './groups.js';
import { STATE_LEGEND, patternMarks } from './pattern-marks.js';

type Drawing = Pick<Figure, 'name' | 'draw'> & { notes: (string | false)[]; legend?: Figure['legend'] };

const DOTS = "Each coloured dot is a sample, and each black line a group's mean.";

function patternDrawing(index: ResultsIndex, region: CohortRegion, row: DifferenceRow): Drawing | undefined {
  const { patterns = [], shares = [] } = region.composition ?? {};
  // The comparison has more sites than the cohort's patterns, so these would not show what it found.
  if (patterns.length === 0 || patterns[0].replaceAll('.', '').length < row.sites) return undefined;
  const tests = region.patternDifferences.filter(({ group }) => group === row.group);
  const rows = patterns.map((pattern, kind) => ({
    name: `m${pattern}`,
    shares: shares.map((own) => (own?.[kind] ?? NaN) / SHARE_UNITS),
    test: tests.find((each) => each.pattern === pattern),
  }));
  const undrawn = tests.filter(({ pattern }) => /^[01.]+$/.test(pattern) && !patterns.includes(pattern)).length;
  return {
    name: 'differences',
    legend: STATE_LEGEND.map((item) => ({ ...item, label: `${item.label} CpG` })),
    notes: [
      DOTS,
      row.resolution === 'patterns' &&
        row.verdict !== undefined &&
        'Dots are from frequencies.tsv, which may be denoised. Differences are of the exact patterns, as measured.',
      undrawn > 0 && `Not drawn: ${counted(undrawn, 'rarer pattern')}.`,
      row.resolution === 'diffuse' && 'The region is diffuse, so these patterns hold only a part of its molecules.',
    ],
    draw(surface) {
      const sites = patterns[0].length;
      const length = Math.min(0.28 * surface.width, Math.max(60, 16 * sites));
      const marks = patternMarks(patterns, 'x', Math.min(5.5, (0.4 * length) / sites));
      return drawDotRows(surface, index, row, rows, {
        width: length + 20,
        x: ordinalAxis('CpG site', sites, length),
        marks,
      });
    },
  };
}

function classDrawing(index: ResultsIndex, region: CohortRegion, row: DifferenceRow): Drawing | undefined {
  const tests = region.classDifferences.filter(({ group }) => group === row.group);
  if (tests.length === 0) return undefined;
  const cells = new Map(region.cells.map((cell) => [cell.sample, cell]));
  const rows = CLASSES.map((name) => ({
    name,
    shares: index.samples.map((sample) => cells.get(sample.name)?.[`${name}_share`] ?? NaN),
    test: tests.find(({ pattern }) => pattern === name),
  }));
  const [low, high] = index.classes.map((limit) => formatPercent(limit));
  const marks = [Plot.text(CLASSES.map(capitalised), { y: (_, at: number) => at + 1, frameAnchor: 'right' })];
  return {
    name: 'differences-classes',
    notes: [`A molecule is unmethylated with up to ${low} of its sites methylated, and methylated from ${high}.`, DOTS],
    draw: (surface) => drawDotRows(surface, index, row, rows, { width: 110, marks }),
  };
}

function siteDrawing(index: ResultsIndex, region: CohortRegion, row: DifferenceRow): Drawing | undefined {
  const tests = region.siteDifferences.filter(
    ({ group, difference }) => group === row.group && !Number.isNaN(difference),
  );
  if (tests.length === 0) return undefined;
  const title = (test: SiteDifferenceRow): string => `CpG ${test.site}: ${describeTest(test)}`;
  return {
    name: 'differences-sites',
    notes: [
      isTrend(index) && `The levels are those of the plain line, at the lowest and highest ${row.group}.`,
      'A filled dot has q ≤ 0.05.',
    ],
    draw(surface) {
      const x = ordinalAxis('CpG site', tests[tests.length - 1].site, surface.width - 72);
      const r = Math.min(3.5, Math.max(1, surface.width / tests.length / 4));
      const levels = sidesOf(index, row).flatMap((side, at) => {
        const [y, colour] = [at === 0 ? 'baseline_mean' : 'group_mean', groupColour(index, side)];
        return [Plot.line(tests, { x: 'site', y, stroke: colour }), Plot.dot(tests, { x: 'site', y, fill: colour, r })];
      });
      const fill = { value: (test: SiteDifferenceRow) => (isClear(test) ? COLOURS.ink : COLOURS.paper), scale: null };
      const differences = [
        Plot.ruleY([0], { stroke: COLOURS.faint }),
        Plot.ruleX(tests, { x: 'site', y1: 'difference_low', y2: 'difference_high', stroke: COLOURS.ink }),
        Plot.dot(tests, { x: 'site', y: 'difference', stroke: COLOURS.ink, fill, r, title }),
      ];
      const scale = { nice: true, grid: true, ticks: 4 };
      return [
        [
          plot(surface, {
            height: 170,
            marginBottom: 8,
            x: { ...x, axis: null },
            y: { ...percentAxis('Methylated'), ...scale, zero: true },
            marks: levels,
          }),
        ],
        [
          plot(surface, {
            height: 180,
            x,
            y: { ...axis('Difference, points'), ...scale, tickFormat: formatPoints },
            marks: differences,
          }),
        ],
      ];
    },
  };
}

function trendDrawing(index: ResultsIndex, region: CohortRegion, row: DifferenceRow): Drawing | undefined {
  const levels = new Map(region.cells.map(({ sample, methylation }) => [sample, methylation]));
  const dots = index.samples.flatMap(({ name, group, value }) => {
    const y = levels.get(name) ?? NaN;
    return value === undefined || Number.isNaN(y) ? [] : { x: value, y, title: name, fill: groupColour(index, group) };
  });
  if (dots.length === 0 || Number.isNaN(row.methylation_difference)) return undefined;
  const values = index.samples.flatMap(({ value }) => value ?? []);
  const ends = [
    [Math.min(...values), row.methylation_baseline],
    [Math.max(...values), row.methylation_group],
  ];
  const marks = [
    Plot.line(ends, { stroke: COLOURS.ink }),
    Plot.dot(dots, { x: 'x', y: 'y', fill: 'fill', title: 'title', fillOpacity: 0.7 }),
  ];
  const test = {
    difference: row.methylation_difference,
    difference_low: row.methylation_low,
    difference_high: row.methylation_high,
    p: row.methylation_p,
    q: row.methylation_q,
    measured_q: row.methylation_measured_q,
  };
  return {
    name: 'differences-trend',
    notes: [`Each dot is a sample, and the line is not adjusted. Slope ${describeTest(test).replace('\n', ', ')}.`],
    draw: (surface) => [
      [
        plot(surface, {
          height: 280,
          x: { ...axis(row.group), nice: true },
          y: { ...percentAxis('Methylated'), nice: true, grid: true },
          marks,
        }),
      ],
    ],
  };
}

/** A few patterns say the most where they are all that there is, and the least elsewhere. */
export function differenceFigures(index: ResultsIndex, region: CohortRegion, row: DifferenceRow): Figure[] {
  const shares = [classDrawing, siteDrawing];
  const order = [
    trendDrawing,
    ...(row.resolution === 'patterns' ? [patternDrawing, ...shares] : [...shares, patternDrawing]),
  ];
  const sizes = isTrend(index)
    ? sidesOf(index, row).map((side) => index.samples.filter(({ group }) => group === side).length)
    : [row.baseline_samples, row.group_samples];
  const meaning = isTrend(index) ? `for one unit of ${row.group}` : `${row.group} less ${row.baseline}`;
  return present(order.map((drawing) => drawing(index, region, row))).map(({ notes, legend = [], ...drawing }) => ({
    ...drawing,
    title: [against(row), ...designOf(index)].join(', '),
    subject: index.comparison?.groups.length === 1 ? [row.region] : [row.region, row.group],
    groups: sidesOf(index, row).map((side, at) => groupSwatch(index, side, sizes[at])),
    legend,
    notes: present([
      ...notes,
      `Differences are ${meaning}, in percentage points, with 95% intervals.`,
      row.verdict === 'conversion_or_biology' && 'A difference in conversion could explain this region.',
      row.note !== undefined && `Note: ${row.note}.`,
    ]),
  }));
}
