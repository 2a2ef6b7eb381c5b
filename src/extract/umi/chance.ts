// How often the UMIs of two molecules are alike by chance, judged by the UMIs that occur.
import { groupBy } from '../../base/group-by.js';
import { sum } from '../../base/summaries.js';
import type { CountedUmi } from './directional.js';
import { editsBetween } from './distance.js';

/** A UMI with this share of the fragments of a usual one is more likely a molecule than an error. */
export const MOLECULE_SHARE = 0.1;
/** The weight, in pairs of UMIs, of the assumption that the four bases are equally common. */
const PRIOR_PAIRS = 10;
/** The largest families that count as molecules, however far one of them outgrows the rest. */
const FEWEST_JUDGED = 50;
/** The largest families among which halves that recur are sought, and the edits that errors could make in one half. */
const MOST_PAIRED = 100;
const HALF_ERRORS = 2;
const BASES_AN_EDIT = 4;

/** Of a stretch of two UMIs, if their bases are drawn one by one. */
interface Bases {
  /** The chance that they are the same. */
  same: number;
  /** How many times likelier it is that they differ at one base. */
  neighbours: number;
  /** How many times more lie within one edit, since a gap shifts all that follows: 3, or less where bases are fixed. */
  withGaps: number;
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

/** The UMIs of the families that are taken for molecules, and a usual one. `heads` are from `bySize`. */
function judged(heads: readonly CountedUmi[]): { umis: string[]; usual: string } {
  const usual = usualOf(heads);
  const molecules = heads.filter(
    ({ fragments }, at) => at < FEWEST_JUDGED || fragments >= MOLECULE_SHARE * usual.fragments,
  );
  return { umis: molecules.map(({ umi }) => umi), usual: usual.umi };
}

const pairsOf = ({ length }: readonly unknown[]): number => (length * (length - 1)) / 2 + PRIOR_PAIRS;

function basesIn(umis: readonly string[], usual: string, from = 0, to = usual.length): Bases {
  let [same, neighbours, shiftable] = [1, 0, 0];
  for (let at = from; at < to; at++) {
    if (!/[a-z]/i.test(usual[at])) continue;
    const [own, next] = [at, Math.min(at + 1, to - 1)].map((place) => umis.map((umi) => umi[place]));
    const alike = (equalPairs(own) + PRIOR_PAIRS / 4) / pairsOf(umis);
    const across = equalPairs([...own, ...next]) - equalPairs(own) - equalPairs(next);
    // The places so far at which a gap would leave the bases behind it as likely as they were.
    shiftable = 1 + shiftable * Math.min(1, (across + PRIOR_PAIRS / 4) / (umis.length ** 2 + PRIOR_PAIRS) / alike);
    same *= alike;
    neighbours += (1 - alike) / alike;
  }
  return { same, neighbours, withGaps: 1 + (2 * shiftable) / (to - from) };
}

function withinEdits({ same, neighbours, withGaps }: Bases, edits: number): number {
  let chance = same;
  for (let edit = 1; edit <= edits; edit++) chance *= (withGaps * neighbours) / edit;
  return chance;
}

/** The chance that two molecules end in one family: being the same, also as members of a kit's few, or neighbours. */
export function joinedChance(heads: readonly CountedUmi[]): number {
  const { umis, usual } = judged(heads);
  const { same, neighbours } = basesIn(umis, usual);
  const middle = usual.length >> 1;
  const [left, right] = [umis.map((umi) => umi.slice(0, middle)), umis.map((umi) => umi.slice(middle))].map(
    (halves) => equalPairs(halves) / pairsOf(umis),
  );
  // A neighbour is taken in only by a family of twice its size, which about half are.
  return Math.max(left * right, same * (1 + neighbours / 2));
}

/** The share of pairs with the same bases in [from, to) that are too unlike to be one molecule, less its standard error. */
function sharingIn(umis: readonly string[], from: number, to: number): number {
  let pairs = 0;
  for (const alike of groupBy(umis, (umi) => umi.slice(from, to)).values())
    for (const [at, umi] of alike.entries())
      pairs += alike.slice(0, at).filter((other) => editsBetween(umi, other, HALF_ERRORS) > HALF_ERRORS).length;
  return (pairs - Math.sqrt(pairs)) / pairsOf(umis);
}

/**
 * The usual `length` of a UMI and, by edits, the `chances` that those of two molecules are so near. Where the halves come
 * from a kit, many molecules share one, and only the other keeps them apart.
 */
export function nearChances(heads: readonly CountedUmi[]): { length: number; chances: number[] } {
  const { umis, usual } = judged(heads);
  const { length } = usual;
  const [whole, largest, middle] = [basesIn(umis, usual), umis.slice(0, MOST_PAIRED), length >> 1];
  const halves = [
    { sharing: sharingIn(largest, 0, middle), other: basesIn(largest, usual, middle) },
    { sharing: sharingIn(largest, middle, length), other: basesIn(largest, usual, 0, middle) },
  ];
  const chances = Array.from({ length: 1 + Math.max(1, Math.floor(length / BASES_AN_EDIT)) }, (_, edits) =>
    Math.max(
      withinEdits(whole, edits),
      sum(halves.map(({ sharing, other }) => sharing && sharing * Math.min(1, withinEdits(other, edits)))),
    ),
  );
  return { length, chances };
}
