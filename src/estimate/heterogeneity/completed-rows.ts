// Methylated molecules often lose more calls than others. Leaving out the stretches with a gap would leave out them.
import { floats } from '../arrays.js';
import { bitAt } from '../bits.js';
import { relativeLikelihood, type ErrorModel } from '../error-model.js';
import { callsIn, type Observations } from '../observations.js';
import type { WeightedPattern } from '../pattern-set.js';
import { sum } from '../vectors.js';

/** What is known of one site of a fragment. */
export const enum SiteSymbol {
  Unknown = 0,
  /** Plus the state. */
  Read = 2,
  /** Plus the state, which is the true one of a fitted pattern and so needs no correcting. */
  Filled = 4,
}

export type RowVisitor = (symbols: Uint8Array, count: number) => void;

/** A fragment with fewer of its sites called is left as it is. */
const LEAST_CALLED = 0.5;
/** The ways in which one row's gaps are filled, at evenly spaced quantiles of their probability. */
const FILLINGS = 8;
/** Pairs of a row and a donor that are compared. */
const MOST_PAIRS = 2e7;

function spell(
  symbols: Uint8Array,
  { bits, called, words }: Observations,
  row: number,
  donor: Int32Array | undefined,
): Uint8Array {
  for (let site = 0; site < symbols.length; site++) {
    if (bitAt(called, row * words, site) === 1) symbols[site] = SiteSymbol.Read + bitAt(bits, row * words, site);
    else symbols[site] = donor ? SiteSymbol.Filled + bitAt(donor, 0, site) : SiteSymbol.Unknown;
  }
  return symbols;
}

/** How likely each of the first donors is to have given a row. */
function weigh(
  weights: Float64Array,
  observations: Observations,
  model: ErrorModel,
  row: number,
  donors: readonly WeightedPattern[],
): Float64Array {
  for (let donor = 0; donor < weights.length; donor++) {
    const { pattern, frequency } = donors[donor];
    weights[donor] = frequency * relativeLikelihood(observations, model, row, pattern, 0, 1e-30);
  }
  return weights;
}

/** Replaces each weight with the number of the `FILLINGS` quantiles that fall in it, and gives how far those reach. */
function draw(weights: Float64Array, row: number): number {
  const step = sum(weights) / FILLINGS;
  let reach = 0;
  // The quantiles start elsewhere in each row, so that rare donors get their share over many rows.
  for (let donor = 0, passed = step * ((0.5 + 0.618034 * row) % 1); step > 0 && donor < weights.length; donor++) {
    const before = Math.floor(passed / step);
    weights[donor] = Math.floor((passed += weights[donor]) / step) - before;
    if (weights[donor] > 0) reach = donor + 1;
  }
  return reach;
}

/** Visits every row, with its gaps filled from the `donors` that may have given it. Donors come commonest first. */
export function visitCompletedRows(
  observations: Observations,
  model: ErrorModel,
  donors: readonly WeightedPattern[],
  visit: RowVisitor,
): void {
  const { completeRows, counts, rows, sites } = observations;
  const draws = floats(Math.min(donors.length, Math.ceil(MOST_PAIRS / (rows - completeRows + 1))));
  const symbols = new Uint8Array(sites);
  for (let row = 0; row < rows; row++) {
    const isFilled = row >= completeRows && callsIn(observations, row) >= LEAST_CALLED * sites;
    const reach = isFilled ? draw(weigh(draws, observations, model, row, donors), row) : 0;
    if (reach === 0) visit(spell(symbols, observations, row, undefined), counts[row]);
    for (let donor = 0; donor < reach; donor++) {
      if (draws[donor] > 0)
        visit(spell(symbols, observations, row, donors[donor].pattern), (counts[row] * draws[donor]) / FILLINGS);
    }
  }
}
