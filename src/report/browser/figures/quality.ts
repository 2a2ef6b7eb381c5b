import * as Plot from '@observablehq/plot';
import type { Results } from '../content/results.js';
import { formatCount, formatPercent } from '../format.js';
import { nameAxis, axis, plot } from './figure.js';
import type { Figure } from './figure.js';
import { groupColour, groupsOf, jitter } from './groups.js';

const whole = (count: number): string => formatCount(Math.round(count));

const PANELS = [
  { column: 'conversion', title: 'Conversion', format: (rate: number) => formatPercent(rate, 4) },
  { column: 'loss', title: 'Loss', format: (rate: number) => formatPercent(rate) },
  { column: 'chimeras', title: 'Chimeras', format: (rate: number) => formatPercent(rate) },
  { column: 'molecules', title: 'Molecules in a region', format: whole },
  { column: 'fragments', title: 'Fragments in a region', format: whole },
] as const;

/** Whether the groups were handled alike. */
export function qualityFigure({ index, quality }: Results): Figure | undefined {
  const groups = groupsOf(index);
  const panels = PANELS.map((panel) => ({
    ...panel,
    dots: index.samples.flatMap(({ name, group }, at) => {
      const [x, lane] = [quality.get(name)?.[panel.column] ?? NaN, groups.indexOf(group ?? '')];
      return lane < 0 || Number.isNaN(x)
        ? []
        : { x, y: lane + 0.5 * jitter(at), fill: groupColour(index, group), title: `${name}: ${panel.format(x)}` };
    }),
  })).filter(({ dots }) => dots.length > 0);
  if (panels.length === 0) return undefined;
  return {
    name: 'quality',
    title: 'Quality by group',
    subject: [],
    legend: [],
    notes: ['Each dot is a sample. Groups that differ here were handled differently.'],
    draw(surface) {
      const { scale, margin } = nameAxis('', groups, 18);
      return panels.map(({ column, title, format, dots }) => [
        plot(surface, {
          height: 20 * groups.length + 42,
          marginTop: 2,
          marginLeft: margin - 16,
          marginRight: 28,
          x: {
            ...axis(title),
            zero: column !== 'conversion',
            nice: true,
            grid: true,
            line: true,
            ticks: 4,
            tickFormat: format,
            inset: 5,
          },
          y: { ...scale, label: null, domain: [groups.length - 0.5, -0.5] },
          marks: [Plot.dot(dots, { x: 'x', y: 'y', fill: 'fill', title: 'title', r: 3, fillOpacity: 0.7 })],
        }),
      ]);
    },
  };
}
