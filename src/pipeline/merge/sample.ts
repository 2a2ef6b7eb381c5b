import type { RunRecord } from '../../output/run-record.js';

/** One sample: a single set of tables, or its shards in order. */
export interface SampleResults {
  prefixes: string[];
  records: RunRecord[];
  /** Of shards, that of the first, with the messages of all. */
  record: RunRecord;
}
