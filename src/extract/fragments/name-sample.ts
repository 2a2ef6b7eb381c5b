/** Enough to tell a half from none. */
const SAMPLED_NAMES = 64;

/** Counts the reads of each of the names with the lowest hashes: the same sample in any order, and however it is shared out. */
export class NameSample {
  private counts = new Map<number, number>();
  private highest = 2 ** 30;

  /** `hash` is below 2^30. */
  add(hash: number, reads: number): void {
    if (hash > this.highest) return;
    this.counts.set(hash, (this.counts.get(hash) ?? 0) + reads);
    if (this.counts.size < 2 * SAMPLED_NAMES) return;
    const lowest = this.list();
    this.counts = new Map(lowest);
    this.highest = lowest[SAMPLED_NAMES - 1][0];
  }

  list(): [hash: number, reads: number][] {
    return [...this.counts].sort(([a], [b]) => a - b).slice(0, SAMPLED_NAMES);
  }
}
