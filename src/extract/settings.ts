import type { IgnorableContext } from './contexts.js';
import type { GivenRates } from './region-counts.js';

export interface PanelFiles {
  reference: string;
  regions: string;
  /** A VCF of variants by which fragments are split into alleles. */
  variants?: string;
  /** A BED or VCF of positions, such as known variants, that count for nothing. */
  excludeSites?: string;
}

/** The rules by which reads become counts and error rates. */
export interface ExtractSettings extends GivenRates {
  minMapq: number;
  minBaseQuality: number;
  dropDuplicates: boolean;
  keepQcFailed: boolean;
  /** `ends`: a fragment goes to the region whose ends are nearest its own. `overlap`: to each that it overlaps. */
  assign: 'ends' | 'overlap';
  /** Bases of primer at the left and right end of each region for which the BED gives no insert. */
  primerLength: readonly [number, number];
  /** Whether `primerLength` was given. Only then does 0 say that the reads have no primers. */
  primerLengthGiven: boolean;
  /** A site called in a smaller share of the fragments leaves the pattern. */
  minSiteCoverage: number;
  /** A fragment that retains a greater share of its non-CpG cytosines, and at least 3, is unconverted. So is one with a long run of them. */
  maxRetention: number;
  minFragments: number;
  strand: 'top' | 'bottom' | 'both';
  /** Bases masked at the 5' and 3' end of first reads, and of single-end ones. */
  ignoreR1: readonly [number, number];
  ignoreR2: readonly [number, number];
  /** Unmethylated contigs from which ε is measured. */
  control: readonly string[];
  /** Contigs methylated at every CpG, from which the loss is measured. */
  methylatedControl: readonly string[];
  /** Non-CpG cytosines in these contexts count for no rate and no filter. */
  ignoreContext: readonly IgnorableContext[];
  /** Overrides the measured non-conversion rate. */
  epsilon?: number;
  /** Overrides the measured sequencing error at every site. */
  eta?: number;
  /** Report each run of this many CpGs as a region of its own. */
  window?: number;
  /** Where each read has its UMI: `name`, or a tag. */
  umi?: string;
  /** A UMI family with fewer fragments is dropped. */
  minFamilySize: number;
  /** Whether a VCF of variants is given. */
  hasVariants?: boolean;
  /** Also write a table with a row for each fragment. */
  fragments: boolean;
}

export const EXTRACT_DEFAULTS: ExtractSettings = {
  // Bismark gives a unique read with a few variants a quality as low as 0, so any higher default can lose an allele.
  minMapq: 0,
  minBaseQuality: 13,
  dropDuplicates: false,
  keepQcFailed: false,
  assign: 'ends',
  primerLength: [0, 0],
  primerLengthGiven: false,
  minSiteCoverage: 0.2,
  maxRetention: 0.2,
  minFragments: 10,
  strand: 'both',
  ignoreR1: [0, 0],
  ignoreR2: [0, 0],
  control: [],
  methylatedControl: [],
  ignoreContext: [],
  minFamilySize: 1,
  fragments: false,
};

/** A read this near a region is kept although it calls nothing there, because it marks where its fragment ends. */
export const NEARBY_BASES = 1000;
/** Mates that start further apart are not one molecule. The bound lets a sorted file's regions become final. */
export const MAX_MATE_DISTANCE = 10_000;

/** Primers for converted DNA are long, having only three letters, but seldom longer than this. */
export const LONGEST_PRIMER = 35;
