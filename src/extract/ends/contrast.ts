// Whether two sets of calls at the same CpGs differ in methylation.
import { levelOf, type CallCount } from './site-cycles.js';

/** Standard errors at which a difference is believed, and at which it is likely where there is other cause. */
export const SURE = 5;
export const LIKELY = 2.5;

/** Mantel and Haenszel's sums for some calls of each CpG against its others. */
export class Contrast {
  private excess = 0;
  private weight = 0;
  private variance = 0;
  private fromUsual = 0;

  /** `dependence` is the factor by which copies, and neighbouring CpGs, raise the variance. */
  add(inside: CallCount, all: CallCount, dependence: number, usual = 0): this {
    const weight = inside.calls * (1 - inside.calls / all.calls);
    const level = levelOf(all);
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
