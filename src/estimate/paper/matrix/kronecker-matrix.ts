import { countBits } from '../../../base/word-bits.js';
import { bitAt } from '../../bits.js';
import type { ErrorModel } from '../../error-model.js';
import type { Observations } from '../../observations.js';
import type { LikelihoodMatrix } from '../../solver/likelihood-matrix.js';

/** The vector over all patterns then takes 32 MB. */
export const MOST_KRONECKER_SITES = 22;

/**
 * Multiplies a vector over all 2^n patterns, in place, by the Kronecker product of the site matrices
 * [[1, factors[2s]], [factors[2s + 1], 1]].
 */
function transform(vector: Float64Array, factors: Float64Array): void {
  for (let site = 0, stride = 1; stride < vector.length; site++, stride *= 2) {
    const down = factors[2 * site];
    const up = factors[2 * site + 1];
    for (let block = 0; block < vector.length; block += 2 * stride) {
      for (let at = block, end = block + stride; at < end; at++) {
        const unmethylated = vector[at];
        vector[at] += down * vector[at + stride];
        vector[at + stride] += up * unmethylated;
      }
    }
  }
}

/** Multiplications in one product with a KroneckerMatrix. */
export function kroneckerCost({ sites, rows, called }: Observations): number {
  let cost = sites * 2 ** sites;
  for (let row = 0; row < rows; row++) cost += 3 * 2 ** (sites - countBits(called[row]));
  return cost;
}

/**
 * A with nothing left out and nothing stored, applied one site at a time in n·2^n steps.
 * A partial row is the sum of the complete patterns that it could have been read as.
 */
export class KroneckerMatrix implements LikelihoodMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly cost: number;
  private readonly vector: Float64Array;
  private readonly transposed: Float64Array;
  private readonly transposedSquares: Float64Array;
  /** The transform gives φ over this, for each complete pattern. Empty if no row is partial. */
  private readonly faithful: Float64Array;
  /** For each partial row, 1 over the probability of reading its called sites without error. */
  private readonly scales: Float64Array;

  /** `patterns` holds each column's pattern, which here is also its place in the vector. */
  constructor(
    private readonly observations: Observations,
    private readonly model: ErrorModel,
    private readonly patterns: Int32Array,
  ) {
    this.rows = observations.rows;
    this.columns = patterns.length;
    this.cost = kroneckerCost(observations);
    this.vector = new Float64Array(1 << observations.sites);
    this.transposed = model.mismatch.map((_, index) => model.mismatch[index ^ 1]);
    this.transposedSquares = this.transposed.map((factor) => factor * factor);
    const { bits, called, completeRows, sites } = observations;
    this.faithful = completeRows < this.rows ? faithfulReadings(model.match) : new Float64Array(0);
    this.scales = new Float64Array(this.rows).fill(1);
    for (let row = completeRows; row < this.rows; row++) {
      for (let site = 0; site < sites; site++) {
        if (bitAt(called, row, site) === 1) this.scales[row] /= model.match[2 * site + bitAt(bits, row, site)];
      }
    }
  }

  spread(frequencies: Float64Array, out: Float64Array): void {
    const { faithful, patterns, vector } = this;
    const { bits, completeRows } = this.observations;
    vector.fill(0);
    for (let column = 0; column < patterns.length; column++) vector[patterns[column]] = frequencies[column];
    transform(vector, this.model.mismatch);
    for (let row = 0; row < completeRows; row++) out[row] = vector[bits[row]];
    for (let row = completeRows; row < this.rows; row++) {
      const uncalled = this.uncalledIn(row);
      let sum = 0;
      let filled = 0;
      do {
        sum += faithful[bits[row] | filled] * vector[bits[row] | filled];
        filled = (filled - uncalled) & uncalled;
      } while (filled !== 0);
      out[row] = sum * this.scales[row];
    }
  }

  collect(weights: Float64Array, columns: Int32Array, out: Float64Array): void {
    this.pick(this.collectAll(weights), columns, out);
  }

  collectSquares(weights: Float64Array, columns: Int32Array, out: Float64Array): void {
    this.pick(this.collectAll(weights, this.transposedSquares), columns, out);
  }

  /** `collect` for all 2^n patterns. The result lasts until the next product. */
  collectAll(weights: Float64Array, factors = this.transposed): Float64Array {
    const { faithful, vector } = this;
    const { bits, completeRows } = this.observations;
    vector.fill(0);
    for (let row = 0; row < completeRows; row++) vector[bits[row]] = weights[row];
    for (let row = completeRows; row < this.rows; row++) {
      const uncalled = this.uncalledIn(row);
      const weight = weights[row] * this.scales[row];
      let filled = 0;
      do {
        vector[bits[row] | filled] += faithful[bits[row] | filled] * weight;
        filled = (filled - uncalled) & uncalled;
      } while (filled !== 0);
    }
    transform(vector, factors);
    return vector;
  }

  leftOut(): number {
    return 0;
  }

  private pick(all: Float64Array, columns: Int32Array, out: Float64Array): void {
    for (let index = 0; index < columns.length; index++) out[columns[index]] = all[this.patterns[columns[index]]];
  }

  private uncalledIn(row: number): number {
    return (this.vector.length - 1) & ~this.observations.called[row];
  }
}

/** For each pattern, the probability of reading it without error. */
function faithfulReadings(match: Float64Array): Float64Array {
  const readings = new Float64Array(1 << (match.length / 2));
  readings[0] = 1;
  for (let site = 0, known = 1; known < readings.length; site++, known *= 2) {
    for (let pattern = 0; pattern < known; pattern++) {
      readings[known + pattern] = readings[pattern] * match[2 * site + 1];
      readings[pattern] *= match[2 * site];
    }
  }
  return readings;
}
