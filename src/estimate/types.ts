import type { MoleculeClass } from './classes.js';

export type { PatternCount } from '../base/pattern-counts.js';

/** `fast`: observed patterns and likely completions of partial ones are candidates. `slow`: all 2^n are. */
export type Mode = 'fast' | 'slow';

/**
 * `independent`: fragments err only at the rates that are given. `library`: loss, gain and chimeras that are not given
 * are learned from the counts, and a supported pattern needs two molecules.
 */
export type Model = 'library' | 'independent';

/** What the data resolve: a few `patterns` (use `denoised`), `diffuse` diversity (use `shares`), or only `sites`. */
export type Resolution = 'patterns' | 'diffuse' | 'sites';

/** How a library departs from independent fragments with one ε. */
export interface LibraryRates {
  /** The effective number of independent templates behind the fragments. */
  molecules?: number;
  /** The coefficient of variation of ε between sites. */
  epsilonSpread?: number;
  /** Probability that a methylated cytosine is converted. As a known error, it corrects every estimate. */
  loss?: number;
  /** Probability that an unmethylated site is methylated here and there. As background, it leaves `estimated` alone. */
  gain?: number;
  /** Share of the fragments that switched template. */
  chimeras?: number;
}

export interface EstimateOptions extends LibraryRates {
  /** Probability that an unmethylated cytosine escapes conversion, in [0, 0.5). */
  epsilon: number;
  /** Probability that a site is misread, in [0, 0.5): one value for all sites, or one a site. */
  eta: number | readonly number[];
  /** Default `independent`. */
  model?: Model;
  /** Lengths of the insert before the first site, between neighbours and behind the last, where a chimera may switch. Default: all equal. */
  gaps?: readonly number[];
  /** Default `fast`. */
  mode?: Mode;
  /** Significance level for supported patterns. Default 0.05. */
  alpha?: number;
  /** Factor on ε and η while supported patterns are selected. Default 1.25. */
  errorMargin?: number;
  /** A molecule is unmethylated up to the first share of its sites, and methylated from the second. Default 0.25, 0.75. */
  classes?: readonly number[];
}

/** A number and its 95% interval. All are NaN where it is not known. */
export interface Bounded {
  value: number;
  low: number;
  high: number;
}

/** The molecules that have one number of methylated sites. */
export interface LevelEstimate {
  methylatedSites: number;
  /** Complete fragments that show it, and their share. */
  count: number;
  observed: number;
  estimated: number;
  /** The share with that many or more. */
  atLeast: Bounded;
}

export type Shares = Record<MoleculeClass, Bounded>;

/** A complete pattern that was observed, or that either estimate puts above 0. */
export interface PatternEstimate {
  /** `0` and `1` only, with no leading `m`. */
  pattern: string;
  /** Complete fragments that show it. */
  count: number;
  /** `count` over all complete fragments; NaN when there are none. */
  observed: number;
  /** Maximum-likelihood frequency. */
  estimated: number;
  /** 95% interval of the share of molecules with exactly this pattern. */
  estimatedLow: number;
  estimatedHigh: number;
  /** Observed, yet estimated at exactly 0. */
  spurious: boolean;
  /** Seen too often to be explained as errors of the other supported patterns. Under `library`, never in a diffuse region. */
  supported: boolean;
  /**
   * Frequency refitted on the patterns that pass the test, and 0 for the others. One that partial fragments do not show
   * whole keeps its frequency, but is not supported. NaN for all if none is supported.
   */
  denoised: number;
  /** 95% interval of `denoised`; NaN for a pattern that is not supported. */
  denoisedLow: number;
  denoisedHigh: number;
  /** The `count` that the other supported patterns and the errors predict. */
  expected: number;
}

/** Heterogeneity, corrected for errors. A measure is NaN where its definition does not apply, or errors swamp it. */
export interface Heterogeneity {
  entropy: number;
  epipolymorphism: number;
  /** Proportion of discordant reads. */
  pdr: number;
  /** Methylation haplotype load. */
  mhl: number;
}

/** A rate, and where it comes from. NaN, and `unknown`, where the model leaves it out or the data cannot show it. */
export interface Rate {
  value: number;
  source: 'given' | 'region' | 'sample' | 'unknown';
}

export interface Estimate {
  sites: number;
  /** Fragments with at least one site called. */
  fragments: number;
  completeFragments: number;
  /** By falling count, then falling estimate, then pattern. */
  patterns: PatternEstimate[];
  /** Marginal of the estimated distribution at each site; NaN at a site that no fragment calls. */
  siteMethylation: number[];
  siteMethylationLow: number[];
  siteMethylationHigh: number[];
  /** Mean of `siteMethylation` over the sites that have one. */
  methylation: number;
  /** Its 95% interval. */
  methylationLow: number;
  methylationHigh: number;
  logLikelihood: number;
  /** max_k g_k − 1 over all candidates; `fragments` times this bounds the log-likelihood still to be had. */
  optimalityGap: number;
  converged: boolean;
  /**
   * False when the fragments are too short to tell which states lie on the same molecule. `estimated` is then one of
   * many equally likely distributions: its marginals hold, its whole patterns do not, and none is supported.
   */
  phased: boolean;
  resolution: Resolution;
  loss: Rate;
  gain: Rate;
  chimeras: Rate;
  /** The loss that the counts show by themselves, whatever is given; NaN if they are too few. */
  lossSeen: number;
  /** Share of `estimated` that lies on supported patterns. */
  supportedMass: number;
  /** Share of the fragments that are like no supported pattern. With `denoised` it sums to 1. */
  unassignedShare: number;
  heterogeneity: Heterogeneity;
  heterogeneityLow: Heterogeneity;
  heterogeneityHigh: Heterogeneity;
  /** From none to all of the sites that some fragment calls. Estimates are NaN where fragments are too short. */
  levels: LevelEstimate[];
  shares: Shares;
  /** Among sites between two methylated ones, the share that is unmethylated, and the independent calls behind it. */
  flankedLoss: number;
  flankedCalls: number;
  /** One for each option that is not known. */
  warnings: string[];
}
