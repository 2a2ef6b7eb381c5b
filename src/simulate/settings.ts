export interface SimulateSettings {
  /** `counts` writes a count table; `bam` a reference, a BED and paired reads. */
  format: 'counts' | 'bam';
  /** For each region. */
  fragments: number;
  epsilon: number;
  /** One value or, for a count table, one a site. */
  eta: number | readonly number[];
  seed: number;
  /** The size of the truth that is made up where none is given. */
  amplicons: number;
  sites: number;
  patterns: number;
}

export const SIMULATE_DEFAULTS: SimulateSettings = {
  format: 'counts',
  fragments: 2000,
  epsilon: 0.01,
  eta: 0.002,
  seed: 1,
  amplicons: 1,
  sites: 10,
  patterns: 6,
};
