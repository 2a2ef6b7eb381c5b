import { escapeCell } from '../formats/text/cell.js';
import { MISSING, formatNumber } from './format-number.js';
import type { RegionRow } from './tables.js';

/** A cohort's region × sample matrices, by suffix, and the column of regions.tsv that fills each. */
export const MATRICES = {
  'methylation.tsv': 'methylation',
  'epsilon.tsv': 'epsilon',
  'depth.tsv': 'fragments',
} as const satisfies Record<string, keyof RegionRow>;

type Measure = (typeof MATRICES)[keyof typeof MATRICES];

/** Gathers three numbers for each region and sample, which is all of a cohort that is ever in memory. */
export class Matrices {
  private readonly columns: Map<string, number>;
  private readonly rows = new Map<string, Record<Measure, Float64Array>>();

  constructor(samples: readonly string[]) {
    this.columns = new Map(samples.map((sample, index) => [sample, index]));
  }

  add(row: RegionRow): void {
    const empty = (): Float64Array => new Float64Array(this.columns.size).fill(NaN);
    const cells = this.rows.get(row.region) ?? { methylation: empty(), epsilon: empty(), fragments: empty() };
    this.rows.set(row.region, cells);
    for (const measure of Object.values(MATRICES)) cells[measure][this.columns.get(row.sample) ?? -1] = row[measure];
  }

  *lines(measure: Measure): Generator<string> {
    const format =
      measure === 'fragments' ? (count: number) => (Number.isNaN(count) ? MISSING : String(count)) : formatNumber;
    yield `${['region', ...this.columns.keys()].map(escapeCell).join('\t')}\n`;
    for (const [region, cells] of this.rows)
      yield `${escapeCell(region)}\t${Array.from(cells[measure], format).join('\t')}\n`;
  }
}
