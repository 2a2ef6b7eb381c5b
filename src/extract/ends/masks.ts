// Finds the ends of reads whose calls differ from other calls of the same CpGs, and the masks that would remove them.
import { median } from '../../base/summaries.js';
import { firstSiteFrom } from '../fragments/packed-pattern.js';
import { Contrast, LIKELY, SURE } from './contrast.js';
import { ZONE_EDGES } from './cycle-table.js';
import { SIDES } from './m-bias.js';
import { levelOf, onStrand, total, type CallCount, type Cell, type SiteCycles } from './site-cycles.js';

const LEAST_SHIFT = 0.03;
/** Ends whose scores are within this ratio may be two views of one fault. */
const RIVAL_RATIO = 0.7;
/** Strands that differ by this much at a region's middle site, and likely do so overall, are not compared with each other. */
const STRAND_OFFSET = 0.05;
/** The share of an end's calls that must face a repaired end. In a non-directional library half do. */
const FACING_SHARE = 1 / 3;
/** A rise over more bases than this, at an end that is not repaired, only mirrors a repair that reaches far. */
const LONGEST_RISE = 16;

/** The zones that are masked at one side, and by how much their calls differ. */
export interface Mask {
  side: number;
  zones: number;
  shift: number;
}

function strandsDiffer(sites: readonly SiteCycles[], copies: number): boolean {
  if (
    sites.every(
      ({ cells }) => cells[0].strand === cells[cells.length - 1].strand && cells[0].strand === sites[0].cells[0].strand,
    )
  )
    return false;
  const overall = new Contrast();
  const offsets = sites.map((site) => {
    const [top, bottom] = [0, 1].map((strand) => total(onStrand(site.cells, strand)));
    overall.add(top, site, copies * sites.length);
    return levelOf(top) - levelOf(bottom);
  });
  return Math.abs(median(offsets)) > STRAND_OFFSET && overall.score > LIKELY;
}

/** For each side and each longer mask than it has: the calls that would go, against those that would stay. */
export class MaskSearch {
  private readonly contrasts = SIDES.map(() => ZONE_EDGES.map(() => new Contrast()));
  /** By side, its calls that face a repaired end, less `FACING_SHARE` of all. */
  private readonly facing = SIDES.map(() => 0);

  constructor(private readonly masks: readonly Mask[]) {}

  unmasked(cells: readonly Cell[]): Cell[] {
    return cells.filter(({ side, zone }) => zone >= this.masks[side].zones);
  }

  /** The `sites` of one region, among its `positions`. One molecule gives `copies` fragments. */
  add(sites: readonly SiteCycles[], positions: readonly number[], copies: number): void {
    const isApart = strandsDiffer(sites, copies);
    const usual = median(sites.map(levelOf));
    for (const { position, cells } of sites) {
      if (cells.length < 2) continue;
      const left = this.unmasked(cells);
      for (const stratum of isApart ? [onStrand(left, 0), onStrand(left, 1)] : [left]) {
        const all = total(stratum);
        for (const { side, zones } of this.masks) {
          const own = stratum.filter((cell) => cell.side === side && cell.zone < ZONE_EDGES.length);
          const inside = { calls: 0, methylated: 0 };
          for (let zone = zones; zone < ZONE_EDGES.length && own.length > 0; zone++) {
            for (const cell of own) if (cell.zone === zone) this.take(cell, inside);
            if (inside.calls === 0) continue;
            const reach = (ZONE_EDGES[zone] - (zones > 0 ? ZONE_EDGES[zones - 1] : 0)) / 2;
            const neighbours = firstSiteFrom(positions, position + reach) - firstSiteFrom(positions, position - reach);
            this.contrasts[side][zone].add(inside, all, copies * neighbours, usual);
          }
        }
      }
    }
  }

  /** The mask that should be added next, if any. One that has begun grows on less evidence. */
  next(): Mask | undefined {
    const suspects = this.contrasts
      .flatMap((byZone, side) => {
        const isFault = ({ shift, score }: Contrast): boolean =>
          Math.abs(shift) > LEAST_SHIFT && score > (shift * this.masks[side].shift > 0 ? LIKELY : SURE);
        const best = byZone
          .filter(isFault)
          .sort((a, b) => b.score - a.score)
          .at(0);
        if (!best) return [];
        const { shift, score, strangeness } = best;
        const [zones, isRepaired] = [byZone.indexOf(best) + 1, this.facing[side] > 0];
        const isMirror = shift > 0 && !isRepaired && ZONE_EDGES[zones - 1] > LONGEST_RISE;
        return isMirror ? [] : { side, zones, shift, score, strangeness, isRepaired };
      })
      .sort((a, b) => b.score - a.score);
    // Where ends differ only from each other, end repair is likeliest, and else the one that is unlike its region.
    return (
      suspects.find(({ shift, isRepaired }) => shift < 0 && isRepaired) ??
      suspects
        .filter(({ score }) => score >= RIVAL_RATIO * suspects[0].score)
        .sort((a, b) => b.strangeness - a.strangeness)[0]
    );
  }

  private take({ side, isRepaired, calls, methylated }: Cell, inside: CallCount): void {
    inside.calls += calls;
    inside.methylated += methylated;
    this.facing[side] += calls * (Number(isRepaired) - FACING_SHARE);
  }
}
