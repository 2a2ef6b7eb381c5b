import { lowestBit } from '../../../base/word-bits.js';
import { bitAt } from '../../bits.js';
import type { ErrorModel } from '../../error-model.js';
import type { Observations } from '../../observations.js';

const LARGEST_VOTE = 1e200;

/** Completes a partial row outwards, one site at a time, by a vote of the rows that agree with it so far. */
export class Assembler {
  /** Calls in the table, which is the cost of one completion. */
  readonly cost: number;
  /** At 2 × site + state, the rows that read that state there. */
  private readonly readers: number[][];
  /** At 2 × site + state, the fragments that do. */
  private readonly tally: Float64Array;

  constructor(
    private readonly observations: Observations,
    private readonly model: ErrorModel,
  ) {
    const { bits, called, counts, rows, sites, words } = observations;
    this.readers = Array.from({ length: 2 * sites }, () => []);
    this.tally = new Float64Array(2 * sites);
    for (let row = 0; row < rows; row++) {
      for (let word = 0; word < words; word++) {
        for (let rest = called[row * words + word]; rest !== 0; rest &= rest - 1) {
          const bit = lowestBit(rest);
          const call = 64 * word + 2 * bit + ((bits[row * words + word] >>> bit) & 1);
          this.readers[call].push(row);
          this.tally[call] += counts[row];
        }
      }
    }
    this.cost = this.readers.reduce((sum, { length }) => sum + length, 0);
  }

  /** The completion that overlapping fragments suggest. Agreeing on a rare state earns a fragment more say. */
  likeliest(row: number): Int32Array {
    return this.complete(row, this.observations.counts.slice(), true);
  }

  /** A completion with a large gradient, given each row's weight in it. */
  steepest(row: number, weights: Float64Array): Int32Array {
    return this.complete(row, weights.slice(), false);
  }

  private complete(row: number, votes: Float64Array, rewardRarity: boolean): Int32Array {
    const { bits, called, sites, words } = this.observations;
    const pattern = bits.slice(row * words, (row + 1) * words);
    const open: number[] = [];
    const before: number[] = [];
    for (let site = 0, started = false; site < sites; site++) {
      if (bitAt(called, row * words, site) === 0) (started ? open : before).push(site);
      else {
        started = true;
        this.settle(site, bitAt(pattern, 0, site), votes, rewardRarity);
      }
    }
    for (const site of open.concat(before.reverse())) {
      const lead = this.support(2 * site + 1, votes) - this.support(2 * site, votes);
      const state = (lead || this.tally[2 * site + 1] - this.tally[2 * site]) > 0 ? 1 : 0;
      pattern[site >> 5] |= state << (site & 31);
      this.settle(site, state, votes, rewardRarity);
    }
    return pattern;
  }

  private support(call: number, votes: Float64Array): number {
    let sum = 0;
    for (const row of this.readers[call]) sum += votes[row];
    return sum * (1 - this.model.mismatch[call]);
  }

  private settle(site: number, state: number, votes: Float64Array, rewardRarity: boolean): void {
    const covering = this.tally[2 * site] + this.tally[2 * site + 1];
    for (let call = 2 * site; call < 2 * site + 2; call++) {
      const agreement = call === 2 * site + state ? 1 : this.model.mismatch[call];
      const factor = rewardRarity ? (agreement * covering) / this.tally[call] : agreement;
      for (const row of this.readers[call]) votes[row] = Math.min(votes[row] * factor, LARGEST_VOTE);
    }
  }
}
