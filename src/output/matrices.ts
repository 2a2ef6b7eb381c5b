import { ResultSet } from './result-set.js';
import { WideTable } from './table.js';
import type { RegionRow } from './tables.js';

/** A cohort's region × sample matrices, by suffix, and the column of regions.tsv that fills each. */
const MATRICES = {
  'methylation.tsv': 'methylation',
  'epsilon.tsv': 'epsilon',
  'depth.tsv': 'fragments',
} as const satisfies Record<string, keyof RegionRow>;

const MEASURES = Object.values(MATRICES);

/** Gathers a few numbers for each region and sample, which is all of a cohort that is ever in memory. */
export class Matrices {
  private readonly columns: Map<string, number>;
  private readonly rows = new Map<string, Float64Array[]>();

  constructor(samples: readonly string[]) {
    this.columns = new Map(samples.map((sample, index) => [sample, index]));
  }

  add(row: RegionRow): void {
    const cells = this.rows.get(row.region) ?? MEASURES.map(() => new Float64Array(this.columns.size).fill(NaN));
    this.rows.set(row.region, cells);
    MEASURES.forEach((measure, at) => (cells[at][this.columns.get(row.sample) ?? -1] = row[measure]));
  }

  async write(results: ResultSet): Promise<void> {
    for (const [at, [suffix, measure]] of Object.entries(MATRICES).entries()) {
      const table = new WideTable(suffix, 'region', { region: ['name', 'The region.'] } as const);
      // A count keeps all its digits.
      const cellOf = (value: number): number | string =>
        measure === 'fragments' && value >= 0 ? String(value) : value;
      const file = await results.open(suffix);
      await file.write(table.under([...this.columns.keys()]).header);
      for (const [region, cells] of this.rows)
        await file.write(table.formatWith({ region }, Array.from(cells[at], cellOf)));
      await file.close();
    }
  }
}
