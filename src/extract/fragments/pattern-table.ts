import { WordBuffer } from '../word-buffer.js';

/** An entry is its count, its length, and then its words. */
const COUNT = 0;
const LENGTH = 1;
const WORDS = 2;

/** 24 bits. */
export function hashOf(words: Int32Array, at: number, length: number): number {
  let hash = 0;
  for (let index = 0; index < length; index++) {
    hash = Math.imul(hash ^ words[at + index], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash, 0x85ebca6b) >>> 8;
}

/** Counts packed patterns without making a string or an object for each. */
export class PatternTable {
  private readonly entries = new WordBuffer();
  /** Open addressing: an entry's offset plus one, or 0. */
  private slots = new Int32Array(16);
  size = 0;

  add(words: Int32Array, length: number, count = 1): void {
    const { slots, entries } = this;
    const stored = entries.words;
    let slot = hashOf(words, 0, length) & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const at = slots[slot] - 1;
      if (stored[at + LENGTH] !== length) continue;
      let same = 0;
      while (same < length && stored[at + WORDS + same] === words[same]) same++;
      if (same === length) {
        stored[at + COUNT] += count;
        return;
      }
    }
    const at = entries.extend(WORDS + length);
    entries.words[at + COUNT] = count;
    entries.words[at + LENGTH] = length;
    for (let index = 0; index < length; index++) entries.words[at + WORDS + index] = words[index];
    slots[slot] = at + 1;
    if (2 * ++this.size > slots.length) this.grow();
  }

  get packed(): Int32Array {
    return this.entries.words.subarray(0, this.entries.length);
  }

  private grow(): void {
    const slots = (this.slots = new Int32Array(4 * this.slots.length));
    const { words, length } = this.entries;
    for (let at = 0; at < length; at += WORDS + words[at + LENGTH]) {
      let slot = hashOf(words, at + WORDS, words[at + LENGTH]) & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = at + 1;
    }
  }
}

/** Calls `visit` with each packed pattern among the entries of a table. */
export function visitEntries(entries: Int32Array, visit: (words: Int32Array, count: number) => void): void {
  for (let at = 0; at < entries.length; at += WORDS + entries[at + LENGTH]) {
    visit(entries.subarray(at + WORDS, at + WORDS + entries[at + LENGTH]), entries[at + COUNT]);
  }
}
