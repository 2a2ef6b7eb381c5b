// Rows of shares, with a dot for every sample and the test beside them.
import * as Plot from '@observablehq/plot';
import { mean } from '../../../base/summaries.js';
import type { DifferenceRow, PatternDifferenceRow } from '../../../output/cohort-tables.js';
import { SIGNIFICANT } from '../../../output/evidence.js';
import type { ResultsIndex } from '../../content.js';
import { formatChance, formatPercent, formatPoints, shortened } from '../format.js';
import { COLOURS, percentAxis, plot, type Surface } from './figure.js';
import { groupColour, jitter, sidesOf } from './groups.js';

const ROW_HEIGHT = 38;
const TEXT_WIDTH = 190;
/** Each group's distance from the middle of its row, in rows. */
const LANE = 0.19;

type Test = Pick<PatternDifferenceRow, 'difference' | 'difference_low' | 'difference_high' | 'p' | 'q' | 'measured_q'>;

export interface DotRow {
  name: string;
  /** For each sample of the page. NaN where it has none. */
  shares: number[];
  test?: Test;
}

export const isClear = (test?: Test): boolean => (test?.q ?? NaN) <= SIGNIFICANT;

export function describeTest(test?: Test): string {
  if (!test || Number.isNaN(test.p)) return test ? formatPoints(test.difference) : '';
  const interval = `${formatPoints(test.difference_low)} to ${formatPoints(test.difference_high)}`;
  const measured =
    !isClear(test) && test.measured_q <= SIGNIFICANT ? `, as measured ${formatChance(test.measured_q)}` : '';
  return `${formatPoints(test.difference)} (${interval})\nq = ${formatChance(test.q)}${measured}`;
}

/** `lead` is the plot that names the rows, which lie at 1, 2 and so on. */
export function drawDotRows(
  { document, width }: Surface,
  index: ResultsIndex,
  difference: DifferenceRow,
  rows: readonly DotRow[],
  lead: Plot.PlotOptions & { width: number },
): SVGSVGElement[][] {
  const lanes = rows.flatMap(({ name, shares }, kind) =>
    sidesOf(index, difference).map((side, lane) => {
      const y = kind + 1 + (2 * lane - 1) * LANE;
      const dots = index.samples.flatMap((sample, at) => {
        if (sample.group !== side || !(shares[at] >= 0)) return [];
        const title = `${sample.name}: ${shortened(name, 60)} ${formatPercent(shares[at])}`;
        return { x: shares[at], y: y + 0.2 * jitter(at), fill: groupColour(index, side), title };
      });
      return { dots, x: mean(dots.map(({ x }) => x)), y1: y - LANE, y2: y + LANE };
    }),
  );
  const layout = {
    height: rows.length * ROW_HEIGHT + 44,
    marginTop: 4,
    y: { domain: [rows.length + 0.5, 0.5], axis: null },
  };
  const middle = Math.max(160, width - lead.width - TEXT_WIDTH);
  const dots = {
    x: 'x',
    y: 'y',
    fill: 'fill',
    title: 'title',
    r: index.samples.length > 80 ? 1.8 : 3,
    fillOpacity: 0.7,
  };
  const marks = [
    Plot.ruleY(rows.slice(1), { y: (_, at: number) => at + 1.5, stroke: COLOURS.rest }),
    Plot.dot(
      lanes.flatMap((lane) => lane.dots),
      dots,
    ),
    Plot.ruleX(lanes, { x: 'x', y1: 'y1', y2: 'y2', strokeWidth: 2 }),
  ];
  const x = { ...percentAxis('Frequency'), zero: true, nice: true, grid: true, line: true, ticks: middle / 80 };
  const labels = [true, false].map((wanted) =>
    Plot.text(rows, {
      y: (_, at: number) => at + 1,
      text: ({ test }: DotRow) => (isClear(test) === wanted ? describeTest(test) : ''),
      frameAnchor: 'left',
      lineHeight: 1.2,
      ...(wanted ? { fontWeight: 'bold' } : { fill: COLOURS.faint }),
    }),
  );
  return [
    [
      plot({ document, width: lead.width }, { ...layout, marginLeft: 6, ...lead }),
      plot({ document, width: middle }, { ...layout, marginLeft: 12, x, marks }),
      plot({ document, width: TEXT_WIDTH }, { ...layout, marginLeft: 8, marginRight: 0, marks: labels }),
    ],
  ];
}
