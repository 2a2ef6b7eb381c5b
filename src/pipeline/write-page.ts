import { FREQUENCIES } from '../output/cohort-tables.js';
import { TableReader } from '../output/read-table.js';
import type { ResultSet } from '../output/result-set.js';
import type { RunRecord } from '../output/run-record.js';
import type { FrequencyRow } from '../report/compositions.js';
import type { GatheredResults } from '../report/gather-results.js';
import type { PageFilter } from '../report/page-filter.js';
import { writeReport } from '../report/write.js';
import { Pool } from './workers/pool.js';

/** The rows of frequencies.tsv. They are fitted now for a cohort that has none: one in format 1, or from a count table. */
async function visitFrequencies(
  results: ResultSet,
  prefix: string,
  record: RunRecord,
  visit: (row: FrequencyRow) => void,
): Promise<void> {
  if (FREQUENCIES.suffix in record.tables) {
    const reader = new TableReader(prefix, FREQUENCIES, record);
    for await (const { row, cells } of reader.wideRows())
      visit({ ...row, samples: reader.titles, values: cells.map(Number) });
    return;
  }
  const [{ fitCohort, frequencyRows }, { surveyCohort }] = await Promise.all([
    import('./cohort/fit-cohort.js'),
    import('./cohort/survey.js'),
  ]);
  const survey = await surveyCohort(prefix, record);
  const samples = survey.samples.map(({ name }) => name);
  await Pool.using(1, async (pool) => {
    for await (const { fit } of fitCohort(results, prefix, survey, pool, [])) {
      for (const row of frequencyRows(fit, samples.length)) visit({ ...row, samples });
    }
  });
}

/** Writes the page of the sample or cohort whose tables lie at `prefix`. */
export const writePage = (
  results: ResultSet,
  prefix: string,
  record: RunRecord,
  filter: PageFilter = {},
): Promise<GatheredResults> =>
  writeReport(results, {
    prefix,
    record,
    filter,
    visitFrequencies: (visit) => visitFrequencies(results, prefix, record, visit),
  });
