import { integers } from './arrays.js';
import { bitAt, wordsFor } from './bits.js';

/** A complete pattern, bit-packed, with its frequency. */
export interface WeightedPattern {
  pattern: Int32Array;
  frequency: number;
}

/** Distinct complete patterns, bit-packed, numbered in the order they were added. */
export class PatternSet {
  readonly words: number;
  size = 0;
  bits: Int32Array;
  /** Open-addressed hash table of pattern numbers plus 1, at most half full. */
  private slots: Int32Array = new Int32Array(16);

  constructor(readonly sites: number) {
    this.words = wordsFor(sites);
    this.bits = new Int32Array(8 * this.words);
  }

  /** The number of the pattern at `offset` in `source`, or −1. */
  find(source: Int32Array, offset = 0): number {
    return this.slots[this.slotOf(source, offset)] - 1;
  }

  /** The number of the pattern at `offset` in `source`, which is added if it is new. */
  add(source: Int32Array, offset = 0): number {
    const slot = this.slotOf(source, offset);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    for (let word = 0; word < this.words; word++) this.bits[this.size * this.words + word] = source[offset + word];
    this.slots[slot] = ++this.size;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  /** A copy of one pattern. */
  at(index: number): Int32Array {
    const pattern = new Int32Array(this.words);
    for (let word = 0; word < this.words; word++) pattern[word] = this.bits[index * this.words + word];
    return pattern;
  }

  text(index: number): string {
    const codes: number[] = [];
    for (let site = 0; site < this.sites; site++) codes.push(48 + bitAt(this.bits, index * this.words, site));
    return String.fromCharCode(...codes);
  }

  private slotOf(source: Int32Array, offset: number): number {
    const { bits, slots, words } = this;
    let hash = 0;
    for (let word = 0; word < words; word++) {
      hash = Math.imul(hash ^ source[offset + word], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const start = (slots[slot] - 1) * words;
      let word = 0;
      while (word < words && bits[start + word] === source[offset + word]) word++;
      if (word === words) return slot;
    }
  }

  private grow(): void {
    const bits = integers(4 * this.bits.length);
    bits.set(this.bits);
    this.bits = bits;
    this.slots = integers(4 * this.slots.length);
    for (let index = 0; index < this.size; index++) this.slots[this.slotOf(bits, index * this.words)] = index + 1;
  }
}
