import * as Plot from '@observablehq/plot';
import type { PatternRow, SiteRow } from '../../../output/tables.js';
import { isDenoised } from '../content/results.js';
import type { RegionResult } from '../content/results.js';
import { formatCount, formatDecimal, formatPercent, present, shortened } from '../format.js';
import { COLOURS, ordinalAxis, percentAxis, plot } from './figure.js';
import type { Figure, Surface } from './figure.js';
import { LEAST_RADIUS, STATE_LEGEND, ownSites, patternMarks } from './pattern-marks.js';
import { cautionsOf, subjectOf } from './region-text.js';
import { hasPositions, siteAxis, spreadApart } from './site-axis.js';

const MOST_ROWS = 25;
const ROW_HEIGHT = 22;
const LARGEST_RADIUS = 5.5;
const LEAST_BEADS_WIDTH = 150;
const EVIDENCE_WIDTH = 104;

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

function frequencies(
  surface: Surface,
  rows: readonly PatternRow[],
  statistic: 'denoised' | 'estimated',
): SVGSVGElement {
  const y = (_: PatternRow, at: number): number => at + 1;
  const bounded = statistic === 'denoised' ? rows : [];
  const inFull = (row: PatternRow): string =>
    formatPercent(row[statistic]) +
    (statistic === 'denoised' ? ` (${formatPercent(row.denoised_low)}–${formatPercent(row.denoised_high)})` : '');
  const title = (row: PatternRow): string => `m${shortened(row.pattern, 60)}: ${inFull(row)}`;
  const labels = rows.map((row) => (surface.width < 250 ? formatPercent(row[statistic]) : inFull(row)));
  const marginRight = 14 + Math.ceil(Math.max(...labels.map(({ length }) => length)) * 6.4);
  return plot(surface, {
    ...rowLayout(rows.length),
    marginLeft: 10,
    marginRight,
    x: {
      ...percentAxis(statistic === 'denoised' ? 'Denoised frequency' : 'Estimated frequency'),
      zero: true,
      nice: true,
      grid: true,
      line: true,
      ticks: Math.max(1, (surface.width - marginRight) / 70),
    },
    marks: [
      Plot.rect(rows, {
        x1: 0,
        x2: statistic,
        y1: (_, at) => at + 0.7,
        y2: (_, at) => at + 1.3,
        fill: COLOURS[statistic],
        title,
      }),
      Plot.ruleY(bounded, { y, x1: 'denoised_low', x2: 'denoised_high', stroke: COLOURS.ink, title }),
      ...['denoised_low', 'denoised_high'].map((x) =>
        Plot.ruleX(bounded, { x, y1: (_, at) => at + 0.85, y2: (_, at) => at + 1.15 }),
      ),
      Plot.text(rows, { y, text: labels, frameAnchor: 'right', textAnchor: 'start', dx: 12 }),
    ],
  });
}

/** Each pattern's count, beside the count that it would have if it were only an error of the others. */
function evidence(surface: Surface, rows: readonly PatternRow[]): SVGSVGElement {
  const y = (_: PatternRow, at: number): number => at + 1;
  const expected = ({ expected: count }: PatternRow): string =>
    count < 0.1 ? '<0.1' : count < 100 ? formatDecimal(Number(count.toFixed(1))) : formatCount(Math.round(count));
  return plot(surface, {
    ...rowLayout(rows.length),
    marginLeft: 0,
    marginRight: 0,
    x: { domain: [0, 2], ticks: [0.5, 1.5], tickFormat: (x: number) => (x < 1 ? 'Seen' : 'Expected'), tickSize: 0 },
    marks: [
      Plot.text(rows, { x: 0.5, y, text: ({ count }: PatternRow) => formatCount(count) }),
      Plot.text(rows, { x: 1.5, y, text: expected, fill: COLOURS.faint }),
    ],
  });
}

export function lollipopFigure({ row, patterns, sites: allSites }: RegionResult): Figure {
  const statistic = isDenoised(row) ? 'denoised' : 'estimated';
  const supported = patterns.filter((pattern) => pattern.supported).sort((a, b) => b[statistic] - a[statistic]);
  const rows = supported.slice(0, MOST_ROWS);
  const sites = allSites.filter((site) => site.in_pattern);
  const hasEvidence = row.complete_fragments > 0 && rows.every(({ expected }) => expected >= 0);
  return {
    name: 'supported',
    title: 'Supported patterns',
    subject: subjectOf(row),
    legend: STATE_LEGEND,
    notes: present([
      'These are seen too often to be errors of one another.',
      isDenoised(row) && 'Whiskers are 95% intervals.',
      hasEvidence && 'Seen counts complete fragments; expected is what the other patterns and the errors would give.',
      rows.length < row.supported_patterns &&
        `The commonest ${rows.length} of ${formatCount(row.supported_patterns)} are drawn.`,
      `Supported patterns hold ${formatPercent(row.supported_mass)} of the estimate.`,
      hasPositions(sites) && sites.length < allSites.length && 'Sites that are not in the pattern are left out.',
      ...cautionsOf(row),
    ]),
    draw({ document, width }) {
      const right = hasEvidence ? EVIDENCE_WIDTH : 0;
      const middle = Math.round(width < 600 ? 140 : 0.4 * width);
      return [
        present([
          beads({ document, width: Math.max(LEAST_BEADS_WIDTH, width - middle - right) }, rows, sites),
          frequencies({ document, width: middle }, rows, statistic),
          hasEvidence && evidence({ document, width: right }, rows),
        ]),
      ];
    },
  };
}
