// Sites that go uncalled according to the molecule's methylation. The estimator would fill them in from the other kind.
import { stateAt } from '../../base/pattern-counts.js';
import { wilsonInterval } from '../../base/wilson.js';
import type { SiteCounts } from '../region-counts.js';

/** One kind of molecule lacks a site if it surely calls it this many times more seldom than the other does. */
const COVERAGE_RATIO = 2;
/** Clipped bases matter if they would move the site's level by this much. */
const LEVEL_SHIFT = 0.05;
const LEAST_CLIPPED = 3;

/** Fragments that show `calls` from site number `first` on. */
export interface PartialPattern {
  first: number;
  calls: string;
  count: number;
}

/** Whether the bases that aligners clipped at a site differ in methylation from those called. */
export function isClippedSelectively(
  { methylated, unmethylated }: SiteCounts,
  kept: number,
  converted: number,
): boolean {
  const [calls, clipped] = [methylated + unmethylated, kept + converted];
  if (Math.min(calls, clipped) < LEAST_CLIPPED) return false;
  const [[low, high], [clippedLow, clippedHigh]] = [
    wilsonInterval(methylated / calls, calls),
    wilsonInterval(kept / clipped, clipped),
  ];
  const shift = (methylated + kept) / (calls + clipped) - methylated / calls;
  return Math.abs(shift) > LEVEL_SHIFT && (clippedLow > high || clippedHigh < low);
}

/** By their state at `neighbour`, the fragments that leave `site` uncalled. */
function lackingByState(site: number, neighbour: number, partial: readonly PartialPattern[]): number[] {
  const lacking = [0, 0];
  for (let index = 0; index < partial.length; index++) {
    const { first, calls, count } = partial[index];
    const state = stateAt(calls, neighbour - first);
    if (state >= 0 && stateAt(calls, site - first) < 0) lacking[state] += count;
  }
  return lacking;
}

/** Whether the state at `neighbour` decides if `site` is called. Where fragments end does not depend on that state. */
function dependsOn(site: number, neighbour: number, counts: SiteCounts, partial: readonly PartialPattern[]): boolean {
  const lacking = lackingByState(site, neighbour, partial);
  // Only where one kind lacks over half of its calls can the other have twice its share.
  if (Math.max(lacking[0] / counts.unmethylated || 0, lacking[1] / counts.methylated || 0) <= 1 - 1 / COVERAGE_RATIO)
    return false;
  const [[low0, high0], [low1, high1]] = [counts.unmethylated, counts.methylated].map((total, state) =>
    wilsonInterval(1 - lacking[state] / total, total),
  );
  return low0 > COVERAGE_RATIO * high1 || low1 > COVERAGE_RATIO * high0;
}

/** Gives that reason to each site that has none yet, and that molecules of one state at the nearest sound site lack. */
export function markSelective(sites: readonly SiteCounts[], patterns: readonly PartialPattern[]): void {
  const partial = patterns.filter(({ calls }) => calls.length < sites.length || calls.includes('-'));
  if (partial.length === 0) return;
  for (const order of [[...sites.keys()], [...sites.keys()].reverse()]) {
    let neighbour = -1;
    for (const site of order) {
      if (sites[site].reason !== undefined || sites[site].methylated + sites[site].unmethylated === 0) continue;
      if (neighbour >= 0 && dependsOn(site, neighbour, sites[neighbour], partial)) sites[site].reason = 'selective';
      else neighbour = site;
    }
  }
}
