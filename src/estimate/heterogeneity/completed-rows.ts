// Methylated molecules often lose more calls than others. Leaving out the stretches with a gap would leave out them.
import { relativeLikelihood, type ErrorModel } from '../error-model.js';
import { bitAt } from '../bits.js';
import { callsIn, type Observations } from '../observations.js';
import type { WeightedPattern } from '../pattern-set.js';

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

/** Visits every row, with its gaps filled from the `donors` that may have given it. Donors come commonest first. */
export function visitCompletedRows(
  observations: Observations,
  model: ErrorModel,
  donors: readonly WeightedPattern[],
  visit: RowVisitor,
): void {
  const { bits, called, completeRows, counts, rows, sites, words } = observations;
  const used = donors.slice(0, Math.ceil(MOST_PAIRS / (rows - completeRows + 1)));
  const symbols = new Uint8Array(sites);
  const spell = (row: number, donor?: Int32Array): Uint8Array => {
    for (let site = 0; site < sites; site++) {
      const isCalled = bitAt(called, row * words, site) === 1;
      symbols[site] = isCalled
        ? SiteSymbol.Read + bitAt(bits, row * words, site)
        : donor
          ? SiteSymbol.Filled + bitAt(donor, 0, site)
          : SiteSymbol.Unknown;
    }
    return symbols;
  };
  for (let row = 0; row < rows; row++) {
    const isFilled = row >= completeRows && callsIn(observations, row) >= LEAST_CALLED * sites;
    const weights = isFilled
      ? used.map(
          ({ pattern, frequency }) => frequency * relativeLikelihood(observations, model, row, pattern, 0, 1e-30),
        )
      : [];
    const step = weights.reduce((sum, weight) => sum + weight, 0) / FILLINGS;
    if (!(step > 0)) visit(spell(row), counts[row]);
    // The quantiles start elsewhere in each row, so that rare donors get their share over many rows.
    let passed = step * ((0.5 + 0.618034 * row) % 1);
    weights.forEach((weight, donor) => {
      const before = Math.floor(passed / step);
      const draws = Math.floor((passed += weight) / step) - before;
      if (draws > 0) visit(spell(row, used[donor].pattern), (counts[row] * draws) / FILLINGS);
    });
  }
}
