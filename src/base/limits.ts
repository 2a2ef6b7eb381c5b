const MEBIBYTE = 2 ** 20;

/** Sizes past which input is refused at once, rather than left to exhaust memory. docs/inputs.md lists them. */
export const LIMITS = {
  /** Bytes in one BAM record or SAM line. */
  recordBytes: 16 * MEBIBYTE,
  /** Bytes in an alignment file's header. */
  headerBytes: 256 * MEBIBYTE,
  /** Bytes in a BED, count table or sample sheet, once decompressed. */
  tableBytes: 256 * MEBIBYTE,
  /** Characters in one line of such a table. */
  lineLength: MEBIBYTE,
  /** CpG sites in one pattern. */
  patternSites: 1000,
  /** Bases in one region, one control contig, or the part of one alignment that lies among regions. */
  spanBases: 10_000_000,
  /** Bases in all regions together. */
  panelBases: 200_000_000,
  /** Rows of regions.tsv for one sample: regions, or windows. */
  regions: 500_000,
} as const;

/** Six significant digits, or frequencies typed with four decimals, still sum to 1 within this. */
export const SUM_TOLERANCE = 0.01;
