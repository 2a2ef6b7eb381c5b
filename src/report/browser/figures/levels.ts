import * as Plot from '@observablehq/plot';
import { CLASSES, mixedLevels } from '../../../estimate/classes.js';
import type { LevelRow } from '../../../output/tables.js';
import type { RegionResult } from '../content/results.js';
import { capitalised, formatPercent, formatShare } from '../format.js';
import { COLOURS, ordinalAxis, percentAxis, plot, type Figure, type LegendItem } from './figure.js';
import { shareText, subjectOf } from './region-text.js';

const CLASS_COLOURS = { unmethylated: '#e6b84f', mixed: '#56b4e9', methylated: COLOURS.methylated };

/** `classes` are the limits that the run had. */
export function levelFigure({ row, levels }: RegionResult, classes: readonly number[]): Figure {
  const sites = levels.length - 1;
  const [from, to] = mixedLevels(classes, sites);
  const colourOf = ({ methylated_sites: level }: LevelRow): string =>
    CLASS_COLOURS[level < from ? 'unmethylated' : level < to ? 'mixed' : 'methylated'];
  const title = (level: LevelRow): string =>
    `${level.methylated_sites} of ${sites}: ${formatPercent(level.estimated)}. So many or more: ` +
    formatShare(level.at_least, level.at_least_low, level.at_least_high);
  return {
    name: 'levels',
    title: 'Molecules by their methylated sites',
    subject: subjectOf(row),
    legend: [
      ...CLASSES.map((kind): LegendItem => ({
        label: `${capitalised(kind)} ${shareText(row, kind)}`,
        colour: CLASS_COLOURS[kind],
        shape: 'square',
      })),
      { label: 'Raw', colour: COLOURS.ink, shape: 'ring' },
    ],
    notes: [
      'Bars are corrected for measured errors, and rings are the complete fragments as read. In brackets are 95% intervals.',
    ],
    draw(surface) {
      const edge = (side: number) => (level: LevelRow) => level.methylated_sites + side;
      const numbered = ordinalAxis('Methylated sites', sites, surface.width - 72);
      const marks = [
        Plot.rect(levels, { x1: edge(-0.42), x2: edge(0.42), y1: 0, y2: 'estimated', fill: colourOf, title }),
        Plot.ruleY([0], { stroke: COLOURS.faint }),
        Plot.dot(levels, {
          x: 'methylated_sites',
          y: 'observed',
          r: Math.min(3.5, 150 / sites),
          stroke: COLOURS.ink,
          fill: COLOURS.paper,
          title,
        }),
      ];
      const x = { ...numbered, domain: [-0.6, sites + 0.6], ticks: [0, ...(numbered.ticks as number[])] };
      const y = { ...percentAxis('Molecules'), zero: true, nice: true, grid: true, ticks: 5 };
      return [[plot(surface, { height: 280, x, y, marks })]];
    },
  };
}
