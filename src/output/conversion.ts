import type { SampleSummary } from '../extract/sample-summary.js';

/**
 * What "conversion" means wherever it is shown: the share of non-CpG cytosines that were read as T, in unconverted
 * fragments too. NaN where there are no reads. Where contexts are ignored as methylated, only ε leaves them out.
 */
export function conversionRate({
  conversion,
  options,
}: Partial<SampleSummary> & { options?: Record<string, unknown> }): number {
  if (!conversion) return NaN;
  if ([options?.ignore_context ?? []].flat().length > 0) {
    return conversion.epsilon_source === 'given' ? NaN : 1 - (conversion.epsilon ?? NaN);
  }
  const { CHG, CHH } = conversion.retention_by_context;
  const called = CHG.called + CHH.called;
  return (called - CHG.retained - CHH.retained) / called;
}
