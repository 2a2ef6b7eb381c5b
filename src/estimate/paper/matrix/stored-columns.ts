import { integers, sequence } from '../../arrays.js';
import { radiusFor, relativeLikelihood, type ErrorModel } from '../../error-model.js';
import { rowsNear, type Observations } from '../../observations.js';
import type { PatternSet } from '../../pattern-set.js';
import { FactoredMatrix } from './factored-matrix.js';
import { HubForest } from './hub-forest.js';
import type { LikelihoodMatrix } from '../../solver/likelihood-matrix.js';
import { SparseMatrix } from '../../solver/sparse-matrix.js';

/** In a smaller table, hubs save less than compiling their code costs. */
const FEWEST_ROWS_FOR_HUBS = 1000;
/** At 12 bytes an entry, and with room to grow, this keeps the matrix under about 1.2 GB. */
const MOST_ENTRIES = 40e6;
/** The highest floor for single entries, as a share of the allowance for a whole column. */
const HIGHEST_FLOOR = 0.02;
/** Columns between checks that the entries will fit. */
const BATCH = 256;

/** A as stored entries, less the smallest, with a bound on what each column leaves out. */
export class StoredColumns {
  private readonly forest?: HubForest;
  private readonly looseRows: Int32Array;
  private readonly found: Int32Array;
  private readonly entries: SparseMatrix;
  /** Falls when a column leaves out too much, and creeps back up. */
  private floorShare = HIGHEST_FLOOR;

  /** `allowance` is raised if the entries would outgrow `mostEntries`, which then shows in the optimality gap. */
  constructor(
    private readonly observations: Observations,
    private readonly model: ErrorModel,
    private readonly candidates: PatternSet,
    private allowance: number,
    private readonly mostEntries = MOST_ENTRIES,
  ) {
    const { rows } = observations;
    const forest = rows >= FEWEST_ROWS_FOR_HUBS ? new HubForest(observations, model) : undefined;
    this.forest = forest && forest.looseRows.length < rows ? forest : undefined;
    this.looseRows = forest?.looseRows ?? sequence(rows);
    this.found = integers(this.looseRows.length);
    this.entries = new SparseMatrix(forest?.hubs ?? rows, Math.min(candidates.size * Math.min(rows, 256), mostEntries));
  }

  /** Adds the columns of any new candidates, and returns A. */
  extend(): LikelihoodMatrix {
    const { candidates, entries, forest } = this;
    while (entries.columns < candidates.size) {
      this.addColumn(entries.columns);
      if (entries.columns % BATCH === 0) this.ration();
    }
    return forest ? new FactoredMatrix(entries, forest.rowFactors) : entries;
  }

  private addColumn(column: number): void {
    const { allowance, entries, forest } = this;
    const pattern = this.candidates.at(column);
    for (;;) {
      // The distant entries of a common pattern are as large a part of φ as the near entries of a rare one.
      const floor = (allowance * this.floorShare) / this.likelyFragments(column);
      const omitted = this.pushLooseRows(pattern, floor) + (forest?.pushFactors(entries, pattern, floor) ?? 0);
      this.floorShare = Math.min(this.floorShare * (omitted > allowance ? 0.5 : 1.005), HIGHEST_FLOOR);
      if (omitted <= allowance) return entries.endColumn(omitted);
      entries.restartColumn();
    }
  }

  /** Pushes the entries that reach `floor`, and returns an upper bound on the sum of the others. */
  private pushLooseRows(pattern: Int32Array, floor: number): number {
    const { entries, found, looseRows, model, observations } = this;
    const radius = radiusFor(model, Math.min(floor, this.allowance / (2 * looseRows.length + 1)));
    const near = rowsNear(observations, looseRows, pattern, radius, found);
    let omitted = (looseRows.length - near) * model.largestMismatch ** (radius + 1);
    for (let at = 0; at < near; at++) {
      const value = relativeLikelihood(observations, model, found[at], pattern, 0, floor);
      if (value >= floor) entries.push(found[at], value);
      else omitted += value;
    }
    return omitted;
  }

  /** Roughly how many fragments come from a candidate. A completion may stand for the commonest partial row. */
  private likelyFragments(column: number): number {
    const { completeFragments, completeRows, counts, fragments } = this.observations;
    return column < completeRows ? (counts[column] * fragments) / completeFragments : (counts.at(completeRows) ?? 1);
  }

  /** Raises the allowance if the remaining columns, at the size of the last batch, would not fit. */
  private ration(): void {
    const { columns, entries, starts } = this.entries;
    const projected = entries + ((entries - starts[columns - BATCH]) / BATCH) * (this.candidates.size - columns);
    // The first columns are the commonest patterns, and much longer than the rest.
    if (projected > this.mostEntries && entries > this.mostEntries / 4)
      this.allowance = Math.min(2 * this.allowance, 1);
  }
}
