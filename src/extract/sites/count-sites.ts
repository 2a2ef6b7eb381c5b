// Decides which of a run of CpGs make the pattern, and counts the patterns over them.
import { countFragments, sortedPatterns } from '../../base/pattern-counts.js';
import { Miss } from '../../kernel/layout/compact-read.js';
import { TallySlot } from '../fragments/tally.js';
import type { Target } from '../panel.js';
import { addSiteCalls, coverageStatus, type RegionCounts, type SiteCounts, type Status } from '../region-counts.js';
import type { ExtractSettings } from '../settings.js';
import { isClippedSelectively, markSelective, type PartialPattern } from './selective.js';

/** Fragments of one slot. `first` counts among the target's sites. */
export interface SlotPattern extends PartialPattern {
  slot: number;
}

/** What is known of one of a target's sites before its calls are counted. */
export interface SiteFacts extends Pick<SiteCounts, 'position' | 'reason'> {
  /** By `Miss`, in converted fragments. */
  misses: number[];
}

export type PatternCounts = Omit<RegionCounts, 'sample' | 'epsilon' | 'molecules' | 'epsilonSpread' | 'dropped'>;

function statusOf(counts: PatternCounts, covered: number, settings: ExtractSettings): Status {
  if (counts.sites.length < (settings.window ?? 1)) return 'no_cpg';
  const fragments = countFragments(counts.patterns);
  if (fragments === 0 && covered + counts.unconvertedFragments > 0) return 'low_coverage';
  return coverageStatus(fragments, settings.minFragments);
}

/** Spells, over the `sites` that are in the pattern, `calls` that start at number `first` of them, which may be before them. */
export function spellerOver(sites: readonly SiteCounts[]): (first: number, calls: string) => string {
  const isWhole = sites.every(({ inPattern }) => inPattern);
  return (first, calls) => {
    if (isWhole && first === 0 && calls.length === sites.length) return calls;
    const all = ('-'.repeat(Math.max(0, first)) + calls.slice(Math.max(0, -first)))
      .slice(0, sites.length)
      .padEnd(sites.length, '-');
    return isWhole ? all : [...all].filter((_, index) => sites[index].inPattern).join('');
  };
}

/** The counts over the target's sites [from, to). */
export function countSites(
  target: Target,
  [from, to]: [number, number],
  stretches: readonly SlotPattern[],
  facts: readonly SiteFacts[],
  settings: ExtractSettings,
): PatternCounts {
  const positions = target.sites.slice(from, to);
  const sites = facts.slice(from, to).map(({ position, reason, misses }): SiteCounts => {
    return {
      position,
      inPattern: true,
      methylated: 0,
      unmethylated: 0,
      eta: NaN,
      lowQuality: misses[Miss.LowQuality],
      reason,
    };
  });
  const passed: SlotPattern[] = [];
  let covered = 0;
  let unconvertedFragments = 0;
  for (const { slot, first, calls, count } of stretches) {
    const inside = calls.slice(Math.max(0, from - first), to - first);
    if (!/[01]/.test(inside)) continue;
    if (slot >= TallySlot.Unconverted) {
      unconvertedFragments += count;
      continue;
    }
    covered += count;
    addSiteCalls(sites, Math.max(0, first - from), inside, count);
    passed.push({ slot, first: Math.max(0, first - from), calls: inside, count });
  }
  sites.forEach((site, index) => {
    const { misses } = facts[from + index];
    if (isClippedSelectively(site, misses[Miss.ClippedKept], misses[Miss.ClippedConverted]))
      site.reason ??= 'selective';
  });
  markSelective(sites, passed);
  for (const site of sites) {
    if ((site.methylated + site.unmethylated) / covered < settings.minSiteCoverage) site.reason ??= 'low_coverage';
    site.inPattern = site.reason === undefined;
  }

  const patterns = new Map<string, number>();
  const byStrand = [0, 0];
  const patternOf = spellerOver(sites);
  for (const { slot, first, calls, count } of passed) {
    const pattern = patternOf(first, calls);
    if (!/[01]/.test(pattern)) continue;
    patterns.set(pattern, (patterns.get(pattern) ?? 0) + count);
    byStrand[slot] += count;
  }
  const isWindow = to - from === settings.window;
  const counts: PatternCounts = {
    name: isWindow ? `${target.name}_w${from + 1}` : target.name,
    chrom: target.chrom,
    start: isWindow ? positions[0] : target.start,
    end: isWindow ? positions[positions.length - 1] + 2 : target.end,
    status: 'ok',
    sites,
    patterns: sortedPatterns(patterns),
    topFragments: byStrand[0],
    bottomFragments: byStrand[1],
    unconvertedFragments,
    insertStart: target.insertStart,
    insertEnd: target.insertEnd,
  };
  counts.status = statusOf(counts, covered, settings);
  return counts;
}
