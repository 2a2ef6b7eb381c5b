// In a file that is not sorted, every target is open until the end. The reads of a thin one take less room than its
// tallies would, so they wait uncounted.
import { Field } from '../../kernel/layout/compact-read.js';
import type { Panel } from '../panel.js';
import { SpanIndex } from '../spans.js';
import { WordBuffer } from '../word-buffer.js';
import { ReadPages, offsetOf } from './read-pages.js';

/** Fragments that take about as much room as the tallies of an amplicon. */
const MOST_WAITING = 32;

/** A waiting fragment: the addresses of its reads, and the place of the one before it in the same target. */
const enum Link {
  First,
  Second,
  Earlier,
  Count,
}

/** Takes a fragment's compact reads. A lone read is given twice. */
type Count = (first: Int32Array, firstAt: number, second: Int32Array, secondAt: number, reads: number) => void;

export class Backlog {
  private readonly index: SpanIndex;
  private readonly pages = new ReadPages();
  private readonly links = new WordBuffer();
  /** By target, the place of its last fragment, and how many more may wait. */
  private readonly lasts: Int32Array;
  private readonly room: Uint8Array;
  private released = 0;

  constructor(
    { targets, contigs }: Panel,
    private readonly count: Count,
  ) {
    this.index = new SpanIndex(targets, contigs.length);
    this.lasts = new Int32Array(targets.length).fill(-1);
    this.room = new Uint8Array(targets.length).fill(MOST_WAITING);
  }

  /** A fragment waits with the first target that it touches. */
  readonly add: Count = (first, firstAt, second, secondAt, reads) => {
    const { lasts, links, pages, room } = this;
    const start = Math.min(first[firstAt + Field.Start], second[secondAt + Field.Start]);
    const end = Math.max(first[firstAt + Field.End], second[secondAt + Field.End]);
    const target = this.index.first(first[firstAt + Field.Contig], start, end);
    if (target < 0 || room[target] === 0) return this.count(first, firstAt, second, secondAt, reads);
    const at = links.extend(Link.Count);
    links.words[at + Link.First] = pages.keep(first, firstAt);
    links.words[at + Link.Second] = reads > 1 ? pages.keep(second, secondAt) : links.words[at + Link.First];
    links.words[at + Link.Earlier] = lasts[target];
    lasts[target] = at;
    if (--room[target] === 0) this.release(target);
  };

  /** Counts every fragment that touches a target before number `end`. */
  releaseBefore(end: number): void {
    while (this.released < end) this.release(this.released++);
  }

  private release(target: number): void {
    const { lasts, links, pages } = this;
    for (let at = lasts[target]; at >= 0; at = links.words[at + Link.Earlier]) {
      const first = links.words[at + Link.First];
      const second = links.words[at + Link.Second];
      this.count(
        pages.pageOf(first),
        offsetOf(first),
        pages.pageOf(second),
        offsetOf(second),
        first === second ? 1 : 2,
      );
      pages.release(first);
      if (first !== second) pages.release(second);
    }
    lasts[target] = -1;
    this.room[target] = 0;
  }
}
