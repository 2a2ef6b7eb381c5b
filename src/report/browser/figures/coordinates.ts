import * as Plot from '@observablehq/plot';
import { counted } from '../../../base/text.js';
import type { Results } from '../content/results.js';
import { formatPercent, present, shortened } from '../format.js';
import { COLOURS, axis, plot, type Figure } from './figure.js';
import { groupColour, groupLegend } from './groups.js';

/** With more samples, only outliers are named. */
const MOST_NAMED = 12;

export function coordinatesFigure({ index, quality }: Results): Figure | undefined {
  const { ordination, samples } = index;
  if (!ordination || ordination.points.length < 3 || ordination.shares[0] === 0) return undefined;
  const points = ordination.points.map((point) => {
    const { name, group } = samples[point.sample];
    return {
      ...point,
      name,
      fill: groupColour(index, group),
      title: group === undefined ? name : `${name} (${group})`,
    };
  });
  const named = points.filter(({ name }) => points.length <= MOST_NAMED || quality.get(name)?.outlier);
  const unplaced = samples.length - points.length;
  const reach = 1.15 * Math.max(...points.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)]));
  const scale = (at: number): Plot.ScaleOptions => ({
    ...axis(`Coordinate ${at + 1} (${formatPercent(ordination.shares[at], 2)} of the variance)`),
    domain: [-reach, reach],
    ticks: 5,
    grid: true,
  });
  return {
    name: 'coordinates',
    title: 'Samples on two principal coordinates',
    subject: [],
    legend: groupLegend(index),
    notes: present([
      `Samples with like pattern frequencies lie together: Hellinger distances over ${counted(ordination.regions, 'region')}. The groups play no part in placing them.`,
      unplaced > 0 && `Too few regions to be placed: ${counted(unplaced, 'sample')}.`,
    ]),
    draw({ document, width }) {
      const side = Math.min(width, 440);
      const marks = [
        Plot.dot(points, {
          x: 'x',
          y: 'y',
          fill: 'fill',
          title: 'title',
          r: 4.5,
          fillOpacity: 0.85,
          stroke: COLOURS.paper,
          strokeWidth: 0.6,
        }),
        Plot.text(named, { x: 'x', y: 'y', text: ({ name }: { name: string }) => shortened(name, 16), dy: -11 }),
      ];
      return [[plot({ document, width: side }, { height: side - 24, x: scale(0), y: scale(1), marks })]];
    },
  };
}
