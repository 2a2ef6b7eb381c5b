// BAM alignment records: SAM specification, section 4.2.

export const enum Flag {
  Paired = 0x1,
  ProperPair = 0x2,
  Unmapped = 0x4,
  MateUnmapped = 0x8,
  Reverse = 0x10,
  MateReverse = 0x20,
  First = 0x40,
  Last = 0x80,
  Secondary = 0x100,
  QualityFailed = 0x200,
  Duplicate = 0x400,
  Supplementary = 0x800,
}

export const enum Cigar {
  Skip = 3,
  SoftClip = 4,
  HardClip = 5,
  Count = 9,
  /** Bit i is set where operation i of `MIDNSHP=X` consumes read bases, reference bases, or both. */
  ConsumesRead = 0b110010011,
  ConsumesReference = 0b110001101,
  ConsumesBoth = ConsumesRead & ConsumesReference,
}

/** The length field and the fixed fields. */
export const FIXED_BYTES = 36;
