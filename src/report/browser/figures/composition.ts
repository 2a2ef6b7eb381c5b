import * as Plot from '@observablehq/plot';
import { sum } from '../../../base/summaries.js';
import { counted, listed } from '../../../base/text.js';
import { SHARE_UNITS, type ResultsIndex } from '../../content.js';
import type { CohortRegion } from '../content/results.js';
import { present, shortened } from '../format.js';
import { COLOURS, nameAxis, ordinalAxis, percentAxis, plot, type Figure, type Surface } from './figure.js';
import { groupBands } from './groups.js';
import { STATE_LEGEND, patternMarks } from './pattern-marks.js';

const levelOf = (pattern: string): number => pattern.replace(/[^1]/g, '').length / pattern.replaceAll('.', '').length;

/** By how methylated the pattern is, so that a colour means the same in every region. */
const colourScale = Plot.scale({
  color: {
    type: 'linear',
    domain: [0, 0.5, 1],
    range: [COLOURS.unmethylated, '#5aa9a0', COLOURS.methylated],
    interpolate: 'lab',
  },
});
const colourOf = (pattern: string): string => colourScale.apply(levelOf(pattern)) as string;
const inkOn = (pattern: string): string => (levelOf(pattern) > 0.55 ? COLOURS.paper : COLOURS.ink);

/** A piece of a bar has its pattern's number if it is this many pixels wide. */
const NUMBERED_WIDTH = 15;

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
        Plot.dot(patterns, { ...swatch, fill: colourOf }),
        Plot.text(patterns, { y, text: y, frameAnchor: 'left', dx: -25, textAnchor: 'end' }),
        ...patternMarks(patterns, 'x', Math.min(4.5, (0.42 * length) / sites)),
      ],
    },
  );
}

/** `names` are the samples to draw, in order. Undefined where no sample has an estimate of the region's patterns. */
export function compositionFigure(
  { name: region, cells, composition }: CohortRegion,
  index: ResultsIndex,
  names: readonly string[],
): Figure | undefined {
  if (!composition?.patterns.length || names.length === 0) return undefined;
  const order = [...composition.patterns.keys()].sort(
    (a, b) => levelOf(composition.patterns[a]) - levelOf(composition.patterns[b]),
  );
  const patterns = order.map((kind) => composition.patterns[kind]);
  const summedSites = patterns[0].split('.').length - 1;
  const sharesOf = new Map(index.samples.map(({ name }, at) => [name, composition.shares[at]]));
  const statusOf = new Map(cells.map(({ sample, status }) => [sample, status]));
  const pieces = names.flatMap((name, at) => {
    const own = sharesOf.get(name);
    const shares = own ? [...order, order.length].map((kind) => own[kind]) : [];
    const total = sum(shares);
    let end = 0;
    return shares.map((share, kind) => ({
      x1: end / total,
      x2: (end += share) / total,
      at,
      kind,
      y1: at - 0.42,
      y2: at + 0.42,
      fill: kind < patterns.length ? colourOf(patterns[kind]) : COLOURS.rest,
      title: `${name}: ${kind < patterns.length ? `m${shortened(patterns[kind], 60)}` : 'other patterns'} ${((100 * share) / SHARE_UNITS).toFixed(1)}%`,
    }));
  });
  const missing = names.flatMap((name, at) => {
    const status = statusOf.get(name) ?? 'not in this sample';
    return sharesOf.get(name) ? [] : { at, reason: status === 'ok' ? 'fragments too short to link the sites' : status };
  });
  const unconverged = names.filter((name) => statusOf.get(name) === 'not_converged');
  const groups = groupBands(index, names);
  return {
    name: 'composition',
    title: 'Pattern composition by sample',
    subject: [region],
    groups: groups.legend,
    legend: [...STATE_LEGEND, { label: 'Other patterns', colour: COLOURS.rest, shape: 'square' }],
    notes: present([
      'The commonest patterns are numbered, and are darker the more methylated they are. Each sample is refitted on the same patterns, under its own error rates.',
      summedSites > 0 &&
        `Samples are compared on the sites that all of them have: frequencies are summed over ${counted(summedSites, 'site')}, shown as a gap.`,
      unconverged.length > 0 && `Not converged, and possibly wrong: ${listed(unconverged)}.`,
    ]),
    draw(surface) {
      const { scale, margin } = nameAxis('Sample', names, surface.width < 500 ? 14 : 26);
      const numbered = pieces.filter(
        ({ x1, x2, kind }) => kind < patterns.length && (x2 - x1) * (surface.width - margin) >= NUMBERED_WIDTH,
      );
      type Piece = (typeof pieces)[number];
      const bars = plot(surface, {
        height: Math.max(44, (names.length > 30 ? 13 : 22) * names.length) + 48,
        marginLeft: margin,
        marginRight: 18,
        x: { ...percentAxis('Frequency'), domain: [0, 1], ticks: 5 },
        y: { ...scale, ...(groups.bands.length > 0 && { tickPadding: 12 }), domain: [names.length - 0.5, -0.5] },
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
              strokeWidth: 1,
            },
          ),
          Plot.text(numbered, {
            x: ({ x1, x2 }: Piece) => (x1 + x2) / 2,
            y: 'at',
            text: ({ kind }: Piece) => kind + 1,
            fill: ({ kind }: Piece) => inkOn(patterns[kind]),
            pointerEvents: 'none',
          }),
          Plot.ruleX(groups.bands, { y1: 'from', y2: 'to', x: 0, dx: -6, ...groups.paint }),
          Plot.text(missing, { y: 'at', text: 'reason', frameAnchor: 'left', dx: 4, fill: COLOURS.faint }),
        ],
      });
      return [[patternKey(surface, patterns, margin)], [bars]];
    },
  };
}
