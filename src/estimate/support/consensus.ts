import { floats } from '../arrays.js';
import { bitAt, lowestBit } from '../bits.js';
import type { ErrorModel } from '../error-model.js';
import type { Observations } from '../observations.js';
import type { WeightedPattern } from '../pattern-set.js';
import type { Member } from './columns.js';

// In a long region no fragment may be free of errors, so true patterns have to be read off many fragments together.

/** Rows that owe less than this to a member have no say in its pattern. */
const LEAST_RESPONSIBILITY = 1e-3;

/** At 2 × site + state, the calls in the fragments that a member is responsible for. `fitted` includes the member. */
export function tallyCalls(
  observations: Observations,
  { column, frequency }: Member,
  fitted: Float64Array,
): Float64Array {
  const { bits, called, counts, sites, words } = observations;
  const tally = floats(2 * sites);
  for (let at = 0; at < column.rows.length; at++) {
    const row = column.rows[at];
    if (frequency * column.values[at] <= LEAST_RESPONSIBILITY * fitted[row]) continue;
    const weight = counts[row] * ((frequency * column.values[at]) / fitted[row]);
    for (let word = 0; word < words; word++) {
      for (let rest = called[row * words + word]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        tally[64 * word + 2 * bit + ((bits[row * words + word] >>> bit) & 1)] += weight;
      }
    }
  }
  return tally;
}

function flipped(pattern: Int32Array, site: number): Int32Array {
  const copy = pattern.slice();
  copy[site >> 5] ^= 1 << (site & 31);
  return copy;
}

/** The pattern that best explains the tallied calls: `pattern` itself, if that does. */
export function consensusOf({ mismatch }: ErrorModel, pattern: Int32Array, tally: Float64Array): Int32Array {
  const costOfMisreading = (call: number): number => (tally[call] > 0 ? -tally[call] * Math.log(mismatch[call]) : 0);
  let consensus = pattern;
  for (let site = 0; 2 * site < tally.length; site++) {
    const own = 2 * site + bitAt(pattern, 0, site);
    if (costOfMisreading(own ^ 1) > costOfMisreading(own)) consensus = flipped(consensus, site);
  }
  return consensus;
}

/** A member with one site flipped, for each site where its fragments dissent by a Poisson gain above `leastGain`. */
export function variantsOf(
  { match }: ErrorModel,
  member: Member,
  tally: Float64Array,
  leastGain: number,
): WeightedPattern[] {
  const variants: WeightedPattern[] = [];
  for (let site = 0; 2 * site < tally.length; site++) {
    const own = 2 * site + bitAt(member.pattern, 0, site);
    const dissent = tally[own ^ 1];
    const calls = tally[own] + dissent;
    const expected = calls * (1 - match[own]);
    if (dissent > expected && dissent * Math.log(dissent / expected) - (dissent - expected) > leastGain) {
      variants.push({
        pattern: flipped(member.pattern, site),
        frequency: (member.frequency * (dissent - expected)) / calls,
      });
    }
  }
  return variants;
}
