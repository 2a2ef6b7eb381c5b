// The directional method of UMI-tools (Smith, Heger and Sudbery 2017).

export interface CountedUmi {
  umi: string;
  fragments: number;
}

/** A UMI with this share of the fragments of a usual one is more likely a molecule than an error. */
export const MOLECULE_SHARE = 0.1;

function differAtOneBase(a: string, b: string): boolean {
  if (a.length !== b.length) return false;
  let differing = 0;
  for (let at = 0; at < a.length && differing < 2; at++) if (a.charCodeAt(at) !== b.charCodeAt(at)) differing++;
  return differing === 1;
}

/** Odd, with bits that look random: 2³² over the golden ratio. */
const MIX = 0x9e3779b1;

/** Finds a UMI's neighbours in a time that does not grow with the number of UMIs, or with the bases that they share. */
class NeighbourIndex {
  /** A hash is the sum of each letter times its place's weight, so a neighbour's follows from it in one step. */
  private readonly places: { weight: number; letters: number[] }[] = [];
  private readonly hashes: Int32Array;
  /** Chains of UMIs' numbers, which end in -1. */
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly shift: number;

  constructor(private readonly umis: readonly string[]) {
    const { places } = this;
    this.shift = Math.clz32(umis.length) - 1;
    this.heads = new Int32Array(2 ** (32 - this.shift)).fill(-1);
    this.next = new Int32Array(umis.length);
    this.hashes = new Int32Array(umis.length);
    umis.forEach((umi, index) => {
      for (let at = 0; at < umi.length; at++) {
        const { weight, letters } = (places[at] ??= {
          weight: Math.imul(places.at(-1)?.weight ?? 1, MIX),
          letters: [],
        });
        const letter = umi.charCodeAt(at);
        if (!letters.includes(letter)) letters.push(letter);
        this.hashes[index] += Math.imul(weight, letter);
      }
      const slot = this.slotOf(this.hashes[index]);
      this.next[index] = this.heads[slot];
      this.heads[slot] = index;
    });
  }

  /** The numbers of the UMIs that differ at one base from number `index`. */
  neighboursOf(index: number): number[] {
    const { umis, hashes, heads, next } = this;
    const umi = umis[index];
    const found: number[] = [];
    for (let at = 0; at < umi.length; at++) {
      const { weight, letters } = this.places[at];
      const own = umi.charCodeAt(at);
      for (const letter of letters) {
        if (letter === own) continue;
        const hash = (hashes[index] + Math.imul(weight, letter - own)) | 0;
        for (let other = heads[this.slotOf(hash)]; other >= 0; other = next[other])
          if (hashes[other] === hash && differAtOneBase(umi, umis[other])) found.push(other);
      }
    }
    return found;
  }

  private slotOf(hash: number): number {
    return Math.imul(hash ^ (hash >>> 15), MIX) >>> this.shift;
  }
}

/**
 * Groups the UMIs that are errors of one another, each group under its commonest. A UMI of n fragments takes one that
 * differs at a single base and has at most (n + 1) / 2, and then those that that one would take.
 */
export function groupDirectionally<T extends CountedUmi>(umis: readonly T[]): T[][] {
  if (umis.length < 2) return umis.map((only) => [only]);
  const sorted = umis.toSorted((a, b) => b.fragments - a.fragments || (a.umi < b.umi ? -1 : 1));
  const index = new NeighbourIndex(sorted.map(({ umi }) => umi));
  const taken = new Uint8Array(sorted.length);
  const groups: T[][] = [];
  for (let first = 0; first < sorted.length; first++) {
    if (taken[first]) continue;
    taken[first] = 1;
    const group = [first];
    for (const member of group) {
      for (const other of index.neighboursOf(member)) {
        if (taken[other] || sorted[member].fragments < 2 * sorted[other].fragments - 1) continue;
        taken[other] = 1;
        group.push(other);
      }
    }
    groups.push(group.sort((a, b) => a - b).map((member) => sorted[member]));
  }
  return groups;
}
