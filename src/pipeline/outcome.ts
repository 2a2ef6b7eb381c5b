import type { SampleQuality } from '../output/cohort-tables.js';
import type { DetectionRows } from '../output/detection-tables.js';
import type { DifferenceRows } from '../output/difference-rows.js';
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

/** What `study` or `compare` wrote, with the rows of its tables of differences and of detection, unrounded. Those that it lacks are empty. */
export interface CohortOutcome extends DifferenceRows, DetectionRows {
  /** The content of PREFIX.run.json. */
  record: RunRecord;
  files: string[];
  /** The rows of PREFIX.samples.tsv, without the sheet's columns. */
  samples: SampleQuality[];
}
