import { PATTERNS } from '../output/tables.js';
import type { Tail } from './content.js';
import { cellIndex, cellsOf, joinLines, linesOf } from '../output/read-groups.js';
import type { Group } from '../output/read-groups.js';

const [OBSERVED, ESTIMATED, DENOISED] = ['observed', 'estimated', 'denoised'].map((name) => cellIndex(PATTERNS, name));

/**
 * Keeps the `most` commonest patterns of a region and sums up the rest. The order of the table will not do: a pattern
 * that only partial fragments show comes last there, however common it is.
 */
export function trimPatterns(group: Group, most: number): { text: string | Buffer; tail?: Tail } {
  if (group.rows <= most) return { text: group.bytes };
  const patterns = linesOf(group).map((line) => {
    const fields = cellsOf(line, group.key, DENOISED + 1);
    const observed = Number(fields[OBSERVED]) || 0;
    const estimated = Number(fields[ESTIMATED]) || 0;
    const denoised = Number(fields[DENOISED]) || 0;
    return { line, observed, estimated, denoised, largest: Math.max(observed, estimated, denoised) };
  });
  const rare = patterns.sort((a, b) => b.largest - a.largest).splice(most);
  const tail = { patterns: rare.length, observed: 0, estimated: 0, denoised: 0, largest: rare[0].largest };
  for (const { observed, estimated, denoised } of rare) {
    tail.observed += observed;
    tail.estimated += estimated;
    tail.denoised += denoised;
  }
  return { text: joinLines(patterns.map(({ line }) => line)), tail };
}
