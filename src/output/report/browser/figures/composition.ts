import * as Plot from '@observablehq/plot';
import { listed } from '../../../../errors.js';
import type { Composition } from '../content/composition.js';
import { counted, formatPercent, present, shortened, sum } from '../format.js';
import { COLOURS, nameAxis, ordinalAxis, percentAxis, plot } from './figure.js';
import type { Figure, Surface } from './figure.js';
import { STATE_LEGEND, patternMarks } from './pattern-marks.js';

/** Okabe and Ito's seven, and a wine from Paul Tol's palette in place of their black. */
export const PATTERN_COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442', '#882255'];

function patternKey({ document, width }: Surface, patterns: readonly string[], marginLeft: number): SVGSVGElement {
  const sites = Math.max(...patterns.map(({ length }) => length));
  const length = Math.min(width - marginLeft - 14, Math.max(60, 14 * sites));
  const y = (_: string, at: number): number => at + 1;
  const title = (pattern: string): string => `m${pattern}`;
  const swatch = { y, frameAnchor: 'left', dx: -14, symbol: 'square', r: 6.5, title } as const;
  return plot(
    { document, width: marginLeft + length + 14 },
    {
      height: 16 * patterns.length + 44,
      marginTop: 6,
      marginLeft,
      x: ordinalAxis('CpG site', sites, length),
      y: { domain: [patterns.length + 0.5, 0.5], axis: null },
      marks: [
        Plot.dot(patterns, { ...swatch, fill: (_: string, at: number) => PATTERN_COLOURS[at] }),
        ...patternMarks(patterns, 'x', Math.min(4.5, (0.42 * length) / sites)),
      ],
    },
  );
}

/** `names` are the samples to draw, in order. */
export function compositionFigure(composition: Composition, names: readonly string[]): Figure {
  const { region, patterns, samples, summedSites, largestTail } = composition;
  const rows = names.map((name, at) => ({ name, at, shares: samples.get(name) ?? 'not in this sample' }));
  const pieces = rows.flatMap(({ name, at, shares }) => {
    if (typeof shares === 'string') return [];
    let end = 0;
    return [...shares, Math.max(0, 1 - sum(shares))].map((share, kind) => ({
      x1: end,
      x2: (end += share),
      y1: at - 0.42,
      y2: at + 0.42,
      fill: kind < shares.length ? PATTERN_COLOURS[kind] : COLOURS.rest,
      title: `${name}: ${kind < shares.length ? `m${shortened(patterns[kind], 60)}` : 'other patterns'} ${formatPercent(Number(share.toFixed(5)))}`,
    }));
  });
  const missing = rows.filter(({ shares }) => typeof shares === 'string');
  return {
    name: 'composition',
    title: 'Pattern composition by sample',
    subject: [region],
    legend: [...STATE_LEGEND, { label: 'Other patterns', colour: COLOURS.rest, shape: 'square' }],
    notes: present([
      'The patterns with the highest mean over all samples have colours.',
      summedSites > 0 &&
        `Samples are compared on the sites that all of them have: frequencies are summed over ${counted(summedSites, 'site')}, shown as a gap.`,
      largestTail > 0 &&
        `Rare patterns that the page leaves out count as other: at most ${formatPercent(largestTail)} of a sample.`,
      composition.unconverged.length > 0 && `Not converged, and possibly wrong: ${listed(composition.unconverged)}.`,
    ]),
    draw(surface) {
      const { scale, margin } = nameAxis('Sample', names, surface.width < 500 ? 14 : 26);
      const bars = plot(surface, {
        height: Math.max(44, (names.length > 30 ? 13 : 22) * names.length) + 48,
        marginLeft: margin,
        marginRight: 18,
        x: { ...percentAxis('Estimated frequency'), domain: [0, 1], ticks: 5 },
        y: { ...scale, domain: [names.length - 0.5, -0.5] },
        marks: [
          Plot.rect(
            pieces.filter(({ x1, x2 }) => x2 > x1),
            {
              x1: 'x1',
              x2: 'x2',
              y1: 'y1',
              y2: 'y2',
              fill: 'fill',
              title: 'title',
              stroke: COLOURS.paper,
              strokeWidth: 0.5,
            },
          ),
          Plot.text(missing, { y: 'at', text: 'shares', frameAnchor: 'left', dx: 4, fill: COLOURS.faint }),
        ],
      });
      return [[patternKey(surface, patterns, margin)], [bars]];
    },
  };
}
