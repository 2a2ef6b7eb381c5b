import type { Target } from '../panel.js';
import { CallPlane } from './fragment.js';
import type { Fragment } from './fragment.js';

/** A site's symbol takes four bits: 0 if uncalled, else `SiteBit.Called` and either of the others. */
export const enum SiteBit {
  Called = 1,
  Methylated = 2,
  PartnerChanged = 4,
}

/** The index of the first of the sorted `sites` at or behind `position`. */
export function firstSiteFrom(sites: readonly number[], position: number): number {
  let low = 0;
  let high = sites.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sites[middle] >= position) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A fragment's pattern from its first called site to its last: that site's index, then eight symbols a word. */
export class PackedPattern {
  words = new Int32Array(64);
  /** 0 if no site is called. */
  length = 0;

  read(fragment: Fragment, { sites }: Target): void {
    const { strand, end, calls, firstWord } = fragment;
    let { words } = this;
    let length = 0;
    let first = -1;
    const from = Math.max(fragment.start, firstWord << 5) - strand;
    const to = Math.min(end, 32 * (firstWord + fragment.words)) - strand;
    for (
      let site = sites.length === 0 || sites[0] >= from ? 0 : firstSiteFrom(sites, from);
      site < sites.length && sites[site] < to;
      site++
    ) {
      const position = sites[site] + strand;
      const row = ((position >> 5) - firstWord) * CallPlane.Count;
      if (((calls[row + CallPlane.Called] >>> position) & 1) === 0) continue;
      const partner = position + 1 - 2 * strand;
      const kept = calls[row + CallPlane.Kept];
      const changed = (partner ^ position) >> 5 === 0 ? (kept >>> partner) & 1 : fragment.bit(CallPlane.Kept, partner);
      const symbol = SiteBit.Called | (((kept >>> position) & 1) << 1) | (changed << 2);
      if (first < 0) words[length++] = first = site;
      const word = 1 + ((site - first) >> 3);
      if (word >= words.length) {
        this.words = new Int32Array(2 * word);
        this.words.set(words);
        words = this.words;
      }
      while (length <= word) words[length++] = 0;
      words[word] |= symbol << (4 * (site - first));
    }
    this.length = length;
  }
}

/** The symbol of the site that is `offset` behind the first of a packed pattern. */
export const symbolAt = (words: Int32Array, offset: number): number => (words[1 + (offset >> 3)] >>> (4 * offset)) & 15;

const [UNCALLED, UNMETHYLATED, METHYLATED] = Buffer.from('-01');
let letters = Buffer.alloc(0);

/** A packed pattern as `0`, `1` and `-`, from its first called site to its last. */
export function spell(words: Int32Array, isTrusted: (site: number, symbol: number) => boolean = () => true): string {
  if (letters.length < 8 * words.length) letters = Buffer.alloc(16 * words.length);
  let length = 0;
  for (let offset = 0; offset < 8 * (words.length - 1); offset++) {
    const symbol = symbolAt(words, offset);
    const isCalled = symbol !== 0 && isTrusted(words[0] + offset, symbol);
    letters[offset] = isCalled ? (symbol & SiteBit.Methylated ? METHYLATED : UNMETHYLATED) : UNCALLED;
    if (isCalled) length = offset + 1;
  }
  return letters.toString('latin1', 0, length);
}
