import * as Plot from '@observablehq/plot';
import type { ResultsIndex } from '../../content.js';
import type { CohortCell, CohortRegion } from '../content/results.js';
import { formatCount, formatDecimal, formatPercent, formatPoints, present } from '../format.js';
import { COLOURS, axis, nameAxis, plot, type Figure, type LegendItem, type Surface } from './figure.js';
import { groupBands, groupsOf } from './groups.js';

/** The most regions, and the most samples, in one figure. */
export const PAGE_SIZE = 100;

export const MEASURES = {
  difference: { title: 'Difference in methylation', format: formatPoints, top: undefined },
  methylation: { title: 'Corrected methylation', format: (value: number) => formatPercent(value), top: 1 },
  methylated_share: { title: 'Methylated molecules', format: (value: number) => formatPercent(value), top: undefined },
  fragments: { title: 'Fragments', format: formatCount, top: undefined },
  epsilon: { title: 'Non-conversion ε', format: (value: number) => formatPercent(value), top: undefined },
  entropy: { title: 'Methylation entropy', format: formatDecimal, top: 1 },
};
export type Measure = keyof typeof MEASURES;

/** These are from regions.tsv, which leaves a sample's learned loss in them. */
const KEEP_LOSS: Measure[] = ['difference', 'methylation', 'methylated_share', 'entropy'];
const RAMP_STEPS = 50;
/** The scale reaches at least this far, so that noise does not look like signal. */
const LEAST_DIFFERENCE = 0.1;

/** Over the whole cohort, so that a colour means the same in each part of it. */
export function topOf(cohort: readonly CohortRegion[], measure: Measure): number {
  const highest = (most: number, cell: CohortCell): number => Math.max(most, Math.abs(cell[measure]) || 0);
  return (
    MEASURES[measure].top ??
    (cohort.reduce((most, { cells }) => cells.reduce(highest, most), measure === 'difference' ? LEAST_DIFFERENCE : 0) ||
      1)
  );
}

function ramp({ document, width }: Surface, measure: Measure, color: Plot.ScaleOptions, top: number): SVGSVGElement {
  const { title, format } = MEASURES[measure];
  const bottom = measure === 'difference' ? -top : 0;
  const step = (top - bottom) / RAMP_STEPS;
  const middles = Array.from({ length: RAMP_STEPS }, (_, at) => bottom + (at + 0.5) * step);
  const edges = { x1: (value: number) => value - step / 2, x2: (value: number) => value + step / 2 };
  const tickFormat = (value: number): string => (measure === 'fragments' && value % 1 !== 0 ? '' : format(value));
  return plot(
    { document, width: Math.min(width, 300) },
    {
      height: 52,
      marginTop: 4,
      marginLeft: 10,
      marginRight: 24,
      color,
      x: { ...axis(title), domain: [bottom, top], ticks: 4, tickFormat },
      marks: [Plot.rect(middles, { ...edges, fill: Plot.identity, shapeRendering: 'crispEdges' })],
    },
  );
}

export function heatMapFigure(
  regions: readonly CohortRegion[],
  samples: readonly string[],
  measure: Measure,
  top: number,
  index: ResultsIndex,
): Figure {
  const baseline = groupsOf(index).at(0);
  const groups = groupBands(index, samples);
  const { title, format } = MEASURES[measure];
  const columns = new Map(samples.map((sample, at) => [sample, at]));
  const cells = regions.flatMap((region, y) =>
    region.cells.flatMap((cell) => {
      const x = columns.get(cell.sample);
      return x === undefined ? [] : { ...cell, x, y, value: cell[measure] };
    }),
  );
  type Cell = (typeof cells)[number];
  const known = cells.filter(({ value }) => !Number.isNaN(value));
  const doubtful = known.filter(({ status }) => status !== 'ok');
  const box = {
    x1: ({ x }: Cell) => x - 0.5,
    x2: ({ x }: Cell) => x + 0.5,
    y1: ({ y }: Cell) => y - 0.5,
    y2: ({ y }: Cell) => y + 0.5,
    inset: 0.5,
    title: ({ sample, region, value, status }: Cell) =>
      `${region} in ${sample}: ${format(value)}${status === 'ok' ? '' : ` (${status})`}`,
  };
  return {
    name: `heat-map-${measure}`,
    title: `${title} by region and sample`,
    subject: [],
    groups: groups.legend,
    legend: present<LegendItem>([
      known.length < cells.length && { label: 'No value', colour: COLOURS.rest, shape: 'square' },
      doubtful.length > 0 && { label: 'Status is not ok', colour: COLOURS.spurious, shape: 'cross' },
    ]),
    notes: present([
      measure === 'difference' && `In percentage points, from the region's mean in ${baseline ?? 'all samples'}.`,
      KEEP_LOSS.includes(measure) &&
        'Learned loss is not corrected here, so a conversion batch can look like a difference between groups. ' +
          `${baseline === undefined ? 'epiresolve compare' : 'The comparison (differences.tsv)'} allows for it: judge differences there.`,
    ]),
    draw(surface) {
      const rows = nameAxis(
        'Region',
        regions.map(({ name }) => name),
        surface.width < 500 ? 14 : 26,
      );
      const names = nameAxis('Sample', samples, 22);
      const cellWidth = Math.min(64, Math.max(12, Math.floor((surface.width - rows.margin - 14) / samples.length)));
      const cellHeight = regions.length > 30 ? 13 : 22;
      const isSigned = measure === 'difference';
      const color: Plot.ScaleOptions = {
        type: 'linear',
        scheme: isSigned ? 'puor' : 'viridis',
        domain: [isSigned ? -top : 0, top],
      };
      const label = {
        text: ({ value }: Cell) => format(value),
        fill: ({ value }: Cell) =>
          (isSigned ? Math.abs(value) < 0.6 * top : value > 0.6 * top) ? COLOURS.ink : COLOURS.paper,
        pointerEvents: 'none',
      };
      const map = plot(
        { ...surface, width: rows.margin + 14 + cellWidth * samples.length },
        {
          height: 10 + names.margin + cellHeight * regions.length,
          marginLeft: rows.margin,
          marginBottom: names.margin,
          color,
          x: { ...names.scale, domain: [-0.5, samples.length - 0.5], tickRotate: -90 },
          y: { ...rows.scale, domain: [regions.length - 0.5, -0.5] },
          marks: [
            Plot.rect(
              cells.filter(({ value }) => Number.isNaN(value)),
              { ...box, fill: COLOURS.rest },
            ),
            Plot.rect(known, { ...box, fill: 'value' }),
            cellWidth >= 56
              ? Plot.text(known, { x: 'x', y: 'y', ...label, fill: { value: label.fill, scale: null } })
              : null,
            Plot.ruleY(groups.bands, { x1: 'from', x2: 'to', y: -0.5, dy: -5, ...groups.paint }),
            Plot.dot(doubtful, { x: 'x', y: 'y', dx: 6 - cellWidth / 2, symbol: 'times', stroke: COLOURS.spurious }),
          ],
        },
      );
      return [[ramp(surface, measure, color, top)], [map]];
    },
  };
}
