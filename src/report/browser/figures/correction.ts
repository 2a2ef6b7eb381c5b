import * as Plot from '@observablehq/plot';
import { counted } from '../../../base/text.js';
import type { PatternRow } from '../../../output/tables.js';
import type { RegionResult } from '../content/results.js';
import { formatPercent, present } from '../format.js';
import { COLOURS, plot, type Figure } from './figure.js';
import { logScale } from './log-scale.js';
import { describePattern, frequencyNotes, subjectOf } from './region-text.js';

const KINDS = [
  {
    label: 'Spurious',
    colour: COLOURS.spurious,
    shape: 'cross',
    has: (row: PatternRow) => row.spurious && !row.supported,
  },
  {
    label: 'Not supported',
    colour: COLOURS.estimated,
    shape: 'ring',
    has: (row: PatternRow) => !row.spurious && !row.supported,
  },
  { label: 'Supported', colour: COLOURS.denoised, shape: 'dot', has: (row: PatternRow) => row.supported },
] as const;

/** Every pattern's estimate against its observed frequency. */
export function correctionFigure(result: RegionResult): Figure {
  const { row, patterns, tail } = result;
  const scale = logScale(patterns.flatMap(({ observed, estimated }) => [observed, estimated]));
  const kinds = KINDS.map((kind) => ({ ...kind, members: patterns.filter(kind.has) }));
  const marks = kinds.map(({ members, colour, shape }) =>
    Plot.dot(members, {
      x: ({ observed }: PatternRow) => scale.place(observed),
      y: ({ estimated }: PatternRow) => scale.place(estimated),
      r: shape === 'ring' ? 3 : 4,
      symbol: shape === 'cross' ? 'times' : 'circle',
      ...(shape === 'dot'
        ? { fill: colour, stroke: COLOURS.paper, strokeWidth: 0.7 }
        : { stroke: colour, strokeWidth: 1.2 }),
      title: describePattern,
    }),
  );
  const divider = { stroke: COLOURS.rule, strokeDasharray: '3,3' };
  return {
    name: 'correction',
    title: 'What the correction changed',
    subject: subjectOf(row),
    legend: kinds
      .map(({ label, colour, shape, members }) => ({ label: `${label} (${members.length})`, colour, shape }))
      .reverse(),
    notes: present([
      'Each mark is a pattern; equal ones overlap. Below the diagonal, it was observed more often than it is estimated to occur.',
      tail && `Not drawn or counted: ${counted(tail.patterns, 'pattern')}, none above ${formatPercent(tail.largest)}.`,
      ...frequencyNotes(result),
    ]),
    draw: (surface) => [
      [
        plot(surface, {
          height: Math.min(340, surface.width),
          marginLeft: 72,
          x: scale.options('x', 'Observed frequency', surface.width - 100),
          y: scale.options('y', 'Estimated frequency', 250),
          marks: [
            Plot.ruleX([scale.gap], divider),
            Plot.ruleY([scale.gap], divider),
            Plot.line([scale.floor, 0], {
              x: Plot.identity,
              y: Plot.identity,
              stroke: COLOURS.observed,
              strokeWidth: 1,
            }),
            ...marks,
          ],
        }),
      ],
    ],
  };
}
