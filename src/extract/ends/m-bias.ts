import { ZONE_EDGES } from './cycle-table.js';
import { levelOf, type SiteCycles } from './site-cycles.js';

export const SIDES = ['r1_5p', 'r1_3p', 'r2_5p', 'r2_3p'] as const;

/** For each zone: the CpG calls, the methylated ones, and those expected from all calls of the same CpGs. */
export type MBiasCurve = Record<'calls' | 'methylated' | 'expected', number[]>;

/** A zone holds the calls that lie from `distances` bases inside the read's nearer end, up to the next zone. */
export type MBias = { distances: number[] } & Record<(typeof SIDES)[number], MBiasCurve>;

export class MBiasTally {
  private readonly distances = [0, ...ZONE_EDGES];
  private readonly curves = SIDES.map((): MBiasCurve => {
    const [calls, methylated, expected] = [0, 1, 2].map(() => this.distances.map(() => 0));
    return { calls, methylated, expected };
  });

  add(site: SiteCycles): void {
    for (const { side, zone, calls, methylated } of site.cells) {
      const curve = this.curves[side];
      curve.calls[zone] += calls;
      curve.methylated[zone] += methylated;
      curve.expected[zone] += calls * levelOf(site);
    }
  }

  result(): MBias {
    const [r1_5p, r1_3p, r2_5p, r2_3p] = this.curves.map((curve) => ({
      ...curve,
      expected: curve.expected.map(Math.round),
    }));
    return { distances: this.distances, r1_5p, r1_3p, r2_5p, r2_3p };
  }
}
