import { bitAt, lowestBit } from '../bits.js';
import type { ErrorModel } from '../error-model.js';
import type { Observations } from '../observations.js';
import type { Member } from './columns.js';

/** Rows that owe less than this to a member have no say in its pattern. */
const LEAST_RESPONSIBILITY = 1e-3;

/**
 * The pattern that best explains the fragments a member is responsible for, or undefined if that is its own.
 * In a long region no fragment may be free of errors, and a completion is only a guess. `fitted` includes the member.
 */
export function consensusOf(
  observations: Observations,
  { mismatch }: ErrorModel,
  { pattern, column, frequency }: Member,
  fitted: Float64Array,
): Int32Array | undefined {
  const { bits, called, counts, sites, words } = observations;
  const tally = new Float64Array(2 * sites);
  for (let at = 0; at < column.rows.length; at++) {
    const row = column.rows[at];
    if (frequency * column.values[at] <= LEAST_RESPONSIBILITY * fitted[row]) continue;
    const responsibility = (frequency * column.values[at]) / fitted[row];
    for (let word = 0; word < words; word++) {
      for (let rest = called[row * words + word]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        tally[64 * word + 2 * bit + ((bits[row * words + word] >>> bit) & 1)] += counts[row] * responsibility;
      }
    }
  }
  const costOfMisreading = (call: number): number => (tally[call] > 0 ? -tally[call] * Math.log(mismatch[call]) : 0);
  let consensus: Int32Array | undefined;
  for (let site = 0; site < sites; site++) {
    const own = 2 * site + bitAt(pattern, 0, site);
    if (costOfMisreading(own ^ 1) > costOfMisreading(own))
      (consensus ??= pattern.slice())[site >> 5] ^= 1 << (site & 31);
  }
  return consensus;
}
