// How often the UMIs of two molecules are alike by chance, judged by the UMIs that occur.
import { sum } from '../../base/summaries.js';
import type { CountedUmi } from './directional.js';

/** A UMI with this share of the fragments of a usual one is more likely a molecule than an error. */
export const MOLECULE_SHARE = 0.1;
/** The weight, in pairs of UMIs, of the assumption that the four bases are equally common. */
const PRIOR_PAIRS = 10;

export interface Chance {
  /** Those that are no errors, and their usual length. */
  molecules: number;
  length: number;
  /** That two are the same, if their bases are drawn one by one. */
  same: number;
  /** How many times likelier it is that they differ at one base. */
  neighbours: number;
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
  const umis = heads.filter(({ fragments }) => fragments >= MOLECULE_SHARE * usual.fragments).map(({ umi }) => umi);
  const { length } = usual.umi;
  const pairs = (umis.length * (umis.length - 1)) / 2;
  let [same, neighbours] = [1, 0];
  for (let at = 0; at < length; at++) {
    if (!/[a-z]/i.test(usual.umi[at])) continue;
    const alike = (equalPairs(umis.map((umi) => umi[at])) + PRIOR_PAIRS / 4) / (pairs + PRIOR_PAIRS);
    same *= alike;
    neighbours += (1 - alike) / alike;
  }
  const [left, right] = [umis.map((umi) => umi.slice(0, length >> 1)), umis.map((umi) => umi.slice(length >> 1))].map(
    (halves) => equalPairs(halves) / (pairs + PRIOR_PAIRS),
  );
  // A neighbour is taken in only by a family of twice its size, which about half are.
  return {
    molecules: umis.length,
    length,
    same,
    neighbours,
    joined: Math.max(left * right, same * (1 + neighbours / 2)),
  };
}
