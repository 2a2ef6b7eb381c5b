// A family's votes at every position: reads that keep the base, less those that do not.
import { CallPlane } from '../fragments/fragment.js';
import { WordBuffer } from '../word-buffer.js';

/**
 * The votes are signed integers, stored a bit plane at a time so that 32 positions are added at once. A family of up to
 * 3 fragments takes 4 words for 32 positions, and one of up to 63 takes 8.
 */
export interface Votes {
  /** Where they lie in the store, or -1 before the first. */
  at: number;
  bits: number;
  fragments: number;
}

/** The votes of families that span the same `words` words. They are sums, so the order of fragments does not matter. */
export class VoteStore {
  private readonly store = new WordBuffer();

  constructor(private readonly words: number) {}

  /** Adds a fragment, whose planes in `calls` are those of the store's words. Two mates that agree have two votes. */
  addCalls(votes: Votes, calls: Int32Array): void {
    this.makeRoom(votes, 1);
    const stored = this.store.words;
    for (let word = 0, at = votes.at; word < this.words; word++, at += votes.bits) {
      const called = calls[word * CallPlane.Count + CallPlane.Called];
      const double = calls[word * CallPlane.Count + CallPlane.Double];
      const negative = called & ~calls[word * CallPlane.Count + CallPlane.Kept];
      // In two's complement, 1 is …001, 2 is …010, −1 is …111 and −2 is …110.
      for (let bit = 0, carry = 0; bit < votes.bits; bit++) {
        const addend = bit === 0 ? called & ~double : bit === 1 ? double | negative : negative;
        const own = stored[at + bit];
        stored[at + bit] = own ^ addend ^ carry;
        carry = (own & addend) | (carry & (own ^ addend));
      }
    }
  }

  addVotes(votes: Votes, other: Votes): void {
    this.makeRoom(votes, other.fragments);
    const stored = this.store.words;
    for (let word = 0, at = votes.at; word < this.words; word++, at += votes.bits) {
      for (let bit = 0, carry = 0; bit < votes.bits; bit++) {
        const addend = this.plane(other, word, bit);
        const own = stored[at + bit];
        stored[at + bit] = own ^ addend ^ carry;
        carry = (own & addend) | (carry & (own ^ addend));
      }
    }
  }

  /** Moves `all` of its votes to a store of `words` words, in which its own start at word number `shift`. */
  widen(all: Iterable<Votes>, shift: number, words: number): VoteStore {
    const wider = new VoteStore(words);
    for (const votes of all) {
      const own = this.store.words.subarray(votes.at, votes.at + this.words * votes.bits);
      votes.at = wider.store.extend(words * votes.bits);
      wider.store.words.set(own, votes.at + shift * votes.bits);
    }
    return wider;
  }

  /** The majority at each position. A tie is uncalled, and a lead of two or more is as sure as two mates that agree. */
  writeConsensus(votes: Votes, calls: Int32Array): void {
    for (let word = 0; word < this.words; word++) {
      let [anyHigh, allHigh] = [0, -1];
      for (let bit = 1; bit < votes.bits; bit++) {
        anyHigh |= this.plane(votes, word, bit);
        allHigh &= this.plane(votes, word, bit);
      }
      const odd = this.plane(votes, word, 0);
      calls[word * CallPlane.Count + CallPlane.Called] = odd | anyHigh;
      calls[word * CallPlane.Count + CallPlane.Kept] = (odd | anyHigh) & ~this.plane(votes, word, votes.bits);
      calls[word * CallPlane.Count + CallPlane.Double] = anyHigh & ~(odd & allHigh);
    }
  }

  /** By how many reads the majority leads at the position that is number `offset` in the store's words. */
  lead(votes: Votes, offset: number): number {
    let sum = 0;
    for (let bit = 0; bit < 32; bit++) sum |= ((this.plane(votes, offset >> 5, bit) >>> offset) & 1) << bit;
    return Math.abs(sum);
  }

  /** Beyond the stored bits, the sign. */
  private plane({ at, bits }: Votes, word: number, bit: number): number {
    return at < 0 ? 0 : this.store.words[at + word * bits + Math.min(bit, bits - 1)];
  }

  private makeRoom(votes: Votes, fragments: number): void {
    votes.fragments += fragments;
    let bits = Math.max(4, votes.bits);
    while (votes.fragments >= 2 ** (bits - 2)) bits *= 2;
    if (bits === votes.bits) return;
    const at = this.store.extend(this.words * bits);
    for (let word = 0; word < this.words; word++) {
      for (let bit = 0; bit < bits; bit++) this.store.words[at + word * bits + bit] = this.plane(votes, word, bit);
    }
    [votes.at, votes.bits] = [at, bits];
  }
}
