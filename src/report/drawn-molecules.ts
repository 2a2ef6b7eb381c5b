import { byPattern, countFragments, type PatternCount } from '../base/pattern-counts.js';
import { quantilesOf } from '../base/quantiles.js';

const MOST_DRAWN = 100;

const levelOf = (pattern: string): number => pattern.replace(/[^1]/g, '').length;

/** Every so-manieth fragment, from the most methylated to the least. */
export function drawnMolecules(rows: readonly PatternCount[]): string[] {
  const sorted = rows
    .map((row) => ({ ...row, level: levelOf(row.pattern) }))
    .sort((a, b) => b.level - a.level || byPattern(b, a));
  const [rowAt, length] = [quantilesOf(sorted.map(({ count }) => count)), Math.min(MOST_DRAWN, countFragments(rows))];
  return Array.from({ length }, (_, at) => sorted[rowAt((at + 0.5) / length)].pattern);
}
