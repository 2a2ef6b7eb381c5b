/** How a library departs from independent fragments with one ε. Each is off at 0. */
export interface Departures {
  /** Molecules that enter the PCR of each amplicon; 0 gives each fragment its own. */
  templates: number;
  /** Coefficients of variation of ε between positions, and between molecules. */
  epsilonSpread: number;
  moleculeSpread: number;
  /** Share of molecules that escape conversion over a stretch. */
  unconverted: number;
  /** Share of methylated cytosines that are converted. */
  loss: number;
  /** Transitions for each base and copy. */
  polymerase: number;
  /** Share of products that switch template. */
  chimeras: number;
}

export const NO_DEPARTURES: Departures = {
  templates: 0,
  epsilonSpread: 0,
  moleculeSpread: 0,
  unconverted: 0,
  loss: 0,
  polymerase: 0,
  chimeras: 0,
};

/** Typical of a laboratory's amplicons. */
export const LAB_DEPARTURES: Departures = {
  templates: 2000,
  epsilonSpread: 0.8,
  moleculeSpread: 1,
  unconverted: 0.003,
  loss: 0.015,
  polymerase: 2e-5,
  chimeras: 0.04,
};

export interface SimulateSettings extends Departures {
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
  /** Further regions that are like tissue, and the share of their sites that depart from a molecule's cell type. */
  tissue: number;
  departing: number;
  /** Bases of UMI on each read. */
  umi: number;
  /** The first so many amplicons hold a heterozygous variant, and the first of those have alleles that differ. */
  snps: number;
  imprinted: number;
  /** With several, half are cases, in which the last `changed` amplicons are more methylated. */
  samples: number;
  changed: number;
  /** Shares of the source in further samples. With any, `samples` are negatives, and a positive and standards join them. */
  mixes: readonly number[];
}

export const SIMULATE_DEFAULTS: SimulateSettings = {
  ...NO_DEPARTURES,
  format: 'counts',
  fragments: 2000,
  epsilon: 0.01,
  eta: 0.002,
  seed: 1,
  amplicons: 1,
  sites: 10,
  patterns: 6,
  tissue: 0,
  departing: 0.08,
  umi: 0,
  snps: 0,
  imprinted: 0,
  samples: 1,
  changed: 0,
  mixes: [],
};

export interface ProductSimulation extends Departures {
  /** For each amplicon. */
  fragments: number;
  epsilon: number;
}
