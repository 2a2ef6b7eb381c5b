import { countBits } from '../bits.js';
import { neverCalled, type Observations } from '../observations.js';
import type { Member } from './columns.js';

/** Members come roughly commonest first, and only this many are searched for a neighbour. */
const MOST_COMPARED = 256;

/** The sites at which members differ, or that no fragment calls. */
function uncertainSites(observations: Observations, members: readonly Member[]): Int32Array {
  const uncertain = neverCalled(observations);
  for (const { pattern } of members) {
    for (let word = 0; word < uncertain.length; word++) uncertain[word] |= pattern[word] ^ members[0].pattern[word];
  }
  return uncertain;
}

/** Whether `rows`, joined where they share a site of `wanted`, form a chain over all of those sites. */
function chains({ called, words }: Observations, rows: readonly number[], wanted: Int32Array): boolean {
  let groups: Int32Array[] = [];
  for (const row of rows) {
    const joined = wanted.map((sites, word) => sites & called[row * words + word]);
    const touching = groups.filter((group) => group.some((sites, word) => (sites & joined[word]) !== 0));
    for (const group of touching) for (let word = 0; word < words; word++) joined[word] |= group[word];
    if (joined.every((sites, word) => sites === wanted[word])) return true;
    if (joined.some((sites) => sites !== 0)) groups = [...groups.filter((group) => !touching.includes(group)), joined];
  }
  return false;
}

/** The sites at which a member differs from the nearest commoner one. */
function distinguishingSites({ pattern, frequency }: Member, members: readonly Member[]): Int32Array | undefined {
  const size = (sites: Int32Array): number => sites.reduce((sum, word) => sum + countBits(word), 0);
  return members
    .slice(0, MOST_COMPARED)
    .filter((other) => other.frequency > frequency)
    .map((other) => pattern.map((states, word) => states ^ other.pattern[word]))
    .sort((a, b) => size(a) - size(b))
    .at(0);
}

/**
 * The members whose whole pattern the data show. The fragments that most probably came from one must overlap in a
 * chain across the uncertain sites, and across those that set it apart from its neighbour. Otherwise its parts could
 * belong to different molecules at no cost in likelihood.
 */
export function phasedMembers(observations: Observations, members: readonly Member[], fitted: Float64Array): Member[] {
  if (observations.rows === observations.completeRows) return [...members];
  const uncertain = uncertainSites(observations, members);
  return members.filter((member) => {
    const { rows, values } = member.column;
    const own: number[] = [];
    for (let at = 0; at < rows.length; at++) {
      if (member.frequency * values[at] <= fitted[rows[at]] / 2) continue;
      if (rows[at] < observations.completeRows) return true;
      own.push(rows[at]);
    }
    const distinguishing = distinguishingSites(member, members);
    return chains(observations, own, uncertain) && (!distinguishing || chains(observations, own, distinguishing));
  });
}
