/** Why a record is left out, in the order in which the reasons are tried, and the option that changes each. */
export const DROP_REASONS = {
  unmapped: { description: 'not aligned', option: undefined },
  off_target: { description: 'in no region', option: '--regions' },
  secondary: { description: 'a secondary alignment', option: undefined },
  supplementary: { description: 'a supplementary alignment', option: undefined },
  qc_failed: { description: 'flagged as failing quality control', option: '--keep-qc-failed' },
  duplicate: { description: 'flagged as a duplicate', option: '--drop-duplicates' },
  low_mapq: { description: 'of low mapping quality', option: '--min-mapq' },
  no_sequence: { description: 'without bases or a CIGAR', option: undefined },
  reference_mismatch: { description: 'unlike the reference at over 30% of its bases', option: '--reference' },
  strand_conflict: { description: 'at odds with its strand tag or its mate', option: undefined },
  no_umi: { description: 'without a UMI', option: '--umi' },
  small_family: { description: 'from a UMI family with too few fragments', option: '--min-family-size' },
  other_strand: { description: 'from the other strand', option: '--strand' },
  unconverted: { description: 'from an unconverted fragment', option: '--max-retention' },
  no_site_called: {
    description: 'from a fragment that covers no CpG with a base of good quality',
    option: '--min-base-quality',
  },
} as const;

export type DropReason = keyof typeof DROP_REASONS;

export const dropReasons = Object.keys(DROP_REASONS) as DropReason[];

/** The reasons that each region counts for itself: those that can take one allele, or one amplicon. */
export const REGION_DROPS: readonly DropReason[] = [
  'qc_failed',
  'duplicate',
  'low_mapq',
  'reference_mismatch',
  'strand_conflict',
  'unconverted',
];

/** Every record ends in `used`, `control` or one drop reason. The rest are observations on records near a region. */
export type Counters = Record<DropReason | 'used' | 'control', number> & {
  /** Paired reads that stood alone, because the mate was missing, left out or far away. */
  orphans: number;
  flaggedDuplicate: number;
  /** Reads whose strand came from their bases or flags. */
  untagged: number;
  /** Reads with an MM tag. */
  withModifications: number;
  /** Reads with an RX tag. */
  withUmiTag: number;
  /** Reads whose tail of G was left uncalled. */
  darkTails: number;
  /** UMI families, and about how many of them have taken in another molecule by chance. */
  families: number;
  crowdedFamilies: number;
  /** Families that were made from RX, because the assigned ones contradict it. */
  regroupedFamilies: number;
};

export function emptyCounters(): Counters {
  return {
    used: 0,
    control: 0,
    unmapped: 0,
    off_target: 0,
    secondary: 0,
    supplementary: 0,
    qc_failed: 0,
    duplicate: 0,
    low_mapq: 0,
    no_sequence: 0,
    reference_mismatch: 0,
    strand_conflict: 0,
    no_umi: 0,
    small_family: 0,
    other_strand: 0,
    unconverted: 0,
    no_site_called: 0,
    orphans: 0,
    flaggedDuplicate: 0,
    untagged: 0,
    withModifications: 0,
    withUmiTag: 0,
    families: 0,
    crowdedFamilies: 0,
    regroupedFamilies: 0,
    darkTails: 0,
  };
}

/** Adds each field of `addend` to the same field of `sum`. */
export function addFields<Key extends string>(sum: Record<Key, number>, addend: Readonly<Record<Key, number>>): void {
  for (const key in addend) sum[key] += addend[key];
}

export const totalRecords = (counters: Counters): number =>
  dropReasons.reduce((sum, reason) => sum + counters[reason], counters.used + counters.control);
