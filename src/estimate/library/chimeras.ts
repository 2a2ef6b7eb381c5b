import { lowestBit } from '../../base/word-bits.js';
import { floats } from '../arrays.js';
import type { Rows } from '../observations.js';
import type { WeightedPattern } from '../pattern-set.js';
import type { Library } from './library.js';

/** A part of a chimera that is this much less likely than the row's other sources is not followed further. */
const NEGLIGIBLE = 1e-7;

/**
 * The patterns in flat arrays, so that the loops over them are compiled once, whatever kind of object held them. One
 * instance serves all calls, most of which are for a single row and would take longer to allocate it.
 */
class Parents {
  private bits = new Int32Array(0);
  private frequencies = new Float64Array(0);
  private count = 0;
  private words = 0;
  /** At 2 × site what is lost from the left, and behind it what is lost from the right. */
  private lost = new Float64Array(0);

  load(patterns: readonly WeightedPattern[], words: number): void {
    const count = (this.count = patterns.length);
    this.words = words;
    if (this.frequencies.length < count) this.frequencies = new Float64Array(2 * count);
    if (this.bits.length < count * words) this.bits = new Int32Array(2 * count * words);
    if (this.lost.length < 64 * words) this.lost = new Float64Array(64 * words);
    for (let index = 0; index < count; index++) {
      const { pattern, frequency } = patterns[index];
      this.frequencies[index] = frequency;
      for (let word = 0; word < words; word++) this.bits[index * words + word] = pattern[word];
    }
  }

  /** Fills `out` for every row. */
  likelihoods(
    out: Float64Array,
    reads: Int32Array,
    called: Int32Array,
    mismatch: Float64Array,
    switches: Float64Array,
    direct: Float64Array,
  ): void {
    for (let row = 0; row < out.length; row++)
      out[row] = this.likelihood(reads, called, row * this.words, mismatch, switches, NEGLIGIBLE * direct[row]);
  }

  /** Of the row whose words start at `offset`. */
  private likelihood(
    reads: Int32Array,
    called: Int32Array,
    offset: number,
    mismatch: Float64Array,
    switches: Float64Array,
    floor: number,
  ): number {
    const { bits, count, frequencies, lost, words } = this;
    const sites = switches.length;
    // A pattern's part changes only at its mismatches. Each side sums what is lost there, so no term is negative.
    for (let at = 0; at < 2 * sites; at++) lost[at] = 0;
    for (let index = 0; index < count; index++) {
      let part = frequencies[index];
      for (let word = 0; word < words && part > floor; word++) {
        const read = reads[offset + word];
        const differing = (read ^ bits[index * words + word]) & called[offset + word];
        for (let rest = differing; rest !== 0 && part > floor; rest &= rest - 1) {
          const bit = lowestBit(rest);
          const at = 64 * word + 2 * bit;
          const factor = mismatch[at + ((read >>> bit) & 1)];
          lost[at] += part * (1 - factor);
          part *= factor;
        }
      }
      if (part > floor) lost[2 * sites - 2] += part;
      part = frequencies[index];
      for (let word = words - 1; word >= 0 && part > floor; word--) {
        const read = reads[offset + word];
        for (let rest = (read ^ bits[index * words + word]) & called[offset + word]; rest !== 0 && part > floor;) {
          const bit = 31 - Math.clz32(rest);
          const at = 64 * word + 2 * bit;
          const factor = mismatch[at + ((read >>> bit) & 1)];
          lost[at + 1] += part * (1 - factor);
          part *= factor;
          rest ^= 1 << bit;
        }
      }
      if (part > floor) lost[1] += part;
    }
    for (let site = sites - 2; site > 0; site--) lost[2 * site] += lost[2 * site + 2];
    let likelihood = 0;
    for (let site = 1, right = 0; site < sites; site++) {
      right += lost[2 * site - 1];
      likelihood += switches[site] * lost[2 * site] * right;
    }
    return likelihood;
  }
}

const parents = new Parents();

/**
 * Each row's relative likelihood as a chimera of two molecules drawn from `patterns`: Σ_s switches_s · left_s · right_s,
 * where left_s is that of its calls before site s under the whole distribution, and right_s that of the rest.
 * `direct` is its likelihood as one molecule.
 */
export function chimericLikelihoods(
  { bits, called, rows, words }: Rows,
  { errors: { mismatch }, switches, intact }: Library,
  patterns: readonly WeightedPattern[],
  direct: Float64Array,
): Float64Array {
  const likelihoods = floats(rows);
  if (intact === 1) return likelihoods;
  parents.load(patterns, words);
  parents.likelihoods(likelihoods, bits, called, mismatch, switches, direct);
  return likelihoods;
}
