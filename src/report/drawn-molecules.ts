import { byPattern, countFragments, stateAt, type PatternCount } from '../base/pattern-counts.js';
import { quantilesOf } from '../base/quantiles.js';

const MOST_DRAWN = 100;

function levelOf(pattern: string): number {
  let level = 0;
  for (let site = 0; site < pattern.length; site++) level += Number(stateAt(pattern, site) === 1);
  return level;
}

/** Every so-manieth fragment, from the most methylated to the least. */
export function drawnMolecules(rows: readonly PatternCount[]): string[] {
  const sorted = rows
    .map(({ pattern, count }) => ({ pattern, count, level: levelOf(pattern) }))
    .sort((a, b) => b.level - a.level || byPattern(b, a));
  const [rowAt, length] = [quantilesOf(sorted.map(({ count }) => count)), Math.min(MOST_DRAWN, countFragments(rows))];
  return Array.from({ length }, (_, at) => sorted[rowAt((at + 0.5) / length)].pattern);
}
