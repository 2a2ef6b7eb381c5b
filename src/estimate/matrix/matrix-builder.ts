import { sequence } from '../arrays.js';
import type { ErrorModel } from '../error-model.js';
import type { Observations } from '../observations.js';
import type { PatternSet } from '../pattern-set.js';
import { pushDirectEntries, radiusFor } from './direct-entries.js';
import { FactoredMatrix } from './factored-matrix.js';
import { HubForest } from './hub-forest.js';
import { KroneckerMatrix, kroneckerCost, MOST_KRONECKER_SITES } from './kronecker-matrix.js';
import type { LikelihoodMatrix } from './likelihood-matrix.js';
import { RowIndex } from './row-index.js';
import { SparseMatrix } from './sparse-matrix.js';

/** Entries in a typical stored column of a large table, to weigh against the cost of the Kronecker product. */
const TYPICAL_ENTRIES = 800;
const FEWEST_ROWS_FOR_HUBS = 2000;
/** At 12 bytes an entry, and with room to grow, this keeps the matrix under about 1.2 GB. */
const MOST_ENTRIES = 40e6;
/** The floor for single entries, as a share of the allowance for all that is left out of a column. */
const FLOOR_SHARE = 1e-3;

/** Builds A in the cheapest form for the table, and extends it as candidates are added. */
export class MatrixBuilder {
  private readonly kronecker: boolean;
  private stored?: { entries: SparseMatrix; index: RowIndex; forest?: HubForest };
  /** Raised when the entries would outgrow their limit. What that leaves out shows in the optimality gap. */
  private coarseness = 1;

  /** `allowance` is what the entries left out of one column should sum to at most. */
  constructor(
    private readonly observations: Observations,
    private readonly model: ErrorModel,
    private readonly candidates: PatternSet,
    private readonly allowance: number,
  ) {
    const storedCost = candidates.size * Math.min(observations.rows, TYPICAL_ENTRIES);
    this.kronecker = observations.sites <= MOST_KRONECKER_SITES && kroneckerCost(observations) < storedCost;
  }

  /** A for the candidates so far. */
  build(): LikelihoodMatrix {
    const { observations, model, candidates } = this;
    if (this.kronecker) return new KroneckerMatrix(observations, model, candidates.bits.subarray(0, candidates.size));
    const { entries, index, forest } = (this.stored ??= this.createStore());
    while (entries.columns < candidates.size) {
      const column = entries.columns;
      const pattern = candidates.at(column);
      const allowance = Math.min(this.allowance * this.coarseness, 1);
      // The distant entries of a common pattern are as large a part of φ as the near entries of a rare one.
      const floor = (allowance * FLOOR_SHARE) / this.likelyFragments(column);
      const radius = radiusFor(model, Math.min(floor, allowance / (index.rows.length + 1)));
      const omitted = pushDirectEntries(entries, observations, model, index, pattern, radius, floor);
      entries.endColumn(omitted + (forest?.pushFactors(entries, pattern, floor) ?? 0));
      if (column % 256 === 255) this.ration(entries);
    }
    return forest ? new FactoredMatrix(entries, forest.rowFactors) : entries;
  }

  /** Roughly how many fragments come from a candidate. A completion may stand for the commonest partial row. */
  private likelyFragments(column: number): number {
    const { completeFragments, completeRows, counts, fragments } = this.observations;
    return column < completeRows ? (counts[column] * fragments) / completeFragments : (counts.at(completeRows) ?? 1);
  }

  private createStore(): NonNullable<MatrixBuilder['stored']> {
    const { observations, candidates } = this;
    const forest = observations.rows >= FEWEST_ROWS_FOR_HUBS ? new HubForest(observations, this.model) : undefined;
    const index = new RowIndex(observations, forest?.looseRows ?? sequence(observations.rows));
    const capacity = Math.min(candidates.size * Math.min(observations.rows, 256), MOST_ENTRIES);
    return { entries: new SparseMatrix(forest?.hubs ?? observations.rows, capacity), index, forest };
  }

  /** Raises the floor if the remaining columns, at the size of the last 256, would not fit. */
  private ration({ columns, entries, starts }: SparseMatrix): void {
    const projected = entries + ((entries - starts[columns - 256]) / 256) * (this.candidates.size - columns);
    // The first columns are the commonest patterns, and much longer than the rest.
    if (projected > MOST_ENTRIES && entries > MOST_ENTRIES / 4) this.coarseness *= 2;
  }
}
