import type { ErrorModel } from '../../error-model.js';
import type { Observations } from '../../observations.js';
import type { PatternSet } from '../../pattern-set.js';
import { KroneckerMatrix, kroneckerCost, MOST_KRONECKER_SITES } from './kronecker-matrix.js';
import type { LikelihoodMatrix } from '../../solver/likelihood-matrix.js';
import { StoredColumns } from './stored-columns.js';

/** Entries in a typical stored column of a large table, to weigh against the cost of the Kronecker product. */
const TYPICAL_ENTRIES = 800;

/**
 * Chooses the cheapest form of A for a table. The result gives A for the candidates at the time of each call.
 * `allowance` is what the entries left out of one column may sum to.
 */
export function matrixBuilder(
  observations: Observations,
  model: ErrorModel,
  candidates: PatternSet,
  allowance: number,
): () => LikelihoodMatrix {
  const storedCost = candidates.size * Math.min(observations.rows, TYPICAL_ENTRIES);
  if (observations.sites <= MOST_KRONECKER_SITES && kroneckerCost(observations) < storedCost) {
    return () => new KroneckerMatrix(observations, model, candidates.bits.subarray(0, candidates.size));
  }
  const stored = new StoredColumns(observations, model, candidates, allowance);
  return () => stored.extend();
}
