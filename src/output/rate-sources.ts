// What the columns `loss_source` and `chimeras_source` of regions.tsv say of their rates.

/** An error that the estimates are corrected for. */
export const isKnown = (source: string | undefined): source is 'given' | 'control' =>
  source === 'given' || source === 'control';

/** Background, which the counts showed. */
export const isLearned = (source: string | undefined): boolean => source === 'region' || source === 'sample';
