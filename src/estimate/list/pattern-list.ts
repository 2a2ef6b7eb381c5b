import { byPattern } from '../../base/pattern-counts.js';
import { hammingDistance } from '../bits.js';
import { logScales } from '../error-model.js';
import { lookAlikesOf } from './library/look-alikes.js';
import { Mixture } from './library/mixture.js';
import { asRow, type Observations } from '../observations.js';
import type { PatternSet } from '../pattern-set.js';
import type { Denoised } from './support/supported-patterns.js';
import type { PatternEstimate } from '../types.js';

/** Gives for each candidate its denoised frequency, and the share of complete fragments that the others would give it. */
function predictionsOf(
  mixture: Mixture,
  candidates: PatternSet,
): (column: number) => [denoised: number, expected: number] {
  const { components, fitted, library, observations, stray } = mixture;
  const inMixture = new Map(components.map(({ pattern, frequency }) => [candidates.find(pattern), frequency]));
  const scales = logScales(observations, library.errors);
  return (column) => {
    if (column < observations.completeRows && !inMixture.has(column))
      return [0, Math.max(0, fitted[column] - stray[column]) * Math.exp(scales[column])];
    const pattern = candidates.at(column);
    const others = components.filter((other) => hammingDistance(pattern, other.pattern) > 0);
    const scale = Math.exp(logScales(asRow(pattern, observations.sites), library.errors)[0]);
    return [inMixture.get(column) ?? 0, lookAlikesOf(pattern, others, library).frequency * scale];
  };
}

/** One row for each complete pattern that was observed or that either estimate puts above 0. The profile's part is left NaN. */
export function listPatterns(
  { completeFragments, completeRows, counts, patterns }: Observations,
  candidates: PatternSet,
  frequencies: Float64Array,
  { supported, mixture, unassignedShare }: Denoised,
): PatternEstimate[] {
  const predict = mixture ? predictionsOf(mixture, candidates) : () => [NaN, NaN];
  const byColumn = new Map(supported.map((entry) => [candidates.find(entry.pattern), entry]));
  const list: PatternEstimate[] = [];
  for (let column = 0; column < candidates.size; column++) {
    const count = column < completeRows ? counts[column] : 0;
    const estimated = column < frequencies.length ? frequencies[column] : 0;
    const entry = byColumn.get(column);
    const [denoised, expected] = predict(column);
    if (count === 0 && estimated === 0 && !(denoised > 0)) continue;
    list.push({
      pattern: count > 0 ? patterns[column] : candidates.text(column),
      count,
      observed: count / completeFragments,
      estimated,
      estimatedLow: NaN,
      estimatedHigh: NaN,
      spurious: count > 0 && estimated === 0,
      supported: entry !== undefined,
      denoised: denoised * (1 - unassignedShare),
      denoisedLow: entry?.low ?? NaN,
      denoisedHigh: entry?.high ?? NaN,
      expected: completeFragments * expected,
    });
  }
  return list.sort((a, b) => b.count - a.count || b.estimated - a.estimated || byPattern(a, b));
}
