import * as Plot from '@observablehq/plot';
import { byPattern } from '../../../base/pattern-counts.js';
import { sum } from '../../../base/summaries.js';
import type { PatternRow } from '../../../output/tables.js';
import { hasPatternEstimate, isDenoised, type RegionResult } from '../content/results.js';
import { present } from '../format.js';
import { COLOURS, ordinalAxis, percentAxis, plot, type Figure, type LegendItem } from './figure.js';
import { ownSites, runsOf } from './pattern-marks.js';
import { describePattern, frequencyNotes, subjectOf } from './region-text.js';

type Statistic = 'observed' | 'estimated' | 'denoised';

const TITLES = { observed: 'Observed', estimated: 'Estimated', denoised: 'Denoised' };
const { methylated: METHYLATED, unmethylated: UNMETHYLATED } = COLOURS;
const POOLED = '#aab3bc';
/** A third of a pixel. */
const THINNEST_BAND = 0.001;
const MOST_RECTANGLES = 3000;
/** A thinner band would vanish under the line that parts it from the next. */
const THINNEST_PARTED = 0.012;

const methylatedSites = ({ pattern }: PatternRow): number => pattern.split('1').length - 1;

/** Bands from the least methylated pattern up, and on top one for all that are too thin or too many to draw. */
function stack({ patterns, tail }: RegionResult, statistic: Statistic) {
  const members = patterns.filter((pattern) => pattern[statistic] > 0).sort((a, b) => b[statistic] - a[statistic]);
  let rectangles = 0;
  const drawn = members.filter(
    (row) => row[statistic] >= THINNEST_BAND && (rectangles += runsOf(row.pattern).length) <= MOST_RECTANGLES,
  );
  const pooled = sum(members.slice(drawn.length).map((row) => row[statistic])) + (tail?.[statistic] ?? 0);
  drawn.sort((a, b) => methylatedSites(a) - methylatedSites(b) || byPattern(a, b));
  let top = 0;
  const bands = drawn.map((row) => ({ panel: TITLES[statistic], row, low: top, high: (top += row[statistic]) }));
  return { panel: TITLES[statistic], bands, low: top, high: top + pooled };
}

export function patternMapFigure(result: RegionResult): Figure {
  const { row } = result;
  const statistics = present<Statistic>([
    row.complete_fragments > 0 && 'observed',
    hasPatternEstimate(row) && 'estimated',
    isDenoised(row) && 'denoised',
  ]);
  const stacks = statistics.map((statistic) => stack(result, statistic));
  const bands = stacks.flatMap((each) => each.bands);
  const pools = stacks.filter(({ low, high }) => high > low);
  const runs = bands.flatMap((band) => runsOf(ownSites(band.row.pattern)).map((run) => ({ ...band, ...run })));
  const partings = bands.filter(({ low, high }) => high - low >= THINNEST_PARTED && low > 0);
  return {
    name: 'pattern-map',
    title: hasPatternEstimate(row) ? 'Pattern map, before and after correction' : 'Pattern map, not corrected',
    subject: subjectOf(row),
    legend: present<LegendItem>([
      { label: 'Methylated', colour: METHYLATED, shape: 'square' },
      { label: 'Unmethylated', colour: UNMETHYLATED, shape: 'square' },
      pools.length > 0 && { label: 'Rarer patterns, pooled', colour: POOLED, shape: 'square' },
    ]),
    notes: present([
      'Each band is a pattern, and its height is its frequency.',
      isDenoised(row) && 'Denoised frequencies are refitted on the supported patterns alone.',
      ...frequencyNotes(result),
    ]),
    draw: (surface) => [
      [
        plot(surface, {
          height: 330,
          marginTop: 24,
          fx: { domain: stacks.map(({ panel }) => panel), label: null, padding: 0.08 },
          x: ordinalAxis('CpG site', row.sites, (0.9 * (surface.width - 72)) / stacks.length),
          y: { ...percentAxis('Cumulative frequency'), domain: [0, 1], ticks: 5 },
          marks: [
            Plot.rect(runs, {
              fx: 'panel',
              x1: 'from',
              x2: 'to',
              y1: 'low',
              y2: 'high',
              fill: ({ state }: { state: string }) => (state === '1' ? METHYLATED : UNMETHYLATED),
              title: (run: { row: PatternRow }) => describePattern(run.row),
              shapeRendering: 'crispEdges',
            }),
            Plot.rect(pools, { fx: 'panel', y1: 'low', y2: 'high', fill: POOLED }),
            Plot.ruleY(partings, { fx: 'panel', y: 'low', stroke: COLOURS.paper, strokeWidth: 0.7 }),
          ],
        }),
      ],
    ],
  };
}
