// Whether the two alleles of one sample differ in methylation. The molecule is the unit, never the read.
import { createErrorModel } from '../estimate/error-model.js';
import { levelInterval, meanLevel } from '../estimate/methylation.js';
import { packObservations } from '../estimate/observations.js';
import type { PatternCount } from '../pattern-counts.js';
import { tTails } from './statistics/distributions.js';

export interface AlleleRates {
  epsilon: number;
  eta: readonly number[];
  loss: number | undefined;
  /** Fragments over molecules. */
  designEffect: number;
}

export interface AlleleComparison {
  methylation: [ref: number, alt: number];
  difference: number;
  low: number;
  high: number;
  p: number;
}

/** Both alleles with only the sites that each calls, so that their means are over the same ones. */
function onSharedSites(alleles: readonly (readonly PatternCount[])[]): PatternCount[][] {
  const isShared = Array.from(alleles[0][0].pattern, (_, site) =>
    alleles.every((rows) => rows.some(({ pattern }) => pattern[site] !== '-')),
  );
  return alleles.map((rows) =>
    rows
      .map(({ pattern, count }) => ({
        pattern: Array.from(pattern, (call, site) => (isShared[site] ? call : '-')).join(''),
        count,
      }))
      .filter(({ pattern }) => /[01]/.test(pattern)),
  );
}

/**
 * A t-test of the mean levels, and the interval of Newcombe (1998), which joins each allele's own. The variance is that
 * of both alleles together, as it would be without a difference: an allele's own fails where its few molecules are alike.
 */
export function compareAlleles(
  alleles: readonly (readonly PatternCount[])[],
  { epsilon, eta, loss, designEffect }: AlleleRates,
): AlleleComparison | undefined {
  const shared = onSharedSites(alleles);
  if (shared.some(({ length }) => length === 0)) return undefined;
  const model = createErrorModel(epsilon, eta, loss);
  const [ref, alt, both] = [...shared, shared.flat()].map((rows) => {
    const { mean, variance, depth } = meanLevel(packObservations(rows), model);
    const [level, molecules] = [Math.min(1, Math.max(0, mean)), depth / designEffect];
    const [low, high] = levelInterval(level, designEffect * variance, molecules);
    return { mean, level, molecules, variance: designEffect * variance, below: level - low, above: high - level };
  });
  const pooled = both.variance * both.molecules * (1 / ref.molecules + 1 / alt.molecules);
  const statistic = (alt.mean - ref.mean) / Math.sqrt(pooled);
  const difference = alt.level - ref.level;
  return {
    methylation: [ref.level, alt.level],
    difference,
    low: difference - Math.hypot(alt.below, ref.above),
    high: difference + Math.hypot(alt.above, ref.below),
    p: Number.isFinite(statistic) && both.molecules > 2 ? tTails(statistic, both.molecules - 2) : 1,
  };
}
