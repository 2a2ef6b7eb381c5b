import * as Plot from '@observablehq/plot';
import { COLOURS } from './figure.js';
import type { LegendItem } from './figure.js';

/** Below this radius, circles give way to strips. */
export const LEAST_RADIUS = 2;

export const STATE_LEGEND: LegendItem[] = [
  { label: 'Methylated', colour: COLOURS.ink, shape: 'dot' },
  { label: 'Unmethylated', colour: COLOURS.ink, shape: 'ring' },
];

/** Neighbouring sites in the same state. `from` and `to` are edges on an axis that numbers sites from 1. */
export function runsOf(pattern: string): { state: string; from: number; to: number }[] {
  return Array.from(pattern.matchAll(/0+|1+/g), ({ 0: run, index }) => ({
    state: run[0],
    from: index + 0.5,
    to: index + run.length + 0.5,
  }));
}

/** A cohort's pattern, over the sites that its own sample has. */
export const ownSites = (pattern: string): string => pattern.replaceAll('.', '');

const fillOf = ({ state }: { state: string }): string => (state === '1' ? COLOURS.ink : COLOURS.paper);

/**
 * Patterns as beads on strings, with a gap for a `.`. Patterns are numbered from 1 on one axis, and sites on the axis
 * `along`, unless `places` says where each lies.
 */
export function patternMarks(
  patterns: readonly string[],
  along: 'x' | 'y',
  radius: number,
  places?: readonly number[],
): Plot.Markish[] {
  const across = along === 'x' ? 'y' : 'x';
  const strings = patterns.map((pattern, at) => ({ rank: at + 1, pattern }));
  if (radius < LEAST_RADIUS) {
    const strips = (spell: (pattern: string) => string) =>
      strings.flatMap(({ rank, pattern }) =>
        runsOf(spell(pattern)).map((run) => ({ ...run, low: rank - 0.35, high: rank + 0.35 })),
      );
    const edges = { [`${along}1`]: 'from', [`${along}2`]: 'to', [`${across}1`]: 'low', [`${across}2`]: 'high' };
    // An outline around every run would blacken a pattern that has many.
    return [
      Plot.rect(
        strips((pattern) => pattern.replaceAll('0', '.')),
        { ...edges, fill: COLOURS.ink },
      ),
      Plot.rect(
        strips((pattern) => pattern.replaceAll('1', '0')),
        { ...edges, stroke: COLOURS.ink, strokeWidth: 0.5 },
      ),
    ];
  }
  const placeOf = (site: number): number => places?.[site] ?? site + 1;
  const ends = strings.map(({ rank, pattern }) => ({ rank, from: placeOf(0), to: placeOf(pattern.length - 1) }));
  const beads = strings
    .flatMap(({ rank, pattern }) => Array.from(pattern, (state, site) => ({ rank, state, place: placeOf(site) })))
    .filter(({ state }) => state !== '.');
  return [
    Plot.link(ends, { [across]: 'rank', [`${along}1`]: 'from', [`${along}2`]: 'to', stroke: COLOURS.rule }),
    Plot.dot(beads, {
      [across]: 'rank',
      [along]: 'place',
      r: radius,
      fill: fillOf,
      stroke: COLOURS.ink,
      strokeWidth: 0.9,
    }),
  ];
}
