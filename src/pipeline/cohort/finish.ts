import type { DifferenceRow, PatternDifferenceRow, SampleQuality } from '../../output/cohort-tables.js';
import type { ResultSet } from '../../output/result-set.js';
import type { RunDescription, RunRecord } from '../../output/run-record.js';
import type { ReportOption } from '../options.js';
import type { Pool } from '../workers/pool.js';
import type { Plan } from './analyse.js';
import { writePage } from '../write-page.js';

export interface CohortOutcome {
  /** The content of PREFIX.run.json. */
  record: RunRecord;
  files: string[];
  /** The rows of PREFIX.samples.tsv, without the sheet's columns. */
  samples: SampleQuality[];
  /** The rows of the two tables of differences, unrounded. Empty where no groups were compared. */
  differences: DifferenceRow[];
  patternDifferences: PatternDifferenceRow[];
}

/** Completes a cohort whose long tables are in `results`. */
export async function finishCohort(
  results: ResultSet,
  cohort: RunDescription,
  plan: Plan & ReportOption,
  pool: Pool,
): Promise<CohortOutcome> {
  const { analyseCohort } = await import('./analyse.js');
  const { description, ...rows } = await analyseCohort(results, cohort, plan, pool);
  if (plan.report !== false) await writePage(results, results.stagedPrefix, results.record(description));
  return { record: await results.finish(description), files: results.paths, ...rows };
}
