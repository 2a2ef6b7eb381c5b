import { PATTERNS } from '../tables.js';
import type { Tail } from './content.js';
import type { Group } from './scan-groups.js';

const KEY_COLUMNS = 2;
const [OBSERVED, ESTIMATED, DENOISED] = ['observed', 'estimated', 'denoised'].map(
  (name) => PATTERNS.names.indexOf(name) - KEY_COLUMNS,
);

/**
 * Keeps the `most` commonest patterns of a region and sums up the rest. The order of the table will not do: a pattern
 * that only partial fragments show comes last there, however common it is.
 */
export function trimPatterns({ key, text, rows }: Group, most: number): { text: string; tail?: Tail } {
  if (rows <= most) return { text };
  const patterns = text.split('\n', rows).map((line) => {
    const fields = line.slice(key.length).split('\t', DENOISED + 1);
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
  return { text: patterns.map(({ line }) => `${line}\n`).join(''), tail };
}
