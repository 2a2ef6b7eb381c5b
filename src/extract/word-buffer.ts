/** A growing array of words. */
export class WordBuffer {
  words = new Int32Array(64);
  length = 0;

  /** Makes room for `count` more words, and gives the offset of the first. `words` may be replaced. */
  extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.words.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.words);
      this.words = larger;
    }
    return at;
  }

  push(value: number): void {
    const at = this.extend(1);
    this.words[at] = value;
  }

  append(values: ArrayLike<number>): void {
    const at = this.extend(values.length);
    this.words.set(values, at);
  }

  /** A copy of the content, after which the buffer is empty. */
  take(): Int32Array {
    const content = this.words.slice(0, this.length);
    this.length = 0;
    return content;
  }
}
