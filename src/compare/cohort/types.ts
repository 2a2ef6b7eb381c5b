import type { EstimateOptions, PatternCount, Resolution } from '../../estimate/types.js';
import type { Measurement } from '../statistics/difference.js';

/** The name of the share of molecules that have none of a region's listed patterns. */
export const OTHER = 'other';

/** NaN for a rate that was not learned. */
export interface LearnedRates {
  loss: number;
  gain: number;
  chimeras: number;
}

/** One sample's estimate of a region. Patterns are spelt over the sites of all samples, with `.` for one that it lacks. */
export interface Member {
  /** The sample's place in the cohort. */
  sample: number;
  resolution: Resolution;
  counts: PatternCount[];
  /** With a denoised frequency above 0. One that partial fragments do not show whole is not supported. */
  denoised: { pattern: string; frequency: number; supported: boolean }[];
  /** With the rates that are known errors. */
  options: EstimateOptions;
  /** In this region, and in the sample as a whole. */
  learned: LearnedRates;
  sampleRates: LearnedRates;
}

/** What is compared of one sample in one region. */
export interface MemberFit {
  sample: number;
  molecules: number;
  methylation: Measurement;
  /** Of each run of four sites that enough fragments call. Absent if there is none. */
  entropy?: (Measurement | undefined)[];
  /** One for each of the region's patterns. Absent where the fragments do not link the sites. */
  frequencies?: Measurement[];
  /** Unless a few patterns describe the region: the 16 states of each run of four sites. NaN where too few fragments call a run. */
  epialleles?: Measurement[];
}

/** By group, the places in the cohort of the samples that its comparison uses. */
export type ComparedSamples = ReadonlyMap<string, ReadonlySet<number>>;

export interface RegionFit {
  region: string;
  /** Absent where no sample has an estimate. */
  resolution?: Resolution;
  /** Sites that all members have, and those that only some have. */
  sites: number;
  unsharedSites: number;
  /** Commonest first, with `.` at an unshared site. `OTHER` may follow. */
  patterns: string[];
  /** Supported patterns for which there was no room. */
  unlistedPatterns: number;
  members: MemberFit[];
  /** By group, the fit of its comparison's samples alone, where they share more sites than the cohort does. */
  refits?: Map<string, RegionFit>;
}
