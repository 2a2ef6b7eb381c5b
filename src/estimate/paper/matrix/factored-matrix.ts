import { sequence } from '../../arrays.js';
import type { LikelihoodMatrix } from '../../solver/likelihood-matrix.js';
import type { SparseMatrix } from '../../solver/sparse-matrix.js';

/** A = Vᵀ U, where U leads from candidates to hubs and V from rows to hubs. See HubForest. */
export class FactoredMatrix implements LikelihoodMatrix {
  readonly rows: number;
  private readonly everyRow: Int32Array;
  private readonly hubs: Float64Array;

  constructor(
    private readonly candidateFactors: SparseMatrix,
    private readonly rowFactors: SparseMatrix,
  ) {
    this.rows = rowFactors.columns;
    this.everyRow = sequence(this.rows);
    this.hubs = new Float64Array(candidateFactors.rows);
  }

  get columns(): number {
    return this.candidateFactors.columns;
  }

  get cost(): number {
    return this.candidateFactors.cost + this.rowFactors.cost;
  }

  spread(frequencies: Float64Array, out: Float64Array): void {
    this.candidateFactors.spread(frequencies, this.hubs);
    this.rowFactors.collect(this.hubs, this.everyRow, out);
  }

  collect(weights: Float64Array, columns: Int32Array, out: Float64Array): void {
    this.rowFactors.spread(weights, this.hubs);
    this.candidateFactors.collect(this.hubs, columns, out);
  }

  collectSquares(weights: Float64Array, columns: Int32Array, out: Float64Array): void {
    const { starts, entryRows, values } = this.rowFactors;
    this.hubs.fill(0);
    for (let row = 0; row < this.rows; row++) {
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        this.hubs[entryRows[entry]] += values[entry] * values[entry] * weights[row];
      }
    }
    this.candidateFactors.collectSquares(this.hubs, columns, out);
  }

  leftOut(weights: Float64Array): number {
    this.rowFactors.spread(weights, this.hubs);
    return this.candidateFactors.leftOut(this.hubs);
  }
}
