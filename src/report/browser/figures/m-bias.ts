import * as Plot from '@observablehq/plot';
import { sum } from '../../../base/summaries.js';
import type { MBias, MBiasCurve } from '../../../extract/ends/m-bias.js';
import type { SampleOverview } from '../../content.js';
import { COLOURS, axis, percentAxis, plot, type Figure } from './figure.js';

/** A level from fewer calls is mostly noise. */
const LEAST_CALLS = 20;
const MATES = [
  { sides: ['r1_5p', 'r1_3p'], label: 'First reads', colour: COLOURS.estimated },
  { sides: ['r2_5p', 'r2_3p'], label: 'Second reads', colour: COLOURS.spurious },
] as const;

function pointsOf(all: readonly MBias[], side: Exclude<keyof MBias, 'distances'>) {
  return all[0].distances.flatMap((distance, zone) => {
    const pooled = (field: keyof MBiasCurve): number => sum(all.map((bias) => bias[side][field][zone]));
    const calls = pooled('calls');
    return calls < LEAST_CALLS
      ? []
      : { distance, level: pooled('methylated') / calls, due: pooled('expected') / calls };
  });
}

/** Methylation along the reads of all `samples`; undefined where no reads show it. */
export function mBiasFigure(samples: readonly SampleOverview[], subject: string): Figure | undefined {
  const all = samples.flatMap((sample) => sample.m_bias ?? []);
  if (all.length === 0) return undefined;
  const mates = MATES.map((mate) => ({ ...mate, ends: mate.sides.map((side) => pointsOf(all, side)) })).filter(
    ({ ends }) => ends.flat().length > 0,
  );
  if (mates.length === 0) return undefined;
  const farthest = Math.max(...all[0].distances);
  return {
    name: 'm-bias',
    title: 'Methylation along the reads (M-bias)',
    subject: [subject],
    legend: mates.map(({ label, colour }) => ({ label, colour, shape: 'dot' })),
    notes: [
      `Dashes show all calls of the same CpGs. Dots that leave them near an end call for a mask. The point at ${farthest} holds all calls further in.`,
    ],
    draw: (surface) => [
      ['5′', '3′'].map((name, end) =>
        plot(
          { ...surface, width: surface.width / 2 },
          {
            height: 200,
            x: {
              ...axis(`Bases from the ${name} end`),
              type: 'sqrt',
              domain: [0, farthest],
              ticks: [0, 2, 8, 24, farthest],
              reverse: end === 1,
              inset: 6,
            },
            y: { ...percentAxis('Methylated calls'), domain: [0, 1], ticks: 5, grid: true, inset: 5 },
            marks: mates.flatMap(({ ends, colour }) => [
              Plot.line(ends[end], { x: 'distance', y: 'due', stroke: colour, strokeDasharray: '3,3', strokeWidth: 1 }),
              Plot.dot(ends[end], { x: 'distance', y: 'level', fill: colour }),
            ]),
          },
        ),
      ),
    ],
  };
}
