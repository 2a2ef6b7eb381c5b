// The test of Lin et al.: a pattern is declared spurious when its statistic is at most K.
import * as Plot from '@observablehq/plot';
import type { CurveRow, EvaluatedRegion } from '../content/evaluation.js';
import { present } from '../format.js';
import { COLOURS, percentAxis, plot } from './figure.js';
import type { Figure } from './figure.js';
import { logScale } from './log-scale.js';
import { subjectOf } from './region-text.js';

/** Drawn so that all three show where they agree. */
const LINES = [
  { statistic: 'observed', label: 'Observed', colour: COLOURS.observed, strokeWidth: 5, dashes: 'none' },
  { statistic: 'estimated', label: 'Estimated', colour: COLOURS.estimated, strokeWidth: 2.5, dashes: 'none' },
  { statistic: 'denoised', label: 'Denoised', colour: COLOURS.denoised, strokeWidth: 2.5, dashes: '3,5' },
];

const RATES = {
  tpr: {
    title: 'True positive rate: false patterns declared spurious',
    label: 'True positive rate',
    meaning: 'Of the patterns that have reads but are not in the truth, the share at or below K. Higher is better.',
  },
  fpr: {
    title: 'False positive rate: true patterns declared spurious',
    label: 'False positive rate',
    meaning: 'Of the true patterns that have reads, the share at or below K. Lower is better.',
  },
};

function curveFigure(region: EvaluatedRegion, curves: readonly CurveRow[], rate: keyof typeof RATES): Figure {
  const { title, label, meaning } = RATES[rate];
  const scale = logScale(curves.map(({ k }) => k));
  const lines = LINES.map((line) => ({
    ...line,
    points: curves.filter(({ statistic }) => statistic === line.statistic),
  })).filter(({ points }) => points.length > 0);
  const marks = lines.map(({ points, colour, strokeWidth, dashes }) =>
    Plot.line([...points, { ...points[points.length - 1], k: 1 }], {
      x: ({ k }: CurveRow) => scale.place(k),
      y: rate,
      curve: 'step-after',
      stroke: colour,
      strokeWidth,
      strokeDasharray: dashes,
    }),
  );
  return {
    name: rate,
    title,
    subject: subjectOf(region),
    legend: lines.map((line) => ({ label: line.label, colour: line.colour, shape: 'square' })),
    notes: present([
      meaning,
      region.isThinned && 'The curves are thinned, so some steps come late. curves.tsv has every point.',
    ]),
    draw: (surface) => [
      [
        plot(surface, {
          height: 280,
          x: scale.options('x', 'Threshold K', surface.width - 90),
          y: { ...percentAxis(label), domain: [0, 1], ticks: 5, grid: true, inset: 5 },
          marks: [Plot.ruleX([scale.gap], { stroke: COLOURS.rule, strokeDasharray: '3,3' }), ...marks],
        }),
      ],
    ],
  };
}

/** A rate has no figure where there is no pattern to take a share of. */
export function curveFigures(region: EvaluatedRegion): Figure[] {
  const curves = region.curves();
  return (['tpr', 'fpr'] as const)
    .filter((rate) => curves.some((point) => !Number.isNaN(point[rate])))
    .map((rate) => curveFigure(region, curves, rate));
}
