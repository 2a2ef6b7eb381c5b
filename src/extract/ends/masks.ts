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
/** Strands that differ by this much at a region's middle site are not compared with each other. */
const STRAND_OFFSET = 0.05;
const REPAIRED_SIDE = SIDES.indexOf('r2_5p');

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
  const offsets = sites.map(({ cells }) => levelOf(total(onStrand(cells, 0))) - levelOf(total(onStrand(cells, 1))));
  const isApart = Math.abs(median(offsets)) > STRAND_OFFSET;
  const shared = { sites: finding.target.sites, usual: median(sites.map(levelOf)), copies: copiesIn(finding) };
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
        ZONE_EDGES.forEach((edge, zone) => {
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
      return best ? [{ side, zones: byZone.indexOf(best) + 1, contrast: best }] : [];
    });
    if (suspects.length === 0) return faults;
    // Where two ends differ only from each other, end repair is likeliest, and else the one that is unlike its region.
    const highest = Math.max(...suspects.map(({ contrast }) => contrast.score));
    const blame = ({ side, contrast }: (typeof suspects)[number]): number =>
      side === REPAIRED_SIDE && contrast.shift < 0 ? Infinity : contrast.strangeness;
    const [{ side, zones, contrast }] = suspects
      .filter(({ contrast: { score } }) => score >= RIVAL_RATIO * highest)
      .sort((a, b) => blame(b) - blame(a));
    [masked[side], shifts[side]] = [zones, contrast.shift];
    faults.worst ??= { side, shift: contrast.shift };
  }
}
