import type { PlanOptions } from '../cohort/plan.js';
import type { RunOptions } from '../options.js';

export interface SampleProgress {
  stage: 'samples';
  /** Samples, this one included. */
  done: number;
  total: number;
  sample: string;
  state: 'done' | 'unchanged' | 'failed';
}

export interface StudyOptions
  extends Omit<RunOptions, 'bam' | 'index' | 'sample' | 'regions' | 'onProgress'>, PlanOptions {
  /** The path of a sheet with the columns `sample` and `bam`. With `group` too, the groups are compared. */
  input: string;
  /** Needed unless the sheet has the column `regions`. */
  regions?: string;
  onProgress?: (progress: SampleProgress) => void;
}
