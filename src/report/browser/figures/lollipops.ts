import * as Plot from '@observablehq/plot';
import { resolutionOf } from '../../../output/resolution.js';
import type { PatternRow, SiteRow } from '../../../output/tables.js';
import type { RegionResult } from '../content/results.js';
import { formatCount, formatPercent, present, shortened } from '../format.js';
import { COLOURS, ordinalAxis, percentAxis, plot } from './figure.js';
import type { Figure, Surface } from './figure.js';
import { LEAST_RADIUS, STATE_LEGEND, ownSites, patternMarks } from './pattern-marks.js';
import { cautionsOf, subjectOf } from './region-text.js';
import { hasPositions, siteAxis, spreadApart } from './site-axis.js';

const MOST_ROWS = 25;
const ROW_HEIGHT = 22;
const LARGEST_RADIUS = 5.5;

/** The rows, and one more for the lines that lead to the true positions. */
const rowLayout = (rows: number): Plot.PlotOptions => ({
  height: (rows + 1) * ROW_HEIGHT + 42,
  marginTop: 4,
  y: { domain: [rows + 1.5, 0.5], axis: null },
});

function beads(surface: Surface, rows: readonly PatternRow[], sites: readonly SiteRow[]): SVGSVGElement {
  const patterns = rows.map(({ pattern }) => ownSites(pattern));
  const layout = { ...rowLayout(rows.length), marginLeft: 22, marginRight: 32 };
  const length = surface.width - layout.marginLeft - layout.marginRight;
  const radius = Math.min(LARGEST_RADIUS, (0.36 * length) / sites.length);
  if (radius < LEAST_RADIUS) {
    const x = ordinalAxis('CpG site, evenly spaced', sites.length, length / 1.5);
    return plot(surface, { ...layout, x, marks: patternMarks(patterns, 'x', radius) });
  }
  const { places, span, scale } = siteAxis(sites, length);
  const gap = ((2 * radius + 1) * span) / length;
  const [low, high] = scale.domain as number[];
  const spread = spreadApart(places, gap, low + gap / 2, high - gap / 2);
  const leaders = spread.flatMap((place, site) => [
    { site, x: place, y: 1 },
    { site, x: place, y: rows.length + 0.6 },
    { site, x: places[site], y: rows.length + 1.2 },
    { site, x: places[site], y: rows.length + 1.5 },
  ]);
  return plot(surface, {
    ...layout,
    x: { ...scale, line: true },
    marks: [
      Plot.line(leaders, { x: 'x', y: 'y', z: 'site', stroke: COLOURS.rule, strokeWidth: 0.8 }),
      ...patternMarks(patterns, 'x', radius, spread),
    ],
  });
}

function intervals(surface: Surface, rows: readonly PatternRow[]): SVGSVGElement {
  const y = (_: PatternRow, at: number): number => at + 1;
  const inFull = (row: PatternRow): string =>
    `${formatPercent(row.denoised)} (${formatPercent(row.denoised_low)}–${formatPercent(row.denoised_high)})`;
  const title = (row: PatternRow): string => `m${shortened(row.pattern, 60)}: ${inFull(row)}`;
  const labels = rows.map((row) => (surface.width < 250 ? formatPercent(row.denoised) : inFull(row)));
  const marginRight = 14 + Math.ceil(Math.max(...labels.map(({ length }) => length)) * 6.4);
  return plot(surface, {
    ...rowLayout(rows.length),
    marginLeft: 10,
    marginRight,
    x: {
      ...percentAxis('Denoised frequency'),
      zero: true,
      nice: true,
      grid: true,
      line: true,
      ticks: Math.max(1, (surface.width - marginRight) / 70),
    },
    marks: [
      Plot.rect(rows, {
        x1: 0,
        x2: 'denoised',
        y1: (_, at) => at + 0.7,
        y2: (_, at) => at + 1.3,
        fill: COLOURS.denoised,
        title,
      }),
      Plot.ruleY(rows, { y, x1: 'denoised_low', x2: 'denoised_high', stroke: COLOURS.ink, title }),
      ...['denoised_low', 'denoised_high'].map((x) =>
        Plot.ruleX(rows, { x, y1: (_, at) => at + 0.85, y2: (_, at) => at + 1.15 }),
      ),
      Plot.text(rows, { y, text: labels, frameAnchor: 'right', textAnchor: 'start', dx: 12 }),
    ],
  });
}

export function lollipopFigure({ row, patterns, sites: allSites }: RegionResult): Figure {
  const supported = patterns.filter((pattern) => pattern.supported).sort((a, b) => b.denoised - a.denoised);
  const rows = supported.slice(0, MOST_ROWS);
  const sites = allSites.filter((site) => site.in_pattern);
  return {
    name: 'supported',
    title: 'Supported patterns',
    subject: subjectOf(row),
    legend: STATE_LEGEND,
    notes: present([
      'These are seen too often to be errors of one another. Whiskers are 95% intervals.',
      rows.length < row.supported_patterns &&
        `The commonest ${rows.length} of ${formatCount(row.supported_patterns)} are drawn.`,
      `Supported patterns hold ${formatPercent(row.supported_mass)} of the estimate.`,
      resolutionOf(row) === 'diffuse' &&
        'That is low: if the region has many true patterns, these frequencies are too high and their intervals too narrow.',
      hasPositions(sites) && sites.length < allSites.length && 'Sites that are not in the pattern are left out.',
      ...cautionsOf(row),
    ]),
    draw({ document, width }) {
      const right = Math.round(width < 600 ? 140 : 0.42 * width);
      return [[beads({ document, width: width - right }, rows, sites), intervals({ document, width: right }, rows)]];
    },
  };
}
