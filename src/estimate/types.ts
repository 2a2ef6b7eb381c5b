export type { PatternCount } from '../base/pattern-counts.js';

/** `fast`: observed patterns and likely completions of partial ones are candidates. `slow`: all 2^n are. */
export type Mode = 'fast' | 'slow';

/**
 * `independent`: fragments err only at the rates that are given. `library`: loss, gain and chimeras that are not given
 * are learned from the counts, and a supported pattern needs two molecules.
 */
export type Model = 'library' | 'independent';

/** What the data resolve: a few `patterns` (use `denoised`), `diffuse` diversity (use `estimated`), or only `sites`. */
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
}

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
  /** Observed, yet estimated at exactly 0. */
  spurious: boolean;
  /** Seen too often to be explained as errors of the other supported patterns. */
  supported: boolean;
  /**
   * Frequency refitted on the patterns that pass the test, and 0 for the others. One that partial fragments do not show
   * whole keeps its frequency, but is not supported. NaN for all if none is supported.
   */
  denoised: number;
  /** 95% interval of `denoised`; NaN for a pattern that is not supported, and under `library` in a diffuse region. */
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
  heterogeneity: Heterogeneity;
  /** One for each option that is not known. */
  warnings: string[];
}
