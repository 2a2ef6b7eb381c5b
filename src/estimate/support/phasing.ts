import { allSites } from '../bits.js';
import type { Observations } from '../observations.js';
import type { Member } from './columns.js';

/** The sites at which members differ, or that no fragment calls. */
function uncertainSites({ called, rows, sites, words }: Observations, members: readonly Member[]): Int32Array {
  const uncertain = allSites(sites);
  for (let at = 0; at < rows * words; at++) uncertain[at % words] &= ~called[at];
  for (const { pattern } of members) {
    for (let word = 0; word < words; word++) uncertain[word] |= pattern[word] ^ members[0].pattern[word];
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

/**
 * The members whose whole pattern the data show: the fragments that most probably came from one must overlap in a
 * chain across the uncertain sites. Otherwise its parts could be swapped with another's at no cost in likelihood.
 */
export function phasedMembers(observations: Observations, members: readonly Member[], fitted: Float64Array): Member[] {
  if (observations.rows === observations.completeRows) return [...members];
  const uncertain = uncertainSites(observations, members);
  return members.filter(({ column: { rows, values }, frequency }) => {
    const own: number[] = [];
    for (let at = 0; at < rows.length; at++) {
      if (frequency * values[at] <= fitted[rows[at]] / 2) continue;
      if (rows[at] < observations.completeRows) return true;
      own.push(rows[at]);
    }
    return chains(observations, own, uncertain);
  });
}
