// In a file that is not sorted, every target is open until the end. The reads of a thin one take less room than its
// tallies would, so they wait uncounted.
import { Field } from '../../kernel/layout/compact-read.js';
import type { Panel } from '../panel.js';
import { SpanIndex } from '../spans.js';
import { WordBuffer } from '../word-buffer.js';

/** Neighbouring targets whose reads wait together. */
const GROUP_TARGETS = 32;
/** About what the tallies of as many amplicons take. */
const MOST_WORDS = 2048 * GROUP_TARGETS;

/** Takes a fragment's compact reads. A lone read is given twice. */
type Count = (first: Int32Array, firstAt: number, second: Int32Array, secondAt: number, reads: number) => void;

function append(buffer: WordBuffer, read: Int32Array, at: number): void {
  const size = read[at + Field.Size];
  const to = buffer.extend(size);
  const { words } = buffer;
  for (let index = 0; index < size; index++) words[to + index] = read[at + index];
}

export class Backlog {
  private readonly index: SpanIndex;
  /** A fragment is the number of its reads, and then those. Undefined once a group's are counted as they come. */
  private readonly groups: (WordBuffer | undefined)[];
  private released = 0;

  constructor(
    { targets, contigs }: Panel,
    private readonly count: Count,
  ) {
    this.index = new SpanIndex(targets, contigs.length);
    this.groups = Array.from({ length: Math.ceil(targets.length / GROUP_TARGETS) }, () => new WordBuffer());
  }

  /** A fragment waits with the first target that it touches. */
  readonly add: Count = (first, firstAt, second, secondAt, reads) => {
    const start = Math.min(first[firstAt + Field.Start], second[secondAt + Field.Start]);
    const end = Math.max(first[firstAt + Field.End], second[secondAt + Field.End]);
    const target = this.index.first(first[firstAt + Field.Contig], start, end);
    const group = Math.floor(target / GROUP_TARGETS);
    const buffer = target < 0 ? undefined : this.groups[group];
    if (!buffer) return this.count(first, firstAt, second, secondAt, reads);
    buffer.push(reads);
    append(buffer, first, firstAt);
    if (reads > 1) append(buffer, second, secondAt);
    if (buffer.length > MOST_WORDS) this.release(group);
  };

  /** Counts every fragment that touches a target before number `end`. */
  releaseBefore(end: number): void {
    while (this.released * GROUP_TARGETS < end) this.release(this.released++);
  }

  private release(group: number): void {
    const { words, length = 0 } = this.groups[group] ?? {};
    this.groups[group] = undefined;
    for (let at = 0; words && at < length;) {
      const reads = words[at++];
      const secondAt = reads > 1 ? at + words[at + Field.Size] : at;
      this.count(words, at, words, secondAt, reads);
      at = secondAt + words[secondAt + Field.Size];
    }
  }
}
