import type { RunRecord } from '../output/run-record.js';
import type { RegionRow } from '../output/tables.js';

/** What `run`, `extract` or `estimate` wrote. */
export interface Outcome {
  /** The content of PREFIX.run.json. */
  record: RunRecord;
  /** The rows of PREFIX.regions.tsv, with numbers unrounded. NaN and undefined stand for `NA`. */
  regions: RegionRow[];
  files: string[];
}
