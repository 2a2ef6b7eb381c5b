// The share of molecules that have exactly one pattern.
import { countBits, lowestBit } from '../../base/word-bits.js';
import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import { packPattern, type CountedRows } from '../observations.js';
import { PatternSet } from '../pattern-set.js';
import { affordableRows } from './completion.js';
import { momentOf, type Measure, type Moment } from './interval.js';

/** Fragments that a row may add to a pattern, and be left out. */
const LEAST_ADDED = 1e-3;

/** Adds to `sums` what the first `sources` rows give the pattern at `offset` by their errors, and the squares of that. */
function addErrors(
  sums: Float64Array,
  { bits, counts, words }: CountedRows,
  patterns: Int32Array,
  offset: number,
  ratios: Float64Array,
  radii: Float64Array,
): void {
  let total = sums[0];
  let squares = sums[1];
  for (let row = 0; row < radii.length; row++) {
    let distance = 0;
    for (let word = 0; word < words; word++) distance += countBits(patterns[offset + word] ^ bits[row * words + word]);
    if (distance === 0 || distance > radii[row]) continue;
    let ratio = 1;
    for (let word = 0; word < words; word++) {
      const own = patterns[offset + word];
      for (let rest = own ^ bits[row * words + word]; rest !== 0; rest &= rest - 1)
        ratio *= ratios[64 * word + 2 * lowestBit(rest) + ((own >>> lowestBit(rest)) & 1)];
    }
    total += counts[row] * ratio;
    squares += counts[row] * (ratio * ratio);
  }
  sums[0] = total;
  sums[1] = squares;
}

/** For whole fragments, the share of each of some distinct patterns. In a large table, the errors of rare patterns are left in. */
export function patternShares(texts: readonly string[]): Measure {
  const patterns = new PatternSet(texts[0]?.length ?? 0);
  for (const text of texts) patterns.add(packPattern(text));
  return (table, indicators) => {
    const { bits, counts, fragments, rows, sites, words } = table;
    if (patterns.size === 0) return [];
    const exact = floats(patterns.size);
    for (let row = 0; row < rows; row++) {
      const index = patterns.find(bits, row * words);
      if (index >= 0) exact[index] += counts[row];
    }
    // By 2 × site + the true state: u or 1 − u where that state is read, and the other reading's over that.
    const [same, ratios, sums] = [floats(2 * sites), floats(2 * sites), floats(2)];
    let largest = 0;
    for (let call = 0; call < same.length; call++) same[call] = call & 1 ? indicators[call] : 1 - indicators[call];
    for (let call = 0; call < same.length; call++)
      largest = Math.max(largest, Math.abs((ratios[call] = (1 - same[call ^ 1]) / same[call])));
    const radii = floats(Math.ceil(Math.min(rows, affordableRows(patterns.size))));
    for (let row = 0, step = Math.log(largest); row < radii.length; row++)
      radii[row] = Math.log(LEAST_ADDED / Math.abs(counts[row])) / step;
    const moments: Moment[] = [];
    for (let index = 0; index < exact.length; index++) {
      let own = 1;
      for (let site = 0; site < sites; site++) own *= same[2 * site + bitAt(patterns.bits, index * words, site)];
      sums[0] = sums[1] = exact[index];
      addErrors(sums, table, patterns.bits, index * words, ratios, radii);
      moments.push(momentOf(own * sums[0], own ** 2 * sums[1], fragments, sites));
    }
    return moments;
  };
}
