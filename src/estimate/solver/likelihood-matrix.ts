/** The relative likelihoods A, with a row for each observed pattern and a column for each candidate. */
export interface LikelihoodMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Multiplications in one product, for the solver's work limits. */
  readonly cost: number;
  /** out = A × `frequencies`. */
  spread(frequencies: Float64Array, out: Float64Array): void;
  /** out_k = Σ_ℓ A(k, ℓ) weights_ℓ, for the listed columns k. */
  collect(weights: Float64Array, columns: Int32Array, out: Float64Array): void;
  /** As `collect` with A squared. It only scales steps, so it may be approximate. */
  collectSquares(weights: Float64Array, columns: Int32Array, out: Float64Array): void;
  /** An upper bound on what entries that were left out would add to any result of `collect`. */
  leftOut(weights: Float64Array): number;
}
