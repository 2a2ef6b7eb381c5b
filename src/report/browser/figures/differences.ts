// One region's patterns, with every sample's frequency by group.
import * as Plot from '@observablehq/plot';
import { counted } from '../../../base/text.js';
import type { DifferenceRow, PatternDifferenceRow } from '../../../output/cohort-tables.js';
import { SIGNIFICANT } from '../../../output/evidence.js';
import { SHARE_UNITS, type ResultsIndex } from '../../content.js';
import type { CohortRegion } from '../content/results.js';
import { formatChance, formatPercent, formatPoints, present, shortened } from '../format.js';
import { COLOURS, ordinalAxis, percentAxis, plot, type Figure } from './figure.js';
import { designOf, groupColour, groupSwatch, jitter } from './groups.js';
import { STATE_LEGEND, patternMarks } from './pattern-marks.js';

const ROW_HEIGHT = 38;
const TEXT_WIDTH = 190;
/** Each group's distance from the middle of its pattern's row, in rows. */
const LANE = 0.19;

export function differenceFigure(index: ResultsIndex, region: CohortRegion, row: DifferenceRow): Figure | undefined {
  if (!region.composition || region.composition.patterns.length === 0) return undefined;
  const { patterns, shares } = region.composition;
  // The comparison has more sites than the cohort's patterns, so these would not show what it found.
  if (patterns[0].replaceAll('.', '').length < row.sites) return undefined;
  const groups = [row.baseline, row.group];
  const tests = patterns.map((pattern) =>
    region.patternDifferences.find((each) => each.pattern === pattern && each.group === row.group),
  );
  const laneOf = (group: string | undefined, kind: number): number =>
    kind + 1 + (group === row.baseline ? -LANE : LANE);
  const dots = index.samples.flatMap(({ name, group }, at) =>
    (groups.includes(group ?? '') ? (shares[at]?.slice(0, -1) ?? []) : []).map((share, kind) => ({
      x: share / SHARE_UNITS,
      y: laneOf(group, kind) + 0.2 * jitter(at),
      fill: groupColour(index, group),
      title: `${name}: m${shortened(patterns[kind], 60)} ${formatPercent(share / SHARE_UNITS)}`,
    })),
  );
  const means = tests.flatMap((test, kind) =>
    test ? [test.baseline_mean, test.group_mean].map((x, side) => ({ x, y: laneOf(groups[side], kind) })) : [],
  );
  const isClear = (test?: PatternDifferenceRow): boolean => (test?.q ?? NaN) <= SIGNIFICANT;
  const describe = (test?: PatternDifferenceRow): string =>
    !test
      ? ''
      : Number.isNaN(test.p)
        ? formatPoints(test.difference)
        : `${formatPoints(test.difference)} (${formatPoints(test.difference_low)} to ${formatPoints(test.difference_high)})\nq = ${formatChance(test.q)}`;
  const undrawn =
    new Set(region.patternDifferences.map(({ pattern }) => pattern).filter((pattern) => /^[01.]+$/.test(pattern)))
      .size - patterns.length;
  const y = { domain: [patterns.length + 0.5, 0.5], axis: null };
  const layout = { height: patterns.length * ROW_HEIGHT + 44, marginTop: 4, y };
  return {
    name: 'differences',
    title: [`${row.group} against ${row.baseline}`, ...designOf(index)].join(', '),
    subject: index.comparison?.groups.length === 1 ? [row.region] : [row.region, row.group],
    groups: [groupSwatch(index, row.baseline, row.baseline_samples), groupSwatch(index, row.group, row.group_samples)],
    legend: STATE_LEGEND.map((item) => ({ ...item, label: `${item.label} CpG` })),
    notes: present([
      "Each coloured dot is a sample, and each black line a group's mean.",
      `Differences are ${row.group} less ${row.baseline}, in percentage points, with 95% intervals.`,
      undrawn > 0 && `Not drawn: ${counted(undrawn, 'rarer pattern')}.`,
      row.resolution === 'diffuse' && 'The region is diffuse, so these patterns hold only a part of its molecules.',
      row.note !== undefined && `Note: ${row.note}.`,
    ]),
    draw({ document, width }) {
      const sites = patterns[0].length;
      const length = Math.min(0.28 * width, Math.max(60, 16 * sites));
      const rules = Plot.ruleY(patterns.slice(1), { y: (_, at: number) => at + 1.5, stroke: COLOURS.rest });
      const middle = Math.max(160, width - length - 20 - TEXT_WIDTH);
      const labels = (wanted: boolean): Plot.Markish =>
        Plot.text(tests, {
          y: (_, at: number) => at + 1,
          text: (test?: PatternDifferenceRow) => (isClear(test) === wanted ? describe(test) : ''),
          frameAnchor: 'left',
          lineHeight: 1.2,
          ...(wanted ? { fontWeight: 'bold' } : { fill: COLOURS.faint }),
        });
      return [
        [
          plot(
            { document, width: length + 20 },
            {
              ...layout,
              marginLeft: 6,
              x: ordinalAxis('CpG site', sites, length),
              marks: patternMarks(patterns, 'x', Math.min(5.5, (0.4 * length) / sites)),
            },
          ),
          plot(
            { document, width: middle },
            {
              ...layout,
              marginLeft: 12,
              x: { ...percentAxis('Frequency'), zero: true, nice: true, grid: true, line: true, ticks: middle / 80 },
              marks: [
                rules,
                Plot.dot(dots, {
                  x: 'x',
                  y: 'y',
                  fill: 'fill',
                  title: 'title',
                  r: index.samples.length > 80 ? 1.8 : 3,
                  fillOpacity: 0.7,
                }),
                Plot.ruleX(means, {
                  x: 'x',
                  y1: ({ y: at }: { y: number }) => at - LANE,
                  y2: ({ y: at }: { y: number }) => at + LANE,
                  strokeWidth: 2,
                }),
              ],
            },
          ),
          plot(
            { document, width: TEXT_WIDTH },
            { ...layout, marginLeft: 8, marginRight: 0, marks: [labels(true), labels(false)] },
          ),
        ],
      ];
    },
  };
}
