import { floats } from '../arrays.js';
import { lowestBit } from '../bits.js';
import type { Rows } from '../observations.js';
import type { WeightedPattern } from '../pattern-set.js';
import type { Library } from './library.js';

/** A part of a chimera that is this much less likely than the row's other sources is not followed further. */
const NEGLIGIBLE = 1e-7;

/**
 * Each row's relative likelihood as a chimera of two molecules drawn from `patterns`: Σ_s switches_s · left_s · right_s,
 * where left_s is that of its calls before site s under the whole distribution, and right_s that of the rest.
 * `direct` is its likelihood as one molecule.
 */
export function chimericLikelihoods(
  { bits, called, rows, sites, words }: Rows,
  { errors: { mismatch }, switches, intact }: Library,
  patterns: readonly WeightedPattern[],
  direct: Float64Array,
): Float64Array {
  const likelihoods = floats(rows);
  if (intact === 1) return likelihoods;
  // A pattern's part changes only at its mismatches. Each side sums what is lost there, so no term is negative.
  const [leftLost, rightLost] = [floats(sites), floats(sites)];
  for (let row = 0; row < rows; row++) {
    const offset = row * words;
    const floor = NEGLIGIBLE * direct[row];
    leftLost.fill(0);
    rightLost.fill(0);
    for (const { pattern, frequency } of patterns) {
      let part = frequency;
      for (let word = 0; word < words && part > floor; word++) {
        const read = bits[offset + word];
        for (let rest = (read ^ pattern[word]) & called[offset + word]; rest !== 0 && part > floor; rest &= rest - 1) {
          const bit = lowestBit(rest);
          const factor = mismatch[64 * word + 2 * bit + ((read >>> bit) & 1)];
          leftLost[32 * word + bit] += part * (1 - factor);
          part *= factor;
        }
      }
      if (part > floor) leftLost[sites - 1] += part;
      part = frequency;
      for (let word = words - 1; word >= 0 && part > floor; word--) {
        const read = bits[offset + word];
        for (
          let rest = (read ^ pattern[word]) & called[offset + word], bit = 0;
          rest !== 0 && part > floor;
          rest ^= 1 << bit
        ) {
          bit = 31 - Math.clz32(rest);
          const factor = mismatch[64 * word + 2 * bit + ((read >>> bit) & 1)];
          rightLost[32 * word + bit] += part * (1 - factor);
          part *= factor;
        }
      }
      if (part > floor) rightLost[0] += part;
    }
    for (let site = sites - 2; site > 0; site--) leftLost[site] += leftLost[site + 1];
    for (let site = 1, right = 0; site < sites; site++) {
      right += rightLost[site - 1];
      likelihoods[row] += switches[site] * leftLost[site] * right;
    }
  }
  return likelihoods;
}
