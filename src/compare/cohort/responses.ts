import { Responses } from '../../estimate/for-comparison.js';
import type { Member } from './types.js';

const known = new WeakMap<Member, Responses>();

/** Filling a sample's gaps is dear, so its frequencies, every question and detection share that where their sites agree. */
export function responsesOf(member: Member): Responses {
  const responses = known.get(member) ?? new Responses(member.counts, member.options);
  known.set(member, responses);
  return responses;
}
