// The share of molecules that have exactly one pattern.
import { lowestBit } from '../../base/word-bits.js';
import { floats } from '../arrays.js';
import { bitAt, hammingDistance } from '../bits.js';
import { packPattern } from '../observations.js';
import { PatternSet } from '../pattern-set.js';
import { largest } from '../vectors.js';
import { affordableRows } from './completion.js';
import { momentOf, type Measure } from './interval.js';

/** Fragments that a row may add to a pattern, and be left out. */
const LEAST_ADDED = 1e-3;

/** For whole fragments, the share of each of some distinct patterns. In a large table, the errors of rare patterns are left in. */
export const patternShares =
  (texts: readonly string[]): Measure =>
  ({ bits, counts, fragments, rows, sites, words }, indicators) => {
    const patterns = new PatternSet(sites);
    for (const text of texts) patterns.add(packPattern(text));
    const exact = floats(patterns.size);
    for (let row = 0; row < rows; row++) exact[patterns.find(bits, row * words)] += counts[row];
    const sources = Math.min(rows, affordableRows(patterns.size));
    // By 2 × site + the true state: u or 1 − u where that state is read, and the other reading's over that.
    const same = indicators.map((indicator, call) => (call & 1 ? indicator : 1 - indicator));
    const ratios = indicators.map((_, call) => (1 - same[call ^ 1]) / same[call]);
    const radii = counts.map(
      (count) => Math.log(LEAST_ADDED / Math.abs(count)) / Math.log(largest(ratios.map(Math.abs))),
    );
    return Array.from(exact, (count, index) => {
      const pattern = patterns.at(index);
      let [own, total, squares] = [1, count, count];
      for (let site = 0; site < sites; site++) own *= same[2 * site + bitAt(pattern, 0, site)];
      for (let row = 0; row < sources; row++) {
        const distance = hammingDistance(pattern, bits, row * words);
        if (distance === 0 || distance > radii[row]) continue;
        let ratio = 1;
        for (let word = 0; word < words; word++) {
          for (let rest = pattern[word] ^ bits[row * words + word]; rest !== 0; rest &= rest - 1)
            ratio *= ratios[64 * word + 2 * lowestBit(rest) + ((pattern[word] >>> lowestBit(rest)) & 1)];
        }
        total += counts[row] * ratio;
        squares += counts[row] * ratio ** 2;
      }
      return { ...momentOf(own * total, own ** 2 * squares, fragments), length: sites };
    });
  };
