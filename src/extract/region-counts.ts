import { countFragments, stateAt, type PatternCount } from '../base/pattern-counts.js';
import type { DropReason } from './counters.js';
import type { Epsilon } from './rates/conversion.js';

export type Status = 'ok' | 'no_reads' | 'no_cpg' | 'low_coverage' | 'not_converted' | 'not_converged';

export interface SiteCounts {
  /** Of the C, 0-based; NaN for a count table, which gives none. */
  position: number;
  inPattern: boolean;
  methylated: number;
  unmethylated: number;
  eta: number;
  /** Fragments that leave it uncalled because their bases there fail the quality filter. */
  lowQuality: number;
  /** Why it is not in the pattern. */
  reason?: 'excluded' | 'variant' | 'selective' | 'low_coverage';
}

/** The last cycles of a sound run may fail a quarter of their bases. Beyond that, many that pass are wrong too. */
const POOR_SHARE = 0.3;
const LEAST_POOR = 5;

/** Whether so many bases fail the quality filter that the site's level cannot be trusted. */
export const isPoorlyRead = ({ lowQuality, methylated, unmethylated, reason }: SiteCounts): boolean =>
  // A variant leaves few calls, however well it is read.
  reason !== 'variant' && lowQuality >= Math.max(LEAST_POOR, POOR_SHARE * (lowQuality + methylated + unmethylated));

export type VariantStatus = Status | 'homozygous' | 'not_heterozygous' | 'unreadable' | 'multiallelic' | 'in_primer';

export interface VariantCounts {
  /** 0-based. */
  position: number;
  ref: string;
  alt: string;
  status: VariantStatus;
  /** As a region's `patterns`: those of the reference allele, and of the other. */
  patterns: [ref: PatternCount[], alt: PatternCount[]];
}

/** All that is known of a region before estimation. NaN and undefined stand for what is not known. */
export interface RegionCounts {
  sample: string;
  name: string;
  chrom: string | undefined;
  start: number;
  end: number;
  status: Status;
  sites: SiteCounts[];
  /** Over the sites that are in the pattern, without a leading `m`; by falling count, then by pattern. */
  patterns: PatternCount[];
  topFragments: number;
  bottomFragments: number;
  unconvertedFragments: number;
  /** The reads that filters took from the region, the commonest reason, and the share of their calls that are methylated. */
  dropped: { reads: number; reason: DropReason | undefined; methylation: number };
  epsilon: Epsilon;
  /** The part between the primers. */
  insertStart: number;
  insertEnd: number;
  /** The effective number of independent templates. */
  molecules: { value: number; source: 'given' | 'umi' | 'region' | 'sample' | 'unknown' };
  /** The coefficient of variation of ε between positions. */
  epsilonSpread: number;
  /** Present where the share of methylated cytosines that are converted is known, and so an error to be corrected. */
  loss?: { value: number; source: 'given' | 'control' };
  /** Present where the share of chimeras is given. */
  chimeras?: number;
  /** Present with UMIs: the mean fragments in a family, and the share of fragments that only repeat a molecule. */
  families?: { size: number; saturation: number };
  /** Present where a VCF is given. */
  variants?: VariantCounts[];
}

/** What a user may know better than the reads do. Each holds for every region. */
export interface GivenRates {
  /** Independent templates in a region; at most its fragments count. */
  molecules?: number;
  /** The share of methylated cytosines that are converted. */
  loss?: number;
  /** The share of products that switched template. */
  chimeras?: number;
}

export const givenMolecules = (molecules: number, fragments: number): RegionCounts['molecules'] => ({
  value: sixDigits(Math.min(molecules, fragments)),
  source: 'given',
});

export function withGivenRates(region: RegionCounts, { molecules, loss, chimeras }: GivenRates): RegionCounts {
  const given = { ...region };
  if (molecules !== undefined) given.molecules = givenMolecules(molecules, countFragments(region.patterns));
  if (loss !== undefined) given.loss = { value: sixDigits(loss), source: 'given' };
  if (chimeras !== undefined) given.chimeras = sixDigits(chimeras);
  return given;
}

/** Rates are rounded as the tables write them, so that estimating from the tables gives the same as a whole run. */
export const sixDigits = (value: number): number => Number(value.toPrecision(6));

export const coverageStatus = (fragments: number, minFragments: number): Status =>
  fragments === 0 ? 'no_reads' : fragments < minFragments ? 'low_coverage' : 'ok';

/** Adds the calls of `count` fragments to the sites from `first` on. */
export function addSiteCalls(sites: readonly SiteCounts[], first: number, calls: string, count: number): void {
  for (let offset = 0; offset < calls.length; offset++) {
    const state = stateAt(calls, offset);
    if (state === 1) sites[first + offset].methylated += count;
    else if (state === 0) sites[first + offset].unmethylated += count;
  }
}
