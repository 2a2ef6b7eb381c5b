import type { EstimateOptions, PatternCount, Resolution } from '../../estimate/types.js';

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
  learned: LearnedRates;
}
