import type { Finding } from '../diagnostics/findings.js';
import { ZONE_EDGES } from './cycle-table.js';
import { levelOf, siteCyclesOf } from './site-cycles.js';

export const SIDES = ['r1_5p', 'r1_3p', 'r2_5p', 'r2_3p'] as const;

/** For each zone: the CpG calls, the methylated ones, and those expected from all calls of the same CpGs. */
export type MBiasCurve = Record<'calls' | 'methylated' | 'expected', number[]>;

/** A zone holds the calls that lie from `distances` bases inside the read's nearer end, up to the next zone. */
export type MBias = { distances: number[] } & Record<(typeof SIDES)[number], MBiasCurve>;

export function mBiasOf(findings: readonly Finding[]): MBias {
  const distances = [0, ...ZONE_EDGES];
  const zeros = (): number[] => distances.map(() => 0);
  const curves = SIDES.map(() => ({ calls: zeros(), methylated: zeros(), expected: zeros() }));
  for (const finding of findings) {
    for (const site of siteCyclesOf(finding)) {
      for (const { side, zone, calls, methylated } of site.cells) {
        curves[side].calls[zone] += calls;
        curves[side].methylated[zone] += methylated;
        curves[side].expected[zone] += calls * levelOf(site);
      }
    }
  }
  const [r1_5p, r1_3p, r2_5p, r2_3p] = curves.map((curve) => ({ ...curve, expected: curve.expected.map(Math.round) }));
  return { distances, r1_5p, r1_3p, r2_5p, r2_3p };
}
