// A called read as a few 32-bit words: all that crosses between threads, and all that is kept while a mate is awaited.

export const enum Field {
  /** Words in the whole read. */
  Size = 0,
  /** A 64-bit hash of the name without its mate's number and, for a mate, of the read group. */
  HashLow = 1,
  HashHigh = 2,
  Contig = 3,
  Start = 4,
  End = 5,
  /** The bits below, and above `ReadFlag.WordsShift` the number of reference words that have calls. */
  Flags = 6,
  FirstWord = 7,
  MateStart = 8,
  /** How many notes there are. */
  Notes = 9,
  Course = 10,
  /**
   * Then two planes, interleaved: positions read as the convertible base, and as the converted one. At the partner base
   * of a CpG they mean changed and unchanged. Then the notes. Last, if either is needed, the name and the UMI,
   * each as its length and its bytes.
   */
  Calls = 11,
}

/** How a read was sequenced: its direction, and the clipped bases at its left and right end, a byte each. */
export const enum Course {
  Reversed = 1,
  /** Its alignment has an insertion or a deletion. */
  Gapped = 2,
  LeftShift = 8,
  RightShift = 16,
  MostClipped = 255,
}

/** Why a read that reaches a site does not call it. */
export const enum Miss {
  LowQuality = 0,
  /** The base is neither the convertible nor the converted one. */
  OtherBase = 1,
  Gap = 2,
  /** The base is soft-clipped, and is the convertible one, or the converted one. */
  ClippedKept = 3,
  ClippedConverted = 4,
  Count = 5,
}

/**
 * A note is a word about one site of one read. Its low byte is the quality of the call, `Note.Missed` and a `Miss`, or
 * `Note.Allele` and 1 for a variant's other allele. The rest is the position, counted from the word before the read's first.
 */
export const enum Note {
  /** A call with no note has this quality: the highest that current sequencers give. */
  FullQuality = 37,
  Missed = 64,
  Allele = 128,
}

export const enum ReadFlag {
  Strand = 1,
  /** The strand rests on flags, or on a single base. */
  Guessed = 2,
  /** The bases show conversion of the other strand than the tag names. */
  Contradicted = 4,
  Paired = 8,
  ExpectsMate = 16,
  /** Its name is `*`, which says that it has none. */
  Unnamed = 32,
  /** Where BAM has them. */
  FirstOrLast = 0xc0,
  Last = 0x80,
  /** For a dropped read, which only its region's log takes: one more than its reason's index in `REGION_DROPS`. */
  Dropped = 0x700,
  DroppedShift = 8,
  /** Its mapping quality is 0. */
  Ambiguous = 0x800,
  /** Its notes may hold more than qualities. */
  Noted = 0x1000,
  WordsShift = 13,
}
