// How often the UMIs of two molecules are alike by chance, judged by the UMIs that occur.
import { groupBy } from '../../base/group-by.js';
import { sum } from '../../base/summaries.js';
import { MOLECULE_SHARE, type CountedUmi } from './directional.js';
import { SEPARATOR, editsBetween } from './distance.js';
import { cutsOf, unrelated, type Side } from './parts.js';

/** The weight, in pairs of UMIs, of the assumption that the four bases are equally common. */
const PRIOR_PAIRS = 10;
/** The largest families that count as molecules, however far one of them outgrows the rest. */
const FEWEST_JUDGED = 50;
/** The edits that errors could make in one side of a UMI. */
const SIDE_ERRORS = 2;
/** A kit's members differ in length unless this share of the molecules have the same. */
const FIXED_SHARE = 0.75;
const BASES_AN_EDIT = 4;

/** Of a stretch of two UMIs, if their bases are drawn one by one. */
interface Bases {
  /** The chance that they are the same. */
  same: number;
  /** How many times likelier it is that they differ at one base. */
  neighbours: number;
  /** The same for one edit. A gap shifts all that follows, so it is 3 times that, or less where bases are fixed. */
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

/** The families that are taken for molecules, and a usual one. `heads` are from `bySize`. */
function judged(heads: readonly CountedUmi[]): { umis: string[]; usual: string } {
  const usual = usualOf(heads);
  const molecules = heads.filter(
    ({ fragments }, at) => at < FEWEST_JUDGED || fragments >= MOLECULE_SHARE * usual.fragments,
  );
  return { umis: molecules.map(({ umi }) => umi), usual: usual.umi };
}

const pairsOf = ({ length }: readonly unknown[]): number => (length * (length - 1)) / 2 + PRIOR_PAIRS;

function basesInPart(umis: readonly string[], from: number, to: number): Bases {
  let [same, neighbours, shiftable] = [1, 0, 0];
  for (let at = from; at < to; at++) {
    const [own, next] = [at, Math.min(at + 1, to - 1)].map((place) => umis.map((umi) => umi[place]));
    const equal = equalPairs(own);
    const alike = (equal + PRIOR_PAIRS / 4) / pairsOf(umis);
    const across = equalPairs([...own, ...next]) - equal - equalPairs(next);
    // The places so far at which a gap would leave the bases behind it as likely as they were.
    shiftable = 1 + shiftable * Math.min(1, (across + PRIOR_PAIRS / 4) / (umis.length ** 2 + PRIOR_PAIRS) / alike);
    same *= alike;
    neighbours += (1 - alike) / alike;
  }
  return { same, neighbours, withGaps: neighbours * (1 + (2 * shiftable) / Math.max(1, to - from)) };
}

/** A gap shifts only the bases of its own part. */
function basesIn(umis: readonly string[], usual: string): Bases {
  const all = { same: 1, neighbours: 0, withGaps: 0 };
  let from = 0;
  for (const { length } of usual.split(SEPARATOR)) {
    const { same, neighbours, withGaps } = basesInPart(umis, from, from + length);
    all.same *= same;
    all.neighbours += neighbours;
    all.withGaps += withGaps;
    from += length + 1;
  }
  return all;
}

function withinEdits({ same, withGaps }: Bases, edits: number): number {
  let chance = same;
  for (let edit = 1; edit <= edits; edit++) chance *= withGaps / edit;
  return chance;
}

/** The chance that two molecules end in one family: being the same, also as members of a kit's few, or neighbours. */
export function joinedChance(heads: readonly CountedUmi[]): number {
  const { umis, usual } = judged(heads);
  const alike = (keys: readonly string[]): number => equalPairs(keys) / pairsOf(keys);
  // A neighbour is taken in only by a family of twice its size, which about half are.
  const byBases = ({ same, neighbours }: Bases): number => same * (1 + neighbours / 2);
  const bySides = cutsOf(usual).map(([own, other]) => {
    const others = umis.map(other);
    return alike(umis.map(own)) * Math.max(alike(others), byBases(basesIn(others, other(usual))));
  });
  return Math.max(byBases(basesIn(umis, usual)), ...bySides);
}

/** The share of pairs that have one side in common and are too unlike to be one molecule, less its standard error. */
function sharingOf(umis: readonly string[], side: Side): number {
  let pairs = 0;
  for (const alike of groupBy(umis, side).values())
    for (const [at, umi] of alike.entries())
      pairs += alike.slice(0, at).filter((other) => editsBetween(umi, other, SIDE_ERRORS) > SIDE_ERRORS).length;
  return (pairs - Math.sqrt(pairs)) / pairsOf(umis);
}

export interface Nearness {
  /** Of a usual UMI. */
  length: number;
  /** Whether molecules have that length, so that another is an error. */
  isLengthFixed: boolean;
  /** By edits, the chance that the UMIs of two molecules are so near. */
  chances: number[];
}

/** Where one side of the UMIs comes from a kit, many molecules share it, and only the other keeps them apart. */
export function nearnessOf(heads: readonly CountedUmi[]): Nearness {
  const { umis, usual } = judged(heads);
  const { length } = usual;
  const [whole, largest] = [basesIn(umis, usual), unrelated(heads, usual)];
  const sides = cutsOf(usual).flatMap(([own, other]) => {
    const sharing = sharingOf(largest, own);
    const isFromKit = sharing > 0 && sharing > 2 * basesIn(umis.map(own), own(usual)).same;
    return isFromKit ? { sharing, rest: basesIn(largest.map(other), other(usual)) } : [];
  });
  const chances = Array.from({ length: 1 + Math.max(1, Math.floor(length / BASES_AN_EDIT)) }, (_, edits) =>
    Math.max(
      withinEdits(whole, edits),
      sum(sides.map(({ sharing, rest }) => sharing * Math.min(1, withinEdits(rest, edits)))),
    ),
  );
  const usualLengths = largest.filter((umi) => umi.length === length).length;
  return { length, isLengthFixed: sides.length === 0 || usualLengths > FIXED_SHARE * largest.length, chances };
}
