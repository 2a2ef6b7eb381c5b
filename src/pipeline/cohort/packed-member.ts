import type { PatternCount } from '../../base/pattern-counts.js';
import type { Member } from '../../compare/cohort/types.js';

/** Counts stay text until a thread needs them, which takes a tenth of the memory. */
export type PackedMember = Omit<Member, 'counts'> & { counts: string };

export const packCounts = (counts: readonly PatternCount[]): string =>
  counts.map(({ pattern, count }) => `m${pattern}\t${count}`).join('\n');

export const unpackMember = (member: PackedMember): Member => ({
  ...member,
  counts: Array.from(member.counts.matchAll(/m(\S+)\t(\d+)/g), ([, pattern, count]) => ({
    pattern,
    count: Number(count),
  })),
});
