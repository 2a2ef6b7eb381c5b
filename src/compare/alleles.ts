// Whether the two alleles of one sample differ in methylation. The molecule is the unit, never the read.
import type { PatternCount } from '../base/pattern-counts.js';
import { levelOf } from '../estimate/for-comparison.js';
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

/**
 * Each site weighs the same in a mean, so one that few molecules call would decide it, with a variance that they cannot
 * show. A site counts if this many molecules call it, or this share of those that call the allele's best.
 */
const ENOUGH_MOLECULES = 30;
const ENOUGH_SHARE = 0.5;

/** The molecules that call each site. */
const depthsOf = (rows: readonly PatternCount[], designEffect: number): number[] =>
  Array.from(
    rows[0].pattern,
    (_, site) => rows.reduce((sum, { pattern, count }) => sum + (pattern[site] === '-' ? 0 : count), 0) / designEffect,
  );

/** Both alleles with only the sites that each calls well, so that their means are over the same ones. */
function onSharedSites(alleles: readonly (readonly PatternCount[])[], designEffect: number): PatternCount[][] {
  const [inRef, inAlt] = alleles.map((rows) => {
    const depths = depthsOf(rows, designEffect);
    const least = Math.min(ENOUGH_MOLECULES, ENOUGH_SHARE * Math.max(...depths));
    return depths.map((depth) => depth >= least);
  });
  const isShared = inRef.map((isCalled, site) => isCalled && inAlt[site]);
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
  rates: AlleleRates,
): AlleleComparison | undefined {
  const shared = onSharedSites(alleles, rates.designEffect);
  if (shared.some(({ length }) => length === 0)) return undefined;
  const [ref, alt, both] = [...shared, shared.flat()].map((rows) => levelOf(rows, rates, rates.designEffect));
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
