import type * as Plot from '@observablehq/plot';
import type { SiteRow } from '../../../output/tables.js';
import { formatCount, shortened } from '../format.js';
import { axis, ordinalAxis } from './figure.js';

export const hasPositions = (sites: readonly SiteRow[]): boolean => !Number.isNaN(sites[0].start);

/** Where each site lies: along the contig, or for a count table, at its number. */
export function siteAxis(sites: readonly SiteRow[], length: number) {
  if (!hasPositions(sites)) {
    const scale = ordinalAxis('CpG site', sites.length, length);
    return { places: sites.map((_, at) => at + 1), span: sites.length, scale };
  }
  const places = sites.map(({ start }) => start);
  const [first, last] = [places[0], places[places.length - 1]];
  const margin = Math.max(2, 0.03 * (last - first));
  const scale: Plot.ScaleOptions = {
    ...axis(`Position on ${shortened(sites[0].chrom ?? '', 20)} (0-based)`),
    domain: [first - margin, last + margin],
    ticks: Math.max(2, Math.floor(length / 130)),
    tickFormat: (position: number) => (Number.isInteger(position) ? formatCount(position) : ''),
  };
  return { places, span: last - first + 2 * margin, scale };
}

/** The places nearest to `places`, by least squares, that keep their order and lie `gap` apart between the bounds. */
export function spreadApart(places: readonly number[], gap: number, low: number, high: number): number[] {
  // Less `gap` for each site before it, a place need only not fall: pool adjacent violators.
  const pools: { total: number; size: number }[] = [];
  places.forEach((place, at) => {
    const pool = { total: place - at * gap, size: 1 };
    for (let last = pools.at(-1); last && last.total / last.size > pool.total / pool.size; last = pools.at(-1)) {
      pool.total += last.total;
      pool.size += last.size;
      pools.pop();
    }
    pools.push(pool);
  });
  const highest = high - (places.length - 1) * gap;
  return pools
    .flatMap(({ total, size }) => Array<number>(size).fill(Math.min(Math.max(total / size, low), highest)))
    .map((place, at) => place + at * gap);
}
