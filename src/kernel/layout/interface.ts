// The numbers by which the kernel and its host tell each other things.

/** Why the kernel gives up on a record. */
export const enum Fault {
  Size,
  SequenceLength,
  FieldLengths,
  OpenName,
  UnknownContig,
  NegativePosition,
  OpenTag,
  UnknownTagType,
  UnknownOperation,
  CigarCover,
  EndOutOfRange,
  LongAlignment,
}

/** What the kernel counts in a chunk. Up to `ReferenceMismatch` they are reasons for dropping a read. */
export const enum Counter {
  Unmapped,
  OffTarget,
  Secondary,
  Supplementary,
  QualityFailed,
  Duplicate,
  LowMappingQuality,
  NoSequence,
  ReferenceMismatch,
  FlaggedDuplicate,
  Untagged,
  WithModifications,
  WithUmiTag,
  DarkTail,
  Count,
}

/** A span in a table that is sorted by contig, start and end alike. What `Value` holds depends on the table. */
export const enum SpanField {
  Contig,
  Start,
  End,
  Value,
  Count,
}

/** Where reads have their UMIs, if not in a tag. A tag is given as its two characters, the first in the low byte. */
export const enum UmiSource {
  None = 0,
  Name = -1,
}

/** A variant's `SpanField.Value` has a bit for each strand, plane and allele. It is set if that base shows that allele. */
export const enum AlleleBit {
  Allele = 1,
  Plane = 2,
  Strand = 8,
}
