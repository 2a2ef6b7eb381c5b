// A few fragments of each family, kept whole, by which the families are checked against the reads.
import { sum } from '../../base/summaries.js';
import { countBits } from '../../base/word-bits.js';
import { CallPlane, Fragment } from '../fragments/fragment.js';
import { firstSiteFrom } from '../fragments/packed-pattern.js';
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

/** CpGs may be misread this many times as often as other bases. */
const ERROR_MARGIN = 3;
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

/** The bases that two fragments both call, and those of them at which they differ: CpGs, and all. */
function compare(a: Fragment, b: Fragment, sites: readonly number[], strand: number) {
  const found = { sites: 0, differingSites: 0, bases: 0, differingBases: 0 };
  const [from, to] = [Math.max(a.firstWord, b.firstWord), Math.min(a.firstWord + a.words, b.firstWord + b.words)];
  let site = firstSiteFrom(sites, 32 * from - strand);
  for (let word = from; word < to; word++) {
    const [first, second] = [(word - a.firstWord) * CallPlane.Count, (word - b.firstWord) * CallPlane.Count];
    const shared = a.calls[first + CallPlane.Called] & b.calls[second + CallPlane.Called];
    const differing = shared & (a.calls[first + CallPlane.Kept] ^ b.calls[second + CallPlane.Kept]);
    found.bases += countBits(shared);
    found.differingBases += countBits(differing);
    for (; site < sites.length && (sites[site] + strand) >> 5 === word; site++) {
      found.sites += (shared >>> (sites[site] + strand)) & 1;
      found.differingSites += (differing >>> (sites[site] + strand)) & 1;
    }
  }
  return found;
}

const [one, other] = [new Fragment(), new Fragment()];

/**
 * Whether the members of `families` differ at the CpGs beyond what errors explain, and a good part as much as members of
 * different families do. One differing site never counts, since a poor cycle does that.
 */
export function membersDisagree(
  store: MemberStore,
  families: readonly number[][],
  sites: readonly number[],
  strand: number,
): boolean {
  const paired = families.filter(({ length }) => length > 1);
  if (sum(paired.map(({ length }) => length >> 1)) < LEAST_DISAGREEING) return false;
  const pairsWith = (step: number) =>
    paired.flatMap((members, at) => {
      const partners = paired[(at + step) % paired.length];
      return Array.from({ length: members.length >> 1 }, (_, pair) => {
        const partner = partners[(2 * pair + 1) % partners.length];
        return compare(store.restore(members[2 * pair], one), store.restore(partner, other), sites, strand);
      });
    });
  const kin = pairsWith(0);
  const errors = sum(kin.map((pair) => pair.differingBases - pair.differingSites));
  const rate = (ERROR_MARGIN * errors) / Math.max(1, sum(kin.map((pair) => pair.bases - pair.sites)));
  const beyondErrors = (pairs: typeof kin): number[] =>
    pairs
      .filter((pair) => pair.differingSites > Math.max(1, rate * pair.sites + 3 * Math.sqrt(rate * pair.sites)))
      .map(({ differingSites }) => differingSites);
  const disagreeing = beyondErrors(kin);
  if (disagreeing.length < Math.max(LEAST_DISAGREEING, LEAST_SHARE * kin.length)) return false;
  return sum(disagreeing) > MOST_OF_STRANGERS * sum(beyondErrors(pairsWith(1)));
}
