// What a target's log says, in the few numbers that go back to the main thread.
import { sum } from '../base/summaries.js';
import { wilsonInterval } from '../base/wilson.js';
import { REGION_DROPS } from './counters.js';
import { Logged, Place, type ReadLog } from './fragments/read-log.js';
import { called, kept, type Calls } from './rates/calls.js';
import { sixDigits, type RegionCounts } from './region-counts.js';
import type { FamilySize } from './umi/family-sizes.js';

/** Ends this near each other are one end, a little clipped or trimmed. */
export const PILE_BASES = 5;
/** Single reads from both ends of an amplicon give each end half. Random breaks give no place nearly this share. */
const PILE_SHARE = 1 / 3;
const LEAST_PILED = 10;
/** Dropped reads matter if, with them, the region's methylation would differ by this much. */
const LEVEL_SHIFT = 0.01;

export interface ReadReport {
  kept: number;
  ambiguous: number;
  /** By index in `REGION_DROPS`. */
  dropped: number[];
  /** That of the dropped reads' calls, and that of the kept fragments at the same sites. */
  methylation: { dropped: number; kept: number; differs: boolean };
  /** First and last reads that stood alone, though their mates are said to lie in the target. */
  lone: [first: number, last: number];
  /** In a sample of the reads that are not flagged as mates: all, and those that share their name with one other. */
  singles: { sampled: number; twinned: number };
  /** Where the fragments' starts, and their ends, pile up; NaN if nowhere. */
  start: number;
  end: number;
  /** The mean number of fragments with a fragment's ends; infinite where that is not known. */
  sameEnds: number;
  /** UMI families of each size, those too small to be used too. */
  families: FamilySize[];
  /** Those of them that are given as one fragment, since they join different molecules. */
  joinedFamilies: number;
  /** The entries of its `CycleTable`. */
  cycles: Int32Array;
}

function pileOf(ends: readonly { at: number; count: number }[]): number {
  const mode = ends.reduce((best, end) => (end.count > best.count ? end : best), { at: NaN, count: 0 });
  const piled = sum(ends.map(({ at, count }) => (Math.abs(at - mode.at) <= PILE_BASES ? count : 0)));
  const total = sum(ends.map(({ count }) => count));
  return total >= LEAST_PILED && wilsonInterval(piled / total, total)[0] >= PILE_SHARE ? mode.at : NaN;
}

function compareMethylation(log: ReadLog, sites: readonly Calls[]): ReadReport['methylation'] {
  const calls = { all: 0, methylated: 0, comparable: 0, comparableMethylated: 0, expected: 0 };
  for (const place of [Place.DroppedUnmethylated, Place.DroppedMethylated]) {
    for (const { at, count } of log.list(place)) {
      const methylated = place === Place.DroppedMethylated ? count : 0;
      calls.all += count;
      calls.methylated += methylated;
      if (called(sites[at]) === 0) continue;
      calls.comparable += count;
      calls.comparableMethylated += methylated;
      calls.expected += (count * kept(sites[at])) / called(sites[at]);
    }
  }
  const [theirs, ours] = [calls.comparableMethylated / calls.comparable, calls.expected / calls.comparable];
  const [dropped, passed] = [log.counts[Logged.DroppedCalling], log.counts[Logged.Kept]];
  // The sites of a molecule go together, and it may have two reads.
  const [[low, high], [keptLow, keptHigh]] = [wilsonInterval(theirs, dropped / 2), wilsonInterval(ours, passed / 2)];
  const shift = (Math.abs(theirs - ours) * dropped) / (dropped + passed);
  return {
    dropped: calls.methylated / calls.all,
    kept: ours,
    differs: shift > LEVEL_SHIFT && (low > keptHigh || high < keptLow),
  };
}

/** `sites` holds the calls of the kept fragments. */
export function reportReads(log: ReadLog, sites: readonly Calls[]): ReadReport {
  const { counts } = log;
  const names = log.names?.list().map(([, reads]) => reads) ?? [];
  return {
    kept: counts[Logged.Kept],
    ambiguous: counts[Logged.Ambiguous],
    dropped: counts.slice(Logged.Dropped),
    methylation: compareMethylation(log, sites),
    lone: [counts[Logged.LoneFirst], counts[Logged.LoneLast]],
    singles: { sampled: sum(names), twinned: sum(names.filter((reads) => reads === 2)) },
    start: pileOf(log.list(Place.Start)),
    end: pileOf(log.list(Place.End)),
    sameEnds: log.mostByEnds(),
    families: log.list(Place.Family).map(({ at, count }) => ({ size: at, count })),
    joinedFamilies: counts[Logged.Joined],
    cycles: log.cycles.entries(),
  };
}

export const totalReads = (report: ReadReport): number => report.kept + sum(report.dropped);

export function droppedReads({ dropped, methylation }: ReadReport): RegionCounts['dropped'] {
  const most = Math.max(...dropped);
  const reason = most > 0 ? REGION_DROPS[dropped.indexOf(most)] : undefined;
  return { reads: sum(dropped), reason, methylation: sixDigits(methylation.dropped) };
}
