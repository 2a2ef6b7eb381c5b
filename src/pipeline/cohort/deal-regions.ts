// A cohort's tables go sample by sample, but it is fitted region by region. One too large to hold is dealt into parts.
import { statSync } from 'node:fs';
import { sum } from '../../base/summaries.js';
import { TableReader } from '../../output/read-table.js';
import { ResultSet } from '../../output/result-set.js';
import { Table, type Columns } from '../../output/table.js';
import { COUNTS, PATTERNS, REGIONS, SITES } from '../../output/tables.js';

/** The text of the tables whose regions are held at once. */
const BYTES_A_PART = 2 ** 27;
/** A row of regions.tsv or sites.tsv takes this many times its text once it is parsed. */
const SWELLING = 4;

/** Tables that hold all rows of some of the regions. */
export interface Part {
  prefix: string;
  regions: readonly string[];
}

/** Reads each table at most once, however many parts there are. The parts go when `results` are published. */
export async function dealRegions(
  results: ResultSet,
  prefix: string,
  regions: readonly string[],
  bytesAPart = BYTES_A_PART,
): Promise<Part[]> {
  const [counts, ...parsed] = [COUNTS, REGIONS, SITES].map(({ suffix }) => statSync(`${prefix}.${suffix}`).size);
  const step = Math.ceil((regions.length * bytesAPart) / (counts + SWELLING * sum(parsed)));
  if (regions.length <= step) return [{ prefix, regions }];
  const partOf = new Map(regions.map((region, at) => [region, Math.floor(at / step)]));
  const names = Array.from(new Set(partOf.values()), (part) => `part${part}`);
  for (const table of [REGIONS, SITES, PATTERNS, COUNTS] as Table<Columns>[]) {
    const files = await Promise.all(names.map((name) => results.openScratch(`${name}.${table.suffix}`)));
    for (const file of files) await file.write(table.header);
    await new TableReader(prefix, table).eachGroup(({ region, bytes }) => {
      const part = partOf.get(region);
      return part !== undefined && files[part].write(bytes.toString());
    });
    for (const file of files) await file.close();
  }
  return names.map((name, at) => ({
    prefix: `${results.stagedPrefix}.${name}`,
    regions: regions.slice(at * step, (at + 1) * step),
  }));
}
