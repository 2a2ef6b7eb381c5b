import type { Interval } from '../coordinates.js';

export interface ContigRequest {
  /** The stretches whose bases are wanted. Sorted and disjoint. */
  kept: readonly Interval[];
  /** Those of which only a checksum is. They may overlap. */
  summed: readonly Interval[];
}

/** Undefined if the contig is not wanted. */
export type Wanted = (contig: string) => ContigRequest | undefined;

/** Stretches are cut short at the contig's end. */
export interface ReferenceContig {
  length: number;
  /** Upper-case bases, for each kept stretch. */
  pieces: Uint8Array[];
  /** As in a SAM header's M5 field, by the `intervalKey` of each summed stretch. */
  checksums: Map<string, string>;
}

/** Every contig of a FASTA, by name; undefined for one that was not wanted. */
export type Reference = Map<string, ReferenceContig | undefined>;

export const intervalKey = ({ start, end }: Interval): string => `${start}-${end}`;
