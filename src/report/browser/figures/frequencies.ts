// The figure of Lin et al.: each pattern's observed frequency beside its estimate.
import * as Plot from '@observablehq/plot';
import { sum } from '../../../base/summaries.js';
import type { PatternRow } from '../../../output/tables.js';
import { hasPatternEstimate, type RegionResult } from '../content/results.js';
import { formatCount, formatPercent, present } from '../format.js';
import { COLOURS, axis, ordinalAxis, percentAxis, plot, type Figure, type LegendItem, type Surface } from './figure.js';
import { logScale } from './log-scale.js';
import { STATE_LEGEND, ownSites, patternMarks } from './pattern-marks.js';
import { describePattern, frequencyNotes, subjectOf } from './region-text.js';

const MOST_COLUMNS = 40;
const WIDEST_COLUMN = 64;
const MARGIN_LEFT = 72;
const MARGINS = MARGIN_LEFT + 14;

type RankedPattern = PatternRow & { rank: number };
const spuriousOf = (columns: readonly RankedPattern[]): RankedPattern[] => columns.filter(({ spurious }) => spurious);

function bars(columns: readonly RankedPattern[], hasBoth: boolean): Plot.PlotOptions {
  const bar = (y: 'observed' | 'estimated', from: number): Plot.Markish =>
    Plot.rectY(
      columns.filter((column) => column[y] > 0),
      {
        x1: ({ rank }: RankedPattern) => rank + (hasBoth ? from : -0.3),
        x2: ({ rank }: RankedPattern) => rank + (hasBoth ? from + 0.38 : 0.3),
        y1: 0,
        y2: y,
        fill: COLOURS[y],
        title: describePattern,
      },
    );
  const crosses = { x: 'rank', y: 'observed', dy: -8, symbol: 'times', r: 3.5, stroke: COLOURS.spurious };
  return {
    y: { ...percentAxis('Frequency'), grid: true, nice: true, zero: true, ticks: 5 },
    marks: [
      bar('observed', -0.38),
      bar('estimated', 0),
      Plot.ruleY([0], { stroke: COLOURS.faint }),
      Plot.dot(spuriousOf(columns), { ...crosses, title: describePattern }),
    ],
  };
}

/** A bar has no foot on a logarithmic scale, so each pair is two dots. */
function dots(columns: readonly RankedPattern[], radius: number): Plot.PlotOptions {
  const scale = logScale(columns.flatMap(({ observed, estimated }) => [observed, estimated]));
  const observed = (column: RankedPattern): number => scale.place(column.observed);
  const estimated = (column: RankedPattern): number => scale.place(column.estimated);
  const common = { x: 'rank', title: describePattern };
  return {
    y: scale.options('y', 'Frequency', 200),
    marks: [
      Plot.ruleY([scale.gap], { stroke: COLOURS.rule, strokeDasharray: '3,3' }),
      Plot.ruleX(columns, { x: 'rank', y1: observed, y2: estimated, stroke: COLOURS.rule, strokeWidth: 1.5 }),
      Plot.dot(columns, { ...common, y: observed, r: radius + 1.5, stroke: COLOURS.observed, fill: COLOURS.paper }),
      Plot.dot(
        columns.filter(({ spurious }) => !spurious),
        { ...common, y: estimated, r: radius, fill: COLOURS.estimated },
      ),
      Plot.dot(spuriousOf(columns), {
        ...common,
        y: estimated,
        symbol: 'times',
        r: radius + 1,
        stroke: COLOURS.spurious,
      }),
    ],
  };
}

function patternKey(surface: Surface, columns: readonly RankedPattern[], columnWidth: number): SVGSVGElement {
  const patterns = columns.map(({ pattern }) => ownSites(pattern));
  const sites = patterns[0].length;
  const length = Math.max(40, Math.min(sites * 10, 220));
  return plot(surface, {
    height: length + 26,
    marginTop: 0,
    marginBottom: 26,
    marginLeft: MARGIN_LEFT,
    x: { ...axis('Pattern, from the commonest'), domain: [0.5, columns.length + 0.5], ticks: [] },
    y: { ...ordinalAxis('CpG site', sites, length, 16), reverse: true },
    marks: patternMarks(patterns, 'y', Math.min(3.6, 0.42 * Math.min(columnWidth, length / sites))),
  });
}

function restNote({ row, patterns, tail }: RegionResult): string | false {
  const rest = patterns.slice(MOST_COLUMNS);
  const count = rest.length + (tail?.patterns ?? 0);
  const share = (kind: 'observed' | 'estimated'): string =>
    `${formatPercent(sum(rest.map((pattern) => pattern[kind])) + (tail?.[kind] ?? 0))} ${kind}`;
  const shares = present([
    row.complete_fragments > 0 && share('observed'),
    hasPatternEstimate(row) && share('estimated'),
  ]);
  return count > 0 && `Not drawn: ${formatCount(count)} more, together ${shares.join(' and ')}.`;
}

export function frequencyFigure(result: RegionResult, view: 'linear' | 'log'): Figure {
  const { row } = result;
  const columns = result.patterns.slice(0, MOST_COLUMNS).map((pattern, at) => ({ ...pattern, rank: at + 1 }));
  const [hasObserved, hasEstimate, isLog] = [row.complete_fragments > 0, hasPatternEstimate(row), view === 'log'];
  return {
    name: isLog ? 'frequencies-log' : 'frequencies',
    title: 'Pattern frequencies',
    subject: subjectOf(row),
    legend: present<LegendItem>([
      hasObserved && { label: 'Observed', colour: COLOURS.observed, shape: isLog ? 'ring' : 'square' },
      hasEstimate && { label: 'Estimated', colour: COLOURS.estimated, shape: isLog ? 'dot' : 'square' },
      spuriousOf(columns).length > 0 && { label: 'Spurious: estimated at 0', colour: COLOURS.spurious, shape: 'cross' },
      ...STATE_LEGEND,
    ]),
    notes: present([restNote(result), ...frequencyNotes(result)]),
    draw({ document, width: room }) {
      const surface = { document, width: Math.min(room, MARGINS + WIDEST_COLUMN * Math.max(3, columns.length)) };
      const columnWidth = (surface.width - MARGINS) / columns.length;
      const upper = isLog ? dots(columns, Math.min(3.5, columnWidth / 3)) : bars(columns, hasObserved && hasEstimate);
      const x = { domain: [0.5, columns.length + 0.5], axis: null };
      return [
        [plot(surface, { height: 230, marginBottom: 6, marginLeft: MARGIN_LEFT, x, ...upper })],
        [patternKey(surface, columns, columnWidth)],
      ];
    },
  };
}
