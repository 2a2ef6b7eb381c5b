// The entries of the cycle tables, site by site.
import type { Finding } from '../diagnostics/findings.js';
import { Cycle } from './cycle-table.js';

export interface CallCount {
  calls: number;
  methylated: number;
}

export interface Cell extends CallCount {
  strand: number;
  side: number;
  zone: number;
  isRepaired: boolean;
}

export interface SiteCycles extends CallCount {
  position: number;
  cells: Cell[];
}

export function total(counts: readonly CallCount[]): CallCount {
  const sum = { calls: 0, methylated: 0 };
  for (const { calls, methylated } of counts) {
    sum.calls += calls;
    sum.methylated += methylated;
  }
  return sum;
}

export const onStrand = (cells: readonly Cell[], strand: number): Cell[] =>
  cells.filter((cell) => cell.strand === strand);

export const levelOf = ({ calls, methylated }: CallCount): number => methylated / calls;

/** The sites that are in a pattern, of a region that is converted. */
export function siteCyclesOf({ target, reads: { cycles }, regions }: Finding): SiteCycles[] {
  const used = new Set<number>();
  for (const region of regions.filter(({ status }) => status !== 'not_converted'))
    for (const { position, inPattern } of region.sites()) if (inPattern) used.add(position);
  const sites: SiteCycles[] = [];
  for (let at = 0; at < cycles.length; at += 2) {
    const [key, calls] = [cycles[at], cycles[at + 1]];
    const position = target.sites[key >> Cycle.SiteShift];
    if (!used.has(position)) continue;
    if (sites.at(-1)?.position !== position) sites.push({ position, cells: [], calls: 0, methylated: 0 });
    const site = sites[sites.length - 1];
    const methylated = key & Cycle.Methylated ? calls : 0;
    site.calls += calls;
    site.methylated += methylated;
    const last = site.cells.at(-1);
    if (last && key >> Cycle.ZoneShift === cycles[at - 2] >> Cycle.ZoneShift) {
      last.calls += calls;
      last.methylated += methylated;
      continue;
    }
    site.cells.push({
      strand: (key >> Cycle.StrandShift) & 1,
      side: (key >> Cycle.SideShift) & Cycle.SideMask,
      zone: (key >> Cycle.ZoneShift) & Cycle.ZoneMask,
      isRepaired: ((key >> Cycle.RepairedShift) & 1) === 1,
      calls,
      methylated,
    });
  }
  return sites;
}

/** The fragments that one molecule gives, before any consensus. Where that is unknown, those that share random ends. */
export function copiesIn({ regions, reads }: Finding): number {
  const byEnds = Number.isNaN(reads.start) && Number.isNaN(reads.end) && reads.sameEnds < Infinity ? reads.sameEnds : 1;
  const ratios = regions.map(
    ({ packed: { fragments, families }, molecules }) => (fragments / molecules.value || byEnds) * (families?.size || 1),
  );
  return ratios.reduce((a, b) => Math.max(a, b), 1);
}
