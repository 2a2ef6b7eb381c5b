// A 64-bit hash in two lanes. Each step is invertible, so names that differ in one word never collide.
import { wordAt } from './memory.js';

export let low = 0;
export let high = 0;

export function reset(): void {
  low = 0x243f6a88;
  high = 0x13198a2e;
}

export function add(at: i32, length: i32): void {
  let first = low;
  let second = high;
  // The last word holds the 0 to 3 bytes left over, and the length.
  for (let rest = length; rest >= 0; rest -= 4, at += 4) {
    let word = wordAt(at);
    if (rest < 4) word = (word & ~(-1 << (8 * rest))) | (length << 24);
    first = (first ^ word) * 0x9e3779b1;
    first ^= first >>> 15;
    second = (second + word) * 0x85ebca6b;
    second ^= second >>> 13;
  }
  low = first;
  high = second;
}
