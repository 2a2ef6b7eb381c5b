// Samples may lack different sites. They are compared on those that all of them have.
import type { Member } from './types.js';

const spellingOf = ({ counts }: Member): string => counts[0].pattern;

/** For each site of the cohort's spelling, whether every member calls it. A count table may spell a region in several lengths. */
export function commonSites(members: readonly Member[]): boolean[] {
  const first = members.length > 0 ? spellingOf(members[0]) : '';
  const isAlike = members.every((member) => spellingOf(member).length === first.length);
  const calls = ({ counts }: Member, site: number): boolean =>
    counts.some(({ pattern }) => '01'.includes(pattern[site]));
  return Array.from(first, (_, site) => isAlike && members.every((member) => calls(member, site)));
}

export function onCommonSites(member: Member, isCommon: readonly boolean[]): Member {
  if (isCommon.every(Boolean)) return member;
  const cut = <T extends { pattern: string }>(row: T): T => ({
    ...row,
    pattern: Array.from(row.pattern, (state, site) => (isCommon[site] ? state : '')).join(''),
  });
  const isKept = isCommon.filter((_, site) => spellingOf(member)[site] !== '.');
  const { eta, gaps } = member.options;
  const joined = gaps?.slice(0, 1);
  isKept.forEach((kept, site) => gaps && joined?.push(gaps[site + 1] + (kept ? 0 : (joined.pop() ?? 0))));
  return {
    ...member,
    counts: member.counts.map(cut).filter(({ pattern }) => /[01]/.test(pattern)),
    denoised: member.denoised.map(cut),
    options: {
      ...member.options,
      eta: typeof eta === 'number' ? eta : eta.filter((_, site) => isKept[site]),
      gaps: joined,
    },
  };
}

/** A pattern of the common sites, in the cohort's spelling. */
export function respelt(pattern: string, isCommon: readonly boolean[]): string {
  let next = 0;
  return isCommon.map((common) => (common ? pattern[next++] : '.')).join('');
}
