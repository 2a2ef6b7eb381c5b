// The one test that a supported pattern passes. docs/estimator.md states it.
import { floats } from '../../arrays.js';
import { hammingDistance } from '../../bits.js';
import { excessRatio } from '../deviance.js';
import { strayLikelihoods, type Library } from '../library/library.js';
import { lookAlikesOf, type LookAlikes } from '../library/look-alikes.js';
import { asRow } from '../../observations.js';
import type { Settings } from '../../options.js';
import type { WeightedPattern } from '../../pattern-set.js';

/** One template gives more fragments than count as two only this often, if family sizes are geometric. */
const LARGE_FAMILY_CHANCE = 0.005;

/**
 * The log-likelihood ratio that a pattern needs, by its Hamming distance d to the nearest other one:
 * log(C(n, d) · d · (d + 1) / α). It shares α among the C(n, d) patterns at each distance, and among the distances
 * in proportion to 1 / (d (d + 1)), which sums to less than 1.
 */
export function thresholdsFor(sites: number, alpha: number): Float64Array {
  const thresholds = floats(sites + 1);
  thresholds[0] = Infinity;
  for (let distance = 1, logChoices = 0; distance <= sites; distance++) {
    logChoices += Math.log((sites - distance + 1) / distance);
    thresholds[distance] = logChoices + Math.log((distance * (distance + 1)) / alpha);
  }
  return thresholds;
}

/** Of equally near ones, the earliest. */
export function nearestTo<T extends WeightedPattern>(
  pattern: Int32Array,
  others: readonly T[],
): { nearest?: T; distance: number } {
  let nearest: T | undefined;
  let distance = Infinity;
  for (const other of others) {
    const differing = hammingDistance(pattern, other.pattern);
    if (differing >= distance) continue;
    nearest = other;
    distance = differing;
  }
  return { nearest, distance };
}

/** The fragments that show two molecules. Counts that are shared out between patterns are not whole. */
export function leastFragments(designEffect: number, { model, molecules }: Settings): number {
  const largestFamily = Math.log(LARGE_FAMILY_CHANCE) / Math.log((designEffect - 1) / (designEffect + 1));
  return model === 'independent' && molecules === undefined ? 0 : Math.max(1.5, largestFamily);
}

export class SupportTest {
  private readonly leastFragments: number;
  readonly thresholds: Float64Array;

  constructor(
    readonly library: Library,
    private readonly fragments: number,
    settings: Settings,
  ) {
    this.leastFragments = leastFragments(library.designEffect, settings);
    this.thresholds = thresholdsFor(settings.eta.length, settings.alpha);
  }

  /** The least gain with which a pattern could pass. The first needs none, and a copy can never have enough. */
  leastGain(pattern: Int32Array, others: readonly WeightedPattern[]): number {
    return others.length === 0
      ? -Infinity
      : this.library.designEffect * this.thresholds[nearestTo(pattern, others).distance];
  }

  /**
   * `gain` is by how much the pattern, at its frequency, raises the log-likelihood of the fragments beside `others`.
   * Their look-alikes are `known` where the caller has needed them too.
   */
  passes(
    { pattern, frequency }: WeightedPattern,
    gain: number,
    others: readonly WeightedPattern[],
    known?: LookAlikes,
  ): boolean {
    if (others.length === 0) return true;
    const least = this.leastGain(pattern, others);
    if (!(gain > least) || frequency * this.fragments < this.leastFragments) return false;
    const lookAlikes = known ?? lookAlikesOf(pattern, others, this.library);
    const { variance } = lookAlikes;
    const stray = strayLikelihoods(asRow(pattern, this.thresholds.length - 1), this.library)[0];
    const alike = lookAlikes.frequency + stray;
    const clustered = lookAlikes.clustered + stray;
    const excess = frequency / alike;
    if (gain === Infinity || !(excess < 1e100) || (variance === 0 && clustered === alike)) return true;
    // The count of molecules, and its mean, that stand in the same ratio and would give the same gain if Poisson.
    const { designEffect } = this.library;
    const mean = gain / designEffect / ((1 + excess) * Math.log1p(excess) - excess);
    return (
      excessRatio(mean * (1 + excess), (mean * clustered) / alike, variance / clustered ** 2) > least / designEffect
    );
  }
}
