import { lowestBit } from '../base/word-bits.js';
import { floats } from './arrays.js';
import { wordsFor } from './bits.js';
import type { Observations, Rows } from './observations.js';
import { addScaled, dot } from './vectors.js';

/**
 * The error model, with both tables indexed by 2 × site + the state that was read.
 *
 * The estimator works with relative likelihoods, A(k, ℓ) = M(k→ℓ) / max_j M(j→ℓ): the product of `mismatch` over
 * the called sites where k and ℓ differ. Scaling a row changes neither the optimum nor the gradient, and a row's
 * best entry is then 1 at any number of sites, so nothing that matters can underflow.
 */
export interface ErrorModel {
  /** P(read | the true state is the one read). */
  match: Float64Array;
  /** P(read | the true state is the other one), over `match`. Below 1 for rates below 0.5. */
  mismatch: Float64Array;
  largestMismatch: number;
  /** The logarithms of `match`, once they have been needed. */
  logMatch?: Float64Array;
}

/** The chance that a site shows the other state, if its molecule changes at `rate` and is then misread at `eta`. */
export const changedOrMisread = (rate: number, eta: number): number => rate + eta - 2 * rate * eta;

/** `loss` is the chance that a methylated cytosine is converted. */
export function createErrorModel(epsilon: number, eta: readonly number[], loss = 0): ErrorModel {
  const match = floats(2 * eta.length);
  const mismatch = floats(2 * eta.length);
  let largestMismatch = 0;
  for (let site = 0; site < eta.length; site++) {
    const falselyMethylated = changedOrMisread(epsilon, eta[site]);
    const falselyUnmethylated = changedOrMisread(loss, eta[site]);
    match[2 * site] = 1 - falselyMethylated;
    match[2 * site + 1] = 1 - falselyUnmethylated;
    mismatch[2 * site] = falselyUnmethylated / match[2 * site];
    mismatch[2 * site + 1] = falselyMethylated / match[2 * site + 1];
    largestMismatch = Math.max(largestMismatch, mismatch[2 * site], mismatch[2 * site + 1]);
  }
  return { match, mismatch, largestMismatch, logMatch: undefined };
}

/** A(k, row) for the pattern k at `offset`. A result below `floor` is only an upper bound: the product stops there. */
export function relativeLikelihood(
  { bits, called, words }: Rows,
  { mismatch }: ErrorModel,
  row: number,
  pattern: Int32Array,
  offset: number,
  floor: number,
): number {
  let product = 1;
  for (let word = 0; word < words; word++) {
    const read = bits[row * words + word];
    for (let rest = (read ^ pattern[offset + word]) & called[row * words + word]; rest !== 0; rest &= rest - 1) {
      const bit = lowestBit(rest);
      product *= mismatch[64 * word + 2 * bit + ((read >>> bit) & 1)];
      if (product < floor) return product;
    }
  }
  return product;
}

/** The most mismatches that can leave a relative likelihood of `floor` or more. */
export function radiusFor({ largestMismatch, match }: ErrorModel, floor: number): number {
  return Math.min(Math.floor(Math.log(floor) / Math.log(largestMismatch)), match.length / 2);
}

function logarithms(values: Float64Array): Float64Array {
  const logs = floats(values.length);
  for (let index = 0; index < logs.length; index++) logs[index] = Math.log(values[index]);
  return logs;
}

/** For each row, the sum over its calls of `values`, which are indexed by 2 × site + the state read. */
export function sumOverCalls(
  out: Float64Array,
  bits: Int32Array,
  called: Int32Array,
  values: Float64Array,
): Float64Array {
  const words = wordsFor(values.length >> 1);
  for (let row = 0; row < out.length; row++) {
    let total = 0;
    for (let word = 0; word < words; word++) {
      const read = bits[row * words + word];
      for (let rest = called[row * words + word]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        total += values[64 * word + 2 * bit + ((read >>> bit) & 1)];
      }
    }
    out[row] = total;
  }
  return out;
}

/** For each row, the logarithm of the factor between its relative likelihoods and its probabilities. */
export const logScales = ({ bits, called, rows }: Rows, model: ErrorModel): Float64Array =>
  sumOverCalls(floats(rows), bits, called, (model.logMatch ??= logarithms(model.match)));

/** Σ y log φ, from each row's relative likelihood `fitted`. */
export function logLikelihood(observations: Observations, model: ErrorModel, fitted: Float64Array): number {
  const scales = logScales(observations, model);
  return dot(observations.counts, addScaled(scales, scales, 1, logarithms(fitted)));
}
