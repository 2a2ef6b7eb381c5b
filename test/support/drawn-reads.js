import { rowsOf } from './libraries.js';

/** The counts of a table of several samples, by sample and region, with a space between. */
export function readCells(path) {
  const cells = new Map();
  for (const { sample, region, pattern, count } of rowsOf(path)) {
    const key = `${sample} ${region}`;
    cells.set(key, [...(cells.get(key) ?? []), { pattern, count }]);
  }
  return cells;
}

/** `size` of the reads, with replacement. */
export function drawn(counts, size, random) {
  const reads = counts.flatMap(({ pattern, count }) => new Array(count).fill(pattern));
  return Array.from({ length: size }, () => ({ pattern: reads[Math.floor(random() * reads.length)], count: 1 }));
}
