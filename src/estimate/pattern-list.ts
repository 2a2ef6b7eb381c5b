import { byPattern } from '../base/pattern-counts.js';
import { hammingDistance } from './bits.js';
import { logScales } from './error-model.js';
import { lookAlikesOf } from './library/look-alikes.js';
import { asRow, type Observations } from './observations.js';
import type { PatternSet } from './pattern-set.js';
import type { Denoised } from './support/supported-patterns.js';
import type { PatternEstimate } from './types.js';

/** One row for each complete pattern that was observed or that either estimate puts above 0. */
export function listPatterns(
  { completeFragments, completeRows, counts, patterns, sites }: Observations,
  candidates: PatternSet,
  frequencies: Float64Array,
  { supported, mixture, resolution }: Denoised,
): PatternEstimate[] {
  const { components, fitted, library, stray } = mixture;
  const inMixture = new Map(components.map(({ pattern, frequency }) => [candidates.find(pattern), frequency]));
  const scales = logScales(mixture.observations, library.errors);
  const expectedShare = (column: number): number => {
    if (column < completeRows && !inMixture.has(column))
      return Math.max(0, fitted[column] - stray[column]) * Math.exp(scales[column]);
    const pattern = candidates.at(column);
    const others = components.filter((other) => hammingDistance(pattern, other.pattern) > 0);
    return (
      lookAlikesOf(pattern, others, library).frequency * Math.exp(logScales(asRow(pattern, sites), library.errors)[0])
    );
  };
  const byColumn = new Map(supported.map((entry) => [candidates.find(entry.pattern), entry]));
  const list: PatternEstimate[] = [];
  for (let column = 0; column < candidates.size; column++) {
    const count = column < completeRows ? counts[column] : 0;
    const estimated = column < frequencies.length ? frequencies[column] : 0;
    const entry = byColumn.get(column);
    const denoised = supported.length > 0 ? (inMixture.get(column) ?? 0) : NaN;
    if (count === 0 && estimated === 0 && !(denoised > 0)) continue;
    list.push({
      pattern: count > 0 ? patterns[column] : candidates.text(column),
      count,
      observed: count / completeFragments,
      estimated,
      spurious: count > 0 && estimated === 0,
      supported: entry !== undefined,
      denoised,
      denoisedLow: entry?.low ?? NaN,
      denoisedHigh: entry?.high ?? NaN,
      expected: resolution === 'sites' ? NaN : completeFragments * expectedShare(column),
    });
  }
  return list.sort((a, b) => b.count - a.count || b.estimated - a.estimated || byPattern(a, b));
}
