// One set of patterns for some samples of a region. The groups play no part, so it favours none.
import { byPattern, countFragments, isComplete } from '../../base/pattern-counts.js';
import type { Resolution } from '../../estimate/types.js';
import { commonSites, onCommonSites } from './common-sites.js';
import type { Member } from './types.js';

export const MOST_PATTERNS = 200;
/** A diffuse region lists this many of its commonest patterns too, supported or not. */
const COMMONEST = 20;

export interface PatternList {
  /** For each site of the cohort's spelling, whether all of the samples have it. `members` and `names` have only those. */
  isCommon: boolean[];
  members: Member[];
  /** `patterns` only if every sample that links its sites has earned that. Absent where there is no sample. */
  resolution?: Resolution;
  names: string[];
  /** Supported patterns for which there was no room. */
  unlisted: number;
}

/** Distinct patterns, by the sum of their frequencies. */
function ranked(rows: readonly { pattern: string; frequency: number }[]): string[] {
  const totals = new Map<string, number>();
  for (const { pattern, frequency } of rows) totals.set(pattern, (totals.get(pattern) ?? 0) + frequency);
  return Array.from(totals, ([pattern, total]) => ({ pattern, total }))
    .sort((a, b) => b.total - a.total || byPattern(a, b))
    .map(({ pattern }) => pattern);
}

function observedIn({ counts }: Member): { pattern: string; frequency: number }[] {
  const fragments = countFragments(counts);
  return counts.filter(isComplete).map(({ pattern, count }) => ({ pattern, frequency: count / fragments }));
}

export function patternListOf(estimates: readonly Member[]): PatternList {
  const isCommon = commonSites(estimates);
  const members = estimates.map((member) => onCommonSites(member, isCommon)).filter(({ counts }) => counts.length > 0);
  const resolution = (['diffuse', 'patterns', 'sites'] as const).find((kind) =>
    members.some((member) => member.resolution === kind),
  );
  const commonest = resolution === 'diffuse' ? ranked(members.flatMap(observedIn)).slice(0, COMMONEST) : [];
  const supported = members.flatMap(({ denoised }) => denoised.filter((row) => row.supported));
  const wanted = [...new Set([...commonest, ...ranked(supported)])];
  const names = wanted.slice(0, MOST_PATTERNS);
  return { isCommon, members, resolution, names, unlisted: wanted.length - names.length };
}
