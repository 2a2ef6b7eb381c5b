// Nothing is freed: buffers double as they grow, and are used again. Addresses stay below 2^31, so they are plain i32.
import { outOfMemory } from './host.js';

/** Indexing is unchecked, and `length` is not kept. */
export type Words = StaticArray<i32>;

const PAGE_BYTES: f64 = 65536;
/** Spare bytes behind each buffer, for wide loads near its end and for what `inflate` writes too many. */
const SLACK_BYTES = 512;
/** In one buffer. */
const MOST_BYTES: f64 = 1e9;

/** The address of that many zeros. The runtime would only trap where it lacks memory, so that is found out first. */
export function allocate(bytes: f64): i32 {
  const end = <f64>heap.alloc(0) + bytes + PAGE_BYTES;
  const pages = <i32>Math.ceil(end / PAGE_BYTES) - memory.size();
  if (bytes > MOST_BYTES || end > 2 * MOST_BYTES || (pages > 0 && memory.grow(pages) < 0)) outOfMemory();
  return <i32>heap.alloc(<usize>bytes + SLACK_BYTES);
}

export function newWords(count: i32): Words {
  return changetype<Words>(allocate(4 * <f64>count));
}

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

// The build without WebAssembly must be told that an address may be odd.
export function halfWordAt(at: i32): i32 {
  return load<u16>(at, 0, 1);
}

export function wordAt(at: i32): i32 {
  return load<i32>(at, 0, 1);
}

/** A growing array of words. */
@unmanaged
export class WordList {
  words: Words = newWords(0);
  length: i32 = 0;
  private capacity: i32 = 0;

  /** Makes room for `count` more words, and gives the offset of the first. `words` may be replaced. */
  extend(count: i32): i32 {
    const at = this.length;
    this.length = at + count;
    if (at + count > this.capacity) this.grow(at);
    return at;
  }

  push(value: i32): void {
    const at = this.extend(1);
    this.words[at] = value;
  }

  /** Drops the content, and gives room for `count` words. */
  reuse(count: i32): Words {
    this.length = 0;
    this.extend(count);
    return this.words;
  }

  private grow(kept: i32): void {
    const larger = allocate(8 * <f64>this.length);
    memory.copy(larger, changetype<i32>(this.words), 4 * kept);
    this.words = changetype<Words>(larger);
    this.capacity = 2 * this.length;
  }
}
