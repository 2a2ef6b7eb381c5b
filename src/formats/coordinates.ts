export interface Contig {
  name: string;
  length: number;
}

/** 0-based and half-open. */
export interface Interval {
  start: number;
  end: number;
}

/** A stretch of a contig, by its index in the alignment file's header. */
export interface Span extends Interval {
  contig: number;
}
