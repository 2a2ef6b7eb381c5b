import { TableReader } from './read-table.js';
import { ResultSet } from './result-set.js';
import { WideTable } from './table.js';
import { REGIONS, type RegionRow } from './tables.js';

/** A cohort's region × sample matrices, by suffix, and the column of regions.tsv that fills each. */
export const MATRICES = {
  'methylation.tsv': 'methylation',
  'epsilon.tsv': 'epsilon',
  'depth.tsv': 'fragments',
  'methylated_share.tsv': 'methylated_share',
} as const satisfies Record<string, keyof RegionRow>;

/** From the regions.tsv in `results`. These few numbers are all of a cohort that is ever in memory. */
export async function writeRegionMatrices(results: ResultSet, samples: readonly string[]): Promise<void> {
  const measures = Object.values(MATRICES);
  const columns = new Map(samples.map((sample, index) => [sample, index]));
  const rows = new Map<string, Float64Array[]>();
  for await (const batch of new TableReader(results.stagedPrefix, REGIONS).batches()) {
    for (const row of batch) {
      const cells = rows.get(row.region) ?? measures.map(() => new Float64Array(samples.length).fill(NaN));
      rows.set(row.region, cells);
      measures.forEach((measure, at) => (cells[at][columns.get(row.sample) ?? -1] = row[measure]));
    }
  }
  for (const [at, [suffix, measure]] of Object.entries(MATRICES).entries()) {
    const table = new WideTable(suffix, 'region', { region: ['name', 'The region.'] } as const);
    // A count keeps all its digits.
    const cellOf = (value: number): number | string => (measure === 'fragments' && value >= 0 ? String(value) : value);
    const file = await results.openTable(table.under(samples));
    for (const [region, cells] of rows) await file.write(table.formatWith({ region }, Array.from(cells[at], cellOf)));
    await file.close();
  }
}
