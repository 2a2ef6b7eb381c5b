import { estimateRegion } from './estimate-region.js';
import type { Estimate, EstimateOptions, PatternCount } from './types.js';

export { MAX_SLOW_SITES } from './options.js';

/**
 * Estimates the true distribution of methylation patterns from the counts of observed ones.
 * The result is deterministic and does not depend on the order of the rows.
 *
 * @throws DataError if the table is malformed or has no fragment with a called site.
 * @throws UsageError if an option is of the wrong type or out of range.
 */
export function estimatePatterns(counts: readonly PatternCount[], options: EstimateOptions): Estimate {
  return estimateRegion(counts, options);
}
