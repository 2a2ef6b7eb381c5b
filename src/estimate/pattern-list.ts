import { byPattern } from '../pattern-counts.js';
import type { Observations } from './observations.js';
import type { PatternSet } from './pattern-set.js';
import type { SupportedPattern } from './support/supported-patterns.js';
import type { PatternEstimate } from './types.js';

/** One row for each complete pattern that was observed or that either estimate puts above 0. */
export function listPatterns(
  { completeFragments, completeRows, counts, patterns }: Observations,
  candidates: PatternSet,
  frequencies: Float64Array,
  supported: readonly SupportedPattern[],
): PatternEstimate[] {
  const byColumn = new Map(supported.map((entry) => [candidates.find(entry.pattern), entry]));
  const unsupported = supported.length > 0 ? 0 : NaN;
  const list: PatternEstimate[] = [];
  for (let column = 0; column < candidates.size; column++) {
    const count = column < completeRows ? counts[column] : 0;
    const estimated = column < frequencies.length ? frequencies[column] : 0;
    const entry = byColumn.get(column);
    if (count === 0 && estimated === 0 && !entry) continue;
    list.push({
      pattern: count > 0 ? patterns[column] : candidates.text(column),
      count,
      observed: count / completeFragments,
      estimated,
      spurious: count > 0 && estimated === 0,
      supported: entry !== undefined,
      denoised: entry?.frequency ?? unsupported,
      denoisedLow: entry?.low ?? NaN,
      denoisedHigh: entry?.high ?? NaN,
    });
  }
  return list.sort((a, b) => b.count - a.count || b.estimated - a.estimated || byPattern(a, b));
}
