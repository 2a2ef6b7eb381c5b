/** A 64-bit hash in two lanes. Each step is invertible, so names that differ in one word never collide. */
export class NameHash {
  low = 0;
  high = 0;

  reset(): void {
    this.low = 0x243f6a88;
    this.high = 0x13198a2e;
  }

  /** `view` must reach three bytes past the text. */
  add(view: DataView, at: number, length: number): void {
    let { low, high } = this;
    // The last word holds the 0 to 3 bytes left over, and the length.
    for (let rest = length; rest >= 0; rest -= 4, at += 4) {
      let word = view.getInt32(at, true);
      if (rest < 4) word = (word & ~(-1 << (8 * rest))) | (length << 24);
      low = Math.imul(low ^ word, 0x9e3779b1);
      low ^= low >>> 15;
      high = Math.imul(high + word, 0x85ebca6b);
      high ^= high >>> 13;
    }
    this.low = low;
    this.high = high;
  }
}
