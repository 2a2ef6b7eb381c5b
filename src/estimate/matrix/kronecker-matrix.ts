import { countBits } from '../../base/word-bits.js';
import { bitAt } from '../bits.js';
import type { ErrorModel } from '../error-model.js';
import type { Observations } from '../observations.js';
import type { LikelihoodMatrix } from './likelihood-matrix.js';

/** The vector over all patterns then takes 32 MB. */
export const MOST_KRONECKER_SITES = 22;

/**
 * Multiplies a vector over all 2^n patterns, in place, by the Kronecker product of the site matrices
 * [[1, factors[2s]], [factors[2s + 1], 1]]. Taking two sites a pass halves the trips through memory.
 */
function transform(vector: Float64Array, factors: Float64Array): void {
  const sites = factors.length / 2;
  for (let site = 0; site + 1 < sites; site += 2) transformTwoSites(vector, factors, site);
  if (sites % 2 === 1) transformLastSite(vector, factors[2 * sites - 2], factors[2 * sites - 1]);
}

function transformTwoSites(vector: Float64Array, factors: Float64Array, site: number): void {
  const stride = 1 << site;
  const firstDown = factors[2 * site];
  const firstUp = factors[2 * site + 1];
  const secondDown = factors[2 * site + 2];
  const secondUp = factors[2 * site + 3];
  for (let block = 0; block < vector.length; block += 4 * stride) {
    for (let at = block, end = block + stride; at < end; at++) {
      const x00 = vector[at];
      const x01 = vector[at + stride];
      const x10 = vector[at + 2 * stride];
      const x11 = vector[at + 3 * stride];
      const y00 = x00 + firstDown * x01;
      const y01 = x01 + firstUp * x00;
      const y10 = x10 + firstDown * x11;
      const y11 = x11 + firstUp * x10;
      vector[at] = y00 + secondDown * y10;
      vector[at + stride] = y01 + secondDown * y11;
      vector[at + 2 * stride] = y10 + secondUp * y00;
      vector[at + 3 * stride] = y11 + secondUp * y01;
    }
  }
}

function transformLastSite(vector: Float64Array, down: number, up: number): void {
  const half = vector.length >> 1;
  for (let at = 0; at < half; at++) {
    const unmethylated = vector[at];
    vector[at] += down * vector[at + half];
    vector[at + half] += up * unmethylated;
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
