import type { ResultSet } from '../../output/result-set.js';
import type { RunDescription } from '../../output/run-record.js';
import type { ReportOption } from '../options.js';
import type { CohortOutcome } from '../outcome.js';
import type { Pool } from '../workers/pool.js';
import type { Plan } from './plan.js';
import { writePage } from '../write-page.js';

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
