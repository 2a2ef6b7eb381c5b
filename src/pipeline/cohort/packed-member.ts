import type { Member } from '../../compare/cohort/types.js';

/** Counts stay text until a thread needs them, which takes a tenth of the memory. */
export type PackedMember = Omit<Member, 'counts'> & { counts: string };

export const unpackMember = (member: PackedMember): Member => ({
  ...member,
  counts: Array.from(member.counts.matchAll(/m(\S+)\t(\d+)/g), ([, pattern, count]) => ({
    pattern,
    count: Number(count),
  })),
});
