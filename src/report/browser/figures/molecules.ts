import * as Plot from '@observablehq/plot';
import { counted } from '../../../base/text.js';
import { drawnMolecules } from '../../drawn-molecules.js';
import type { RegionResult } from '../content/results.js';
import { COLOURS, ordinalAxis, percentAxis, plot, type Figure } from './figure.js';
import { ownSites, runsOf } from './pattern-marks.js';
import { subjectOf } from './region-text.js';

export function moleculeFigure({ row, patterns, tail }: RegionResult): Figure {
  const drawn = (tail?.molecules ?? drawnMolecules(patterns)).map(ownSites);
  const runs = drawn.flatMap((pattern, at) =>
    runsOf(pattern).map((run) => ({ ...run, top: at / drawn.length, bottom: (at + 1) / drawn.length })),
  );
  const all = counted(row.complete_fragments, 'complete fragment');
  return {
    name: 'molecules',
    title: 'Molecules, sorted',
    subject: subjectOf(row),
    legend: [
      { label: 'Methylated', colour: COLOURS.methylated, shape: 'square' },
      { label: 'Unmethylated', colour: COLOURS.unmethylated, shape: 'square' },
    ],
    notes: [
      `A row for ${drawn.length < row.complete_fragments ? `${drawn.length} evenly spread among the` : 'each of the'} ${all}, as read, errors included.`,
    ],
    draw(surface) {
      const fill = ({ state }: { state: string }): string =>
        state === '1' ? COLOURS.methylated : COLOURS.unmethylated;
      return [
        [
          plot(surface, {
            height: 340,
            x: ordinalAxis('CpG site', drawn[0].length, surface.width - 72),
            y: { ...percentAxis('Fragments'), domain: [1, 0], ticks: 5 },
            marks: [
              Plot.rect(runs, { x1: 'from', x2: 'to', y1: 'top', y2: 'bottom', fill, shapeRendering: 'crispEdges' }),
            ],
          }),
        ],
      ];
    },
  };
}
