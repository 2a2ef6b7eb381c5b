import * as Plot from '@observablehq/plot';
import { sum } from '../../../base/summaries.js';
import { counted } from '../../../base/text.js';
import { DROP_REASONS, dropReasons } from '../../../extract/counters.js';
import type { SampleOverview } from '../../content.js';
import { formatCount, formatPercent } from '../format.js';
import { COLOURS, nameAxis, percentAxis, plot, type Figure } from './figure.js';

/** Where the reads of all `samples` went; undefined if there were none, as with a count table. */
export function readFateFigure(samples: readonly SampleOverview[], subject: string): Figure | undefined {
  const reads = samples.flatMap((sample) => sample.reads ?? []);
  const total = sum(reads.map((each) => each.total));
  if (total === 0) return undefined;
  const dropped = dropReasons
    .map((reason) => ({
      reason,
      name: reason.replaceAll('_', ' '),
      count: sum(reads.map((each) => each.dropped[reason] ?? 0)),
    }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
  const control = sum(reads.map((each) => each.control));
  const fates = [
    { name: 'used', count: sum(reads.map(({ used }) => used)), colour: COLOURS.estimated },
    ...(control > 0 ? [{ name: 'control', count: control, colour: COLOURS.denoised }] : []),
    ...dropped.map(({ name, count }) => ({ name, count, colour: COLOURS.observed })),
  ].map((fate, at) => ({ ...fate, at, share: fate.count / total, low: at - 0.35, high: at + 0.35 }));
  const { scale, margin } = nameAxis(
    '',
    fates.map(({ name }) => name),
    20,
  );
  const text = ({ count, share }: { count: number; share: number }): string =>
    `${formatCount(count)} (${formatPercent(share)})`;
  return {
    name: 'reads',
    title: 'Where the reads went',
    subject: [subject],
    legend: [],
    notes: dropped.map(({ reason, name }) => {
      const { description, option } = DROP_REASONS[reason];
      return `${name[0].toUpperCase()}${name.slice(1)}: ${description}${option ? ` (${option})` : ''}.`;
    }),
    draw: (surface) => [
      [
        plot(surface, {
          height: 24 * fates.length + 48,
          marginLeft: margin - 16,
          marginRight: 16 + 6 * text(fates[0]).length,
          x: {
            ...percentAxis(`Share of ${counted(total, 'read')}`),
            domain: [0, 1],
            ticks: surface.width / 150,
            grid: true,
          },
          y: { ...scale, label: null, domain: [fates.length - 0.5, -0.5] },
          marks: [
            Plot.rect(fates, { x1: 0, x2: 'share', y1: 'low', y2: 'high', fill: 'colour' }),
            Plot.text(fates, { x: 'share', y: 'at', text, dx: 5, textAnchor: 'start' }),
          ],
        }),
      ],
    ],
  };
}
