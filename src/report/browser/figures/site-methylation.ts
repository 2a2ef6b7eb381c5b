import * as Plot from '@observablehq/plot';
import { counted } from '../../../base/text.js';
import type { SiteRow } from '../../../output/tables.js';
import type { RegionResult } from '../content/results.js';
import { formatPercent, present } from '../format.js';
import { COLOURS, percentAxis, plot, type Figure, type LegendItem } from './figure.js';
import { STATUS_MEANINGS, subjectOf } from './region-text.js';
import { siteAxis } from './site-axis.js';

/** The axis reaches at least this far, so that noise in an unmethylated region does not look like signal. */
const LEAST_TOP = 0.2;

const describeSite = ({ methylated, unmethylated, observed, estimated }: SiteRow, at: number): string =>
  `CpG ${at + 1}: ${counted(methylated + unmethylated, 'call')}, raw ${formatPercent(observed)}, corrected ${formatPercent(estimated)}`;

export function siteFigure({ row, sites }: RegionResult): Figure {
  const hasEstimate = sites.some(({ estimated }) => !Number.isNaN(estimated));
  const outside = sites.filter((site) => !site.in_pattern).length;
  const top = sites.reduce(
    (most, site) => Math.max(most, site.observed || 0, site.estimated_high || site.estimated || 0),
    LEAST_TOP,
  );
  return {
    name: 'sites',
    title: 'Methylation by site',
    subject: subjectOf(row),
    legend: present<LegendItem>([
      { label: 'Raw', colour: COLOURS.observed, shape: 'ring' },
      hasEstimate && { label: 'Corrected', colour: COLOURS.estimated, shape: 'dot' },
    ]),
    notes: present([
      sites.some((site) => site.estimated_high >= 0) && 'Whiskers are 95% intervals.',
      hasEstimate && outside > 0 && `Not in the pattern, and so not corrected: ${counted(outside, 'site')}.`,
      STATUS_MEANINGS[row.status],
    ]),
    draw(surface) {
      const { places, scale } = siteAxis(sites, surface.width - 72);
      const radius = Math.min(3, Math.max(1, surface.width / sites.length / 4));
      const common = { x: places, title: describeSite };
      const marks = [
        Plot.ruleY([0], { stroke: COLOURS.faint }),
        Plot.ruleX(sites, { x: places, y1: 'estimated_low', y2: 'estimated_high', stroke: COLOURS.estimated }),
        Plot.line(sites, { x: places, y: 'estimated', stroke: COLOURS.estimated, strokeWidth: 1, strokeOpacity: 0.4 }),
        Plot.dot(sites, {
          ...common,
          y: 'observed',
          r: 1.7 * radius,
          stroke: COLOURS.observed,
          strokeWidth: radius / 2,
        }),
        Plot.dot(sites, { ...common, y: 'estimated', r: radius, fill: COLOURS.estimated }),
      ];
      const y = {
        ...percentAxis('Methylated'),
        domain: [0, Math.min(1, 1.05 * top)],
        nice: true,
        grid: true,
        ticks: 5,
      };
      return [[plot(surface, { height: 300, marginRight: 30, x: scale, y, marks })]];
    },
  };
}
