// Finds the ends of reads whose calls differ from other calls of the same CpGs, and the masks that would remove them.
import { median } from '../../base/summaries.js';
import type { Finding } from '../diagnostics/findings.js';
import { firstSiteFrom } from '../fragments/packed-pattern.js';
import { ZONE_EDGES } from './cycle-table.js';
import { SIDES } from './m-bias.js';
import { copiesIn, levelOf, siteCyclesOf, total, type CallCount, type Cell } from './site-cycles.js';

/** A difference matters from this size, and is believed from this many standard errors. */
const LEAST_SHIFT = 0.03;
export const SURE = 5;
/** A mask grows while the next zones differ by this many standard errors. */
const LIKELY = 2.5;
/** Ends whose scores are within this ratio may be two views of one fault. */
const RIVAL_RATIO = 0.7;
/** Strands that differ by this much at a region's middle site, and likely do so overall, are not compared with each other. */
const STRAND_OFFSET = 0.05;
/** The share of an end's calls that must face a repaired end. In a non-directional library half do. */
const FACING_SHARE = 1 / 3;
/** A rise over more bases than this, at an end that is not repaired, only mirrors a repair that reaches far. */
const LONGEST_RISE = 16;

/** Calls of one CpG that should all have one level. */
interface Stratum {
  cells: Cell[];
  position: number;
  /** The target's CpGs, their mean level, and the fragments that one molecule gives. */
  sites: readonly number[];
  usual: number;
  copies: number;
}

/** Mantel and Haenszel's sums for the calls of some zones against those further in. */
class Contrast {
  private excess = 0;
  private weight = 0;
  private variance = 0;
  private fromUsual = 0;
  /** Calls that face a repaired end, less `FACING_SHARE` of all. */
  facing = 0;

  /** `dependence` is the factor by which copies, and neighbouring CpGs, raise the variance. */
  add(inside: CallCount, all: CallCount, dependence: number, usual = 0): this {
    const [weight, level] = [inside.calls * (1 - inside.calls / all.calls), levelOf(all)];
    if (!(weight > 0)) return this;
    this.excess += inside.methylated - inside.calls * level;
    this.weight += weight;
    this.variance += (dependence * weight * level * (1 - level) * all.calls) / (all.calls - 1);
    this.fromUsual += weight * (levelOf(inside) - usual);
    return this;
  }

  get shift(): number {
    return this.excess / this.weight;
  }

  get score(): number {
    return Math.abs(this.excess) / Math.sqrt(this.variance) || 0;
  }

  /** How far the calls lie from the usual level of their regions. */
  get strangeness(): number {
    return Math.abs(this.fromUsual / this.weight);
  }
}

export const contrastOf = (first: CallCount, second: CallCount, dependence: number): Contrast =>
  new Contrast().add(first, total([first, second]), dependence);

export const onStrand = (cells: readonly Cell[], strand: number): Cell[] =>
  cells.filter((cell) => cell.strand === strand);

function strataOf(finding: Finding): Stratum[] {
  const sites = siteCyclesOf(finding);
  if (sites.every(({ cells }) => cells.length === 1)) return [];
  const offsets = sites.map(({ cells }) => levelOf(total(onStrand(cells, 0))) - levelOf(total(onStrand(cells, 1))));
  const shared = { sites: finding.target.sites, usual: median(sites.map(levelOf)), copies: copiesIn(finding) };
  const overall = new Contrast();
  for (const site of sites) overall.add(total(onStrand(site.cells, 0)), site, shared.copies * sites.length);
  const isApart = Math.abs(median(offsets)) > STRAND_OFFSET && overall.score > LIKELY;
  return sites.flatMap(({ position, cells }) =>
    (isApart ? [onStrand(cells, 0), onStrand(cells, 1)] : [cells])
      .filter((own) => own.some(({ side, zone }) => side !== own[0].side || zone !== own[0].zone))
      .map((own) => ({ ...shared, position, cells: own })),
  );
}

/** By side, for masks that reach up to each zone: the calls that each would add to `masked`, against those that it leaves. */
function contrastsBeyond(findings: readonly Finding[], masked: readonly number[]): Contrast[][] {
  const contrasts = SIDES.map(() => ZONE_EDGES.map(() => new Contrast()));
  for (const finding of findings) {
    for (const { cells, position, sites, usual, copies } of strataOf(finding)) {
      const left = cells.filter(({ side, zone }) => zone >= masked[side]);
      const all = total(left);
      contrasts.forEach((byZone, side) => {
        const own = left.filter((cell) => cell.side === side && cell.zone < ZONE_EDGES.length);
        if (own.length === 0) return;
        const facing = total(own.filter(({ isRepaired }) => isRepaired)).calls - FACING_SHARE * total(own).calls;
        const nearest = Math.min(...own.map(({ zone }) => zone));
        ZONE_EDGES.forEach((edge, zone) => {
          if (zone < nearest) return;
          byZone[zone].facing += facing;
          const reach = (edge - (ZONE_EDGES[masked[side] - 1] ?? 0)) / 2;
          const neighbours = firstSiteFrom(sites, position + reach) - firstSiteFrom(sites, position - reach);
          byZone[zone].add(total(own.filter((cell) => cell.zone <= zone)), all, copies * neighbours, usual);
        });
      });
    }
  }
  return contrasts;
}

export interface EndFaults {
  /** By side, the zones that should be masked. */
  masked: number[];
  /** The first fault that was found, if any. */
  worst?: { side: number; shift: number };
}

export function findEndFaults(findings: readonly Finding[]): EndFaults {
  const faults: EndFaults = { masked: SIDES.map(() => 0) };
  const { masked } = faults;
  const shifts = SIDES.map(() => 0);
  for (;;) {
    const suspects = contrastsBeyond(findings, masked).flatMap((byZone, side) => {
      const isFault = ({ shift, score }: Contrast): boolean =>
        Math.abs(shift) > LEAST_SHIFT && score > (shift * shifts[side] > 0 ? LIKELY : SURE);
      const [best] = byZone.filter(isFault).sort((a, b) => b.score - a.score);
      const zones = byZone.indexOf(best) + 1;
      if (!best || (best.shift > 0 && best.facing < 0 && ZONE_EDGES[zones - 1] > LONGEST_RISE)) return [];
      return [{ side, zones, contrast: best }];
    });
    if (suspects.length === 0) return faults;
    // Where ends differ only from each other, end repair is likeliest, and else the one that is unlike its region.
    const repaired = suspects.filter(({ contrast }) => contrast.shift < 0 && contrast.facing > 0);
    const [highest] = (repaired.length > 0 ? repaired : suspects).sort((a, b) => b.contrast.score - a.contrast.score);
    const [{ side, zones, contrast }] =
      repaired.length > 0
        ? repaired
        : suspects
            .filter(({ contrast: { score } }) => score >= RIVAL_RATIO * highest.contrast.score)
            .sort((a, b) => b.contrast.strangeness - a.contrast.strangeness);
    [masked[side], shifts[side]] = [zones, contrast.shift];
    faults.worst ??= { side, shift: contrast.shift };
  }
}
