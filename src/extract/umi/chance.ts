// How often the UMIs of two molecules are alike by chance, judged by the UMIs that occur.
import { sum } from '../../base/summaries.js';
import type { CountedUmi } from './directional.js';

/** A UMI with this share of the fragments of a usual one is more likely a molecule than an error. */
export const MOLECULE_SHARE = 0.1;
/** The weight, in pairs of UMIs, of the assumption that the four bases are equally common. */
const PRIOR_PAIRS = 10;
/** The largest families that count as molecules, however far one of them outgrows the rest. */
const FEWEST_JUDGED = 50;

export interface Chance {
  /** The usual one. */
  length: number;
  /** That two are the same, if their bases are drawn one by one. */
  same: number;
  /** How many times likelier it is that they differ at one base. */
  neighbours: number;
  /** How many times more lie within one edit, since a gap shifts all that follows: 3, or less where bases are fixed. */
  withGaps: number;
  /** That two end in one family: being the same, also as members of a kit's few, or neighbours. */
  joined: number;
}

/** The pairs of equal keys. */
function equalPairs<Key>(keys: readonly Key[]): number {
  const seen = new Map<Key, number>();
  let pairs = 0;
  for (const key of keys) {
    const earlier = seen.get(key) ?? 0;
    pairs += earlier;
    seen.set(key, earlier + 1);
  }
  return pairs;
}

/** Of families by falling size, the one that completes a quarter of the fragments. Most others may be in errors. */
function usualOf(heads: readonly CountedUmi[]): CountedUmi {
  let rest = sum(heads.map(({ fragments }) => fragments)) / 4;
  return heads.find(({ fragments }) => (rest -= fragments) <= 0) ?? heads[0];
}

/** Each group under its first UMI, with all its fragments; the largest first. */
export const bySize = <T extends CountedUmi>(groups: readonly T[][]): (CountedUmi & { members: T[] })[] =>
  groups
    .map((members) => ({ umi: members[0].umi, fragments: sum(members.map(({ fragments }) => fragments)), members }))
    .sort((a, b) => b.fragments - a.fragments);

/** `heads` are from `bySize`. */
export function chanceAmong(heads: readonly CountedUmi[]): Chance {
  const usual = usualOf(heads);
  const umis = heads
    .filter(({ fragments }, at) => at < FEWEST_JUDGED || fragments >= MOLECULE_SHARE * usual.fragments)
    .map(({ umi }) => umi);
  const { length } = usual.umi;
  const pairs = (umis.length * (umis.length - 1)) / 2;
  let [same, neighbours, shiftable] = [1, 0, 0];
  for (let at = 0; at < length; at++) {
    if (!/[a-z]/i.test(usual.umi[at])) continue;
    const alike = (equalPairs(umis.map((umi) => umi[at])) + PRIOR_PAIRS / 4) / (pairs + PRIOR_PAIRS);
    const [own, next] = [at, Math.min(at + 1, length - 1)].map((place) => umis.map((umi) => umi[place]));
    const across = equalPairs([...own, ...next]) - equalPairs(own) - equalPairs(next);
    // The places so far at which a gap would leave the bases behind it as likely as they were.
    shiftable = 1 + shiftable * Math.min(1, (across + PRIOR_PAIRS / 4) / (umis.length ** 2 + PRIOR_PAIRS) / alike);
    same *= alike;
    neighbours += (1 - alike) / alike;
  }
  const [left, right] = [umis.map((umi) => umi.slice(0, length >> 1)), umis.map((umi) => umi.slice(length >> 1))].map(
    (halves) => equalPairs(halves) / (pairs + PRIOR_PAIRS),
  );
  // A neighbour is taken in only by a family of twice its size, which about half are.
  return {
    length,
    same,
    neighbours,
    withGaps: 1 + (2 * shiftable) / length,
    joined: Math.max(left * right, same * (1 + neighbours / 2)),
  };
}
