import { TableReader, linesOf, type Group } from '../output/read-table.js';
import { PATTERNS } from '../output/tables.js';
import type { Tail } from './content.js';
import { drawnMolecules } from './drawn-molecules.js';

/**
 * Keeps the `most` commonest patterns of a region and sums up the rest. The order of the table will not do: a pattern
 * that only partial fragments show comes last there, however common it is.
 */
export function trimPatterns(
  reader: TableReader<typeof PATTERNS.columns>,
  group: Group,
  most: number,
): { text: string | Buffer; tail?: Tail } {
  if (group.size <= most) return { text: group.bytes };
  const rows = reader.parse(group, ['pattern', 'count', 'observed', 'estimated', 'denoised']);
  const patterns = linesOf(group).map((line, at) => {
    const [observed, estimated, denoised] = [rows[at].observed || 0, rows[at].estimated || 0, rows[at].denoised || 0];
    return { line, observed, estimated, denoised, largest: Math.max(observed, estimated, denoised) };
  });
  const rare = patterns.sort((a, b) => b.largest - a.largest).splice(most);
  const tail = {
    patterns: rare.length,
    observed: 0,
    estimated: 0,
    denoised: 0,
    largest: rare[0].largest,
    molecules: drawnMolecules(rows),
  };
  for (const { observed, estimated, denoised } of rare) {
    tail.observed += observed;
    tail.estimated += estimated;
    tail.denoised += denoised;
  }
  return { text: patterns.map(({ line }) => `${line}\n`).join(''), tail };
}
