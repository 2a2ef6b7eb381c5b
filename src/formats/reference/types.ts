import type { Interval } from '../coordinates.js';

/** The stretches wanted from a contig, sorted and disjoint; undefined if the contig is not wanted. */
export type Wanted = (contig: string) => readonly Interval[] | undefined;

export interface ReferenceContig {
  length: number;
  /** Upper-case bases for each wanted stretch, cut short at the contig's end. Empty if none was wanted. */
  pieces: Buffer[];
  /** As in a SAM header's M5 field; present where asked for. */
  checksum?: string;
}

/** Every contig of a FASTA, by name. */
export type Reference = Map<string, ReferenceContig>;
