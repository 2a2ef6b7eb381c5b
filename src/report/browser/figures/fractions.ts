// Who has molecules of the source, and how well the standards come out.
import * as Plot from '@observablehq/plot';
import type { FractionRow } from '../../../output/detection-tables.js';
import { formatChance, formatPercent, formatShare, present } from '../format.js';
import { COLOURS, nameAxis, plot, type Figure, type LegendItem } from './figure.js';
import { logScale } from './log-scale.js';

const ROW_HEIGHT = 15;
/** An interval that reaches far below every limit would squeeze the rest of the axis. */
const BELOW_LIMITS = 30;

const KINDS = {
  detected: { label: 'Detected', colour: COLOURS.spurious, shape: 'dot' },
  sample: { label: 'Not detected', colour: COLOURS.estimated, shape: 'dot' },
  untested: { label: 'Not tested', colour: COLOURS.estimated, shape: 'dot' },
  negative: { label: 'Negative, judged by the others', colour: COLOURS.observed, shape: 'dot' },
} satisfies Record<string, LegendItem>;

const kindOf = ({ detected, role }: FractionRow): LegendItem =>
  KINDS[detected ? 'detected' : role === 'negative' ? 'negative' : detected === false ? 'sample' : 'untested'];

const titleOf = (row: FractionRow): string =>
  `${row.sample}: ${formatShare(row.fraction, row.fraction_low, row.fraction_high)}, q = ${formatChance(row.q)}`;

function scaleFor(rows: readonly FractionRow[], more: readonly number[] = []) {
  const least = Math.min(...rows.map(({ fraction_high }) => fraction_high)) / BELOW_LIMITS;
  const values = rows.flatMap(({ fraction, fraction_low, limit }) => [fraction, fraction_low, limit]);
  return logScale([...values, ...more].map((value) => (value > 0 ? Math.max(value, least) : 0)));
}

/** The samples by falling fraction, and then the negatives. */
export const shownFractions = (rows: readonly FractionRow[]): FractionRow[] =>
  ['sample', 'negative'].flatMap((role) =>
    rows.filter((row) => row.role === role && row.fraction >= 0).sort((a, b) => b.fraction - a.fraction),
  );

export function fractionsFigure(rows: readonly FractionRow[], total = rows.length): Figure | undefined {
  if (rows.length === 0) return undefined;
  const { place, options } = scaleFor(rows);
  const dots = rows.map((row, y) => ({
    y,
    x: place(row.fraction),
    x1: place(row.fraction_low),
    x2: place(row.fraction_high),
    limit: place(row.limit),
    colour: kindOf(row).colour,
    title: titleOf(row),
  }));
  const limits = dots.filter(({ limit }) => !Number.isNaN(limit));
  return {
    name: 'fractions',
    title: 'Fraction of the source in each sample',
    subject: [],
    legend: [
      ...new Set(rows.map(kindOf)),
      ...present<LegendItem>([limits.length > 0 && { label: 'Limit', colour: COLOURS.ink, shape: 'cross' }]),
    ],
    notes: present([
      'Lines are 95% intervals.',
      limits.length > 0 && 'The limit is the least fraction that would be detected 95% of the time.',
      total > rows.length && `${rows.length} of ${total} samples are shown.`,
    ]),
    draw(surface) {
      const { scale, margin } = nameAxis(
        '',
        rows.map(({ sample }) => sample),
        24,
      );
      const marks = [
        Plot.ruleY(dots, { y: 'y', x1: 'x1', x2: 'x2', stroke: 'colour', strokeWidth: 1.5 }),
        Plot.dot(limits, { x: 'limit', y: 'y', symbol: 'times', r: 2.5, stroke: COLOURS.ink, strokeWidth: 1 }),
        Plot.dot(dots, { x: 'x', y: 'y', fill: 'colour', title: 'title', r: 3.5 }),
      ];
      const x = options('x', 'Fraction', surface.width - margin);
      const y = { ...scale, label: null, domain: [rows.length - 0.5, -0.5] };
      return [
        [
          plot(surface, {
            height: ROW_HEIGHT * rows.length + 48,
            marginLeft: margin - 16,
            marginRight: 24,
            x,
            y,
            marks,
          }),
        ],
      ];
    },
  };
}

export function standardsFigure(all: readonly FractionRow[], isCorrected: boolean): Figure | undefined {
  const rows = all.filter(({ role, fraction }) => role === 'standard' && fraction >= 0);
  if (rows.length === 0) return undefined;
  const { place, options, floor } = scaleFor(
    rows,
    rows.map(({ known_fraction }) => known_fraction),
  );
  const dots = rows.map((row) => ({
    x: place(row.known_fraction),
    y: place(row.fraction),
    y1: place(row.fraction_low),
    y2: place(row.fraction_high),
    title: `${titleOf(row)}; known ${formatPercent(row.known_fraction)}`,
  }));
  return {
    name: 'standards',
    title: 'Standards against their known shares',
    subject: [],
    legend: [],
    notes: present([
      'On the diagonal the two agree. Lines are 95% intervals.',
      isCorrected && 'Each standard is corrected for the PCR bias that the others show.',
    ]),
    draw({ document, width }) {
      const side = Math.min(width, 400);
      const marks = [
        Plot.line([floor, 0], { x: (end: number) => end, y: (end: number) => end, stroke: COLOURS.observed }),
        Plot.ruleX(dots, { x: 'x', y1: 'y1', y2: 'y2', stroke: COLOURS.estimated, strokeWidth: 1.5 }),
        Plot.dot(dots, { x: 'x', y: 'y', fill: COLOURS.estimated, title: 'title', r: 3 }),
      ];
      const [x, y] = [options('x', 'Known share', side - 80), options('y', 'Fraction', side - 80)];
      return [[plot({ document, width: side }, { height: side - 30, marginLeft: 66, marginRight: 24, x, y, marks })]];
    },
  };
}
