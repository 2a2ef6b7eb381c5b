import { lowestBit } from '../../../base/word-bits.js';
import { floats } from '../../arrays.js';
import type { Rows } from '../../observations.js';
import type { WeightedPattern } from '../../pattern-set.js';
import { LEAST_PART, type Library } from './library.js';

/**
 * Adds to `lost`, at 2 × site, what a parent's `share` loses at each mismatch from the left, and behind it what it
 * loses from the right. What is left at the far end counts as lost there.
 */
function addParent(
  lost: Float64Array,
  { bits, called, words }: Rows,
  row: number,
  mismatch: Float64Array,
  pattern: Int32Array,
  share: number,
  floor: number,
): void {
  for (let side = 0; side < 2; side++) {
    let part = share;
    for (let step = 0; step < words && part > floor; step++) {
      const word = side === 0 ? step : words - 1 - step;
      const read = bits[row * words + word];
      for (let rest = (read ^ pattern[word]) & called[row * words + word]; rest !== 0 && part > floor;) {
        const bit = side === 0 ? lowestBit(rest) : 31 - Math.clz32(rest);
        const factor = mismatch[64 * word + 2 * bit + ((read >>> bit) & 1)];
        lost[64 * word + 2 * bit + side] += part * (1 - factor);
        part *= factor;
        rest ^= 1 << bit;
      }
    }
    if (part > floor) lost[side === 0 ? lost.length - 2 : 1] += part;
  }
}

/** Each side sums what is lost beyond the switch, so no term is negative. */
function overSwitches(lost: Float64Array, switches: Float64Array): number {
  for (let site = switches.length - 2; site > 0; site--) lost[2 * site] += lost[2 * site + 2];
  let likelihood = 0;
  for (let site = 1, right = 0; site < switches.length; site++) {
    right += lost[2 * site - 1];
    likelihood += switches[site] * lost[2 * site] * right;
  }
  return likelihood;
}

/**
 * Each row's relative likelihood as a chimera of two molecules drawn from `patterns`: Σ_s switches_s · left_s · right_s,
 * where left_s is that of its calls before site s under the whole distribution, and right_s that of the rest.
 * `direct` is its likelihood as one molecule.
 */
export function chimericLikelihoods(
  rows: Rows,
  { errors: { mismatch }, switches, intact }: Library,
  patterns: readonly WeightedPattern[],
  direct: Float64Array,
): Float64Array {
  const [likelihoods, lost] = [floats(rows.rows), floats(mismatch.length)];
  for (let row = 0; row < rows.rows && intact < 1; row++) {
    lost.fill(0);
    for (const { pattern, frequency } of patterns)
      addParent(lost, rows, row, mismatch, pattern, frequency, LEAST_PART * direct[row]);
    likelihoods[row] = overSwitches(lost, switches);
  }
  return likelihoods;
}
