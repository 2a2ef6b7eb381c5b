// A few fragments of each family, kept whole, by which the families are checked against the reads.
import { sum } from '../../base/summaries.js';
import { countBits, rangeMask } from '../../base/word-bits.js';
import { Plane } from '../../kernel/layout/planes.js';
import { CallPlane, Fragment } from '../fragments/fragment.js';
import type { Target } from '../panel.js';
import { WordBuffer } from '../word-buffer.js';

/** A stored fragment. Its calls, misses and alleles follow. */
const enum Stored {
  Rank,
  Start,
  End,
  FirstWord,
  Words,
  Misses,
  Alleles,
  Count,
}

/** CpGs may be misread this many times as often as thymines, and converted cytosines half that. */
const ERROR_MARGIN = 3;
/** Standard errors. */
const SURE = 4;
const LEAST_DISAGREEING = 6;
const LEAST_SHARE = 0.02;
/** Chimeras make members disagree too, but seldom a third as much as strangers do. */
const MOST_OF_STRANGERS = 1 / 3;

/** Members are chosen by the hash of their names, so at random, and alike in any order. Each is its offset in the store. */
export class MemberStore {
  private readonly store = new WordBuffer();

  /** Keeps `fragment` if it is among the `most` first of `members`. */
  offer(members: number[], fragment: Fragment, most: number): void {
    const { store } = this;
    const { nameHash, start, end, firstWord, words, misses, alleles } = fragment;
    let place = members.length;
    while (place > 0 && store.words[members[place - 1] + Stored.Rank] > nameHash) place--;
    if (place >= most) return;
    members.splice(place, 0, store.length);
    members.length = Math.min(members.length, most);
    store.append([nameHash, start, end, firstWord, words, misses.length, alleles.size]);
    const at = store.extend(words * CallPlane.Count);
    for (let index = 0; index < words * CallPlane.Count; index++) store.words[at + index] = fragment.calls[index];
    for (let index = 0; index < misses.length; index++) store.push(misses.words[index]);
    for (const allele of alleles) store.append(allele);
  }

  /** The `most` first of several UMIs' members. */
  firstOf(members: number[], most: number): number[] {
    const { words } = this.store;
    return members.sort((a, b) => words[a + Stored.Rank] - words[b + Stored.Rank]).slice(0, most);
  }

  restore(member: number, fragment: Fragment): Fragment {
    const { words } = this.store;
    const firstWord = words[member + Stored.FirstWord];
    fragment.clear(firstWord, firstWord + words[member + Stored.Words]);
    [fragment.start, fragment.end] = [words[member + Stored.Start], words[member + Stored.End]];
    let at = member + Stored.Count;
    for (let index = 0; index < fragment.words * CallPlane.Count; index++) fragment.calls[index] = words[at++];
    for (let left = words[member + Stored.Misses]; left > 0; left--) fragment.misses.push(words[at++]);
    for (let left = words[member + Stored.Alleles]; left > 0; left--) fragment.alleles.set(words[at++], words[at++]);
    return fragment;
  }
}

/** The calls that two fragments share at one kind of base, those that differ, and those that both keep. */
interface Agreement {
  shared: number;
  differing: number;
  kept: number;
}

/** The bases by which fragments are compared: CpGs, other cytosines, and thymines. */
const KINDS = [Plane.Site, Plane.NonCpg, Plane.Converted];

/** Where families lie. */
export interface Place {
  planes: Int32Array;
  target: Target;
  strand: number;
}

function compare(a: Fragment, b: Fragment, { planes, target, strand }: Place): Agreement[] {
  const { insertStart, insertEnd, planeBase } = target;
  const from = Math.max(a.firstWord, b.firstWord, insertStart >> 5);
  const to = Math.min(a.firstWord + a.words, b.firstWord + b.words, ((insertEnd - 1) >> 5) + 1);
  return KINDS.map((kind) => {
    const found = { shared: 0, differing: 0, kept: 0 };
    for (let word = from; word < to; word++) {
      const first = (word - a.firstWord) * CallPlane.Count;
      const second = (word - b.firstWord) * CallPlane.Count;
      const known = planes[(planeBase + word) * Plane.Count + kind + strand] & rangeMask(word, insertStart, insertEnd);
      const shared = known & a.calls[first + CallPlane.Called] & b.calls[second + CallPlane.Called];
      found.shared += countBits(shared);
      found.differing += countBits(shared & (a.calls[first + CallPlane.Kept] ^ b.calls[second + CallPlane.Kept]));
      found.kept += countBits(shared & a.calls[first + CallPlane.Kept] & b.calls[second + CallPlane.Kept]);
    }
    return found;
  });
}

/** Copies of one molecule keep the same cytosines. Whether most that are kept beyond error are so in one member alone. */
function failApart(cytosines: readonly Agreement[], errorRate: number): boolean {
  const total = (field: keyof Agreement): number => sum(cytosines.map((pair) => pair[field]));
  const errors = (ERROR_MARGIN / 2) * errorRate * total('shared');
  const apart = total('differing') - errors;
  return apart > Math.max(2 * total('kept'), SURE * Math.sqrt(total('differing') + errors));
}

const [one, other] = [new Fragment(), new Fragment()];

/**
 * Whether the members of `families` are not copies of one molecule: they have other conversion failures, or differ at the
 * CpGs beyond error and a good part as much as strangers do. One differing CpG never counts, since a poor cycle does that.
 */
export function membersDisagree(store: MemberStore, families: readonly number[][], place: Place): boolean {
  const paired = families.filter(({ length }) => length > 1);
  if (sum(paired.map(({ length }) => length >> 1)) < LEAST_DISAGREEING) return false;
  const pairsWith = (step: number): Agreement[][] =>
    paired.flatMap((members, at) => {
      const partners = paired[(at + step) % paired.length];
      return Array.from({ length: members.length >> 1 }, (_, pair) => {
        const partner = partners[(2 * pair + 1) % partners.length];
        return compare(store.restore(members[2 * pair], one), store.restore(partner, other), place);
      });
    });
  const kin = pairsWith(0);
  const errorRate = sum(kin.map((pair) => pair[2].differing)) / Math.max(1, sum(kin.map((pair) => pair[2].shared)));
  if (
    failApart(
      kin.map((pair) => pair[1]),
      errorRate,
    )
  )
    return true;
  const rate = ERROR_MARGIN * errorRate;
  const beyondErrors = (pairs: readonly Agreement[][]): number[] =>
    pairs.flatMap(([{ shared, differing }]) =>
      differing > Math.max(1, rate * shared + 3 * Math.sqrt(rate * shared)) ? differing : [],
    );
  const disagreeing = beyondErrors(kin);
  if (disagreeing.length < Math.max(LEAST_DISAGREEING, LEAST_SHARE * kin.length)) return false;
  return sum(disagreeing) > MOST_OF_STRANGERS * sum(beyondErrors(pairsWith(1)));
}
