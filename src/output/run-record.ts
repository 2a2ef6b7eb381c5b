// PREFIX.run.json: how a set of tables was made. It holds no time and no thread count, so equal runs give equal files.
import { readFile, stat } from 'node:fs/promises';
import { DataError, fileError } from '../base/errors.js';
import type { SampleSummary } from '../extract/sample-summary.js';
import { said, type Message, type Said } from '../messages/message.js';
import { VERSION } from '../system/version.js';
import { addMessages } from './earlier-messages.js';

export const FORMAT_VERSION = 1;
export const RUN_SUFFIX = 'run.json';

export interface FailedSample {
  sample: string;
  error: string;
}

/** Where reads were the source, the fields of `SampleSummary` are present too. */
export interface RunRecord extends Partial<SampleSummary>, Said {
  format_version: number;
  program: 'epiresolve';
  program_version: string;
  command: 'run' | 'extract' | 'estimate' | 'merge' | 'study' | 'compare';
  /** Absent where the tables hold several samples. */
  sample?: string;
  /** The same for two runs exactly when their regions and sites are. */
  panel: string;
  /** Present where the tables hold only one share of the regions. `source` identifies the counts that were shared out. */
  shard?: { index: number; count: number; source: string };
  /** By the name of the flag, with `_` for `-`. */
  options: Record<string, unknown>;
  inputs: Record<string, unknown>;
  /** The `SM` values of the alignments' read groups, if they have any. */
  read_group_samples?: string[];
  /** In a cohort: the record of each sample. */
  samples?: RunRecord[];
  /** Samples of a study that could not be run. They are in no table but samples.tsv. */
  failed?: FailedSample[];
  /** Present where groups were compared. `by`, `pair` and `covariates` are columns of the sheet. */
  comparison?: {
    by: string;
    baseline: string;
    groups: string[];
    pair?: string;
    covariates: string[];
    same_conversion?: boolean;
  };
  /** Present where a source was looked for. `roles` is a column of the sheet. */
  detection?: { roles: string; signal?: string; same_conversion?: boolean };
  /** The texts of the messages that another comparison of the same cohort would replace. */
  analysis_messages?: string[];
  /** The suffixes of the other files at this prefix. */
  files: string[];
  /** The size in bytes of each table, by suffix. */
  tables: Record<string, number>;
  /** By suffix, how many columns of a wide table come before those of the samples or the sheet. */
  own_columns?: Record<string, number>;
}

export type RunDescription = Omit<
  RunRecord,
  'format_version' | 'program' | 'program_version' | 'files' | 'tables' | 'own_columns' | 'warnings' | 'notices'
>;

export const withMessages = <T extends Pick<Said, 'messages'>>(described: T, more: readonly Message[]): T => ({
  ...described,
  messages: [...described.messages, ...more],
});

export function completeRecord(
  description: RunDescription,
  contents: Pick<RunRecord, 'files' | 'tables' | 'own_columns'>,
): RunRecord {
  const stamp = { format_version: FORMAT_VERSION, program: 'epiresolve', program_version: VERSION } as const;
  // The stamp comes first in the file, and replaces that of a record being carried over.
  return { ...stamp, ...description, ...stamp, ...said(description.messages), ...contents };
}

/** Settings under the names that run.json gives them. */
export const recordedOptions = (settings: object): Record<string, unknown> =>
  Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [
      name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
      value,
    ]),
  );

/** The prefix of a set of results, given as itself or as the path of one of its files. */
export const prefixOf = (path: string): string =>
  path.replace(/\.(run\.json|(regions|patterns|sites|counts|levels|alleles|allele_patterns|allele_counts)\.tsv)$/, '');

export async function readRunRecord(prefix: string): Promise<RunRecord> {
  const path = `${prefix}.${RUN_SUFFIX}`;
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    throw fileError('read', path, error);
  });
  let record: Partial<RunRecord> | null;
  try {
    record = JSON.parse(text) as Partial<RunRecord> | null;
  } catch {
    record = null;
  }
  if (record?.program === 'epiresolve' && (record.format_version ?? 0) > FORMAT_VERSION) {
    throw new DataError(
      `${path} was written by epiresolve ${record.program_version}, in a newer format. Upgrade to read it.`,
    );
  }
  const isWhole =
    record?.options &&
    record.inputs &&
    record.tables &&
    [record.warnings, record.notices, record.files].every(Array.isArray);
  if (record?.program !== 'epiresolve' || !isWhole) {
    throw new DataError(
      `${path} is damaged, or was not written by epiresolve. Give the --out prefix of a finished run.`,
    );
  }
  addMessages(record);
  return record as RunRecord;
}

/** A table that lost its last lines in copying, or comes from another run, would otherwise read without a fault. */
export async function checkSizes(
  prefix: string,
  record: RunRecord,
  tables: readonly { suffix: string }[],
): Promise<void> {
  for (const { suffix } of tables) {
    const path = `${prefix}.${suffix}`;
    if (!(suffix in record.tables)) {
      throw new DataError(
        `${prefix} has no ${suffix}: it holds only counts. Run \`epiresolve estimate --from\` on it first.`,
      );
    }
    const { size } = await stat(path).catch((error: unknown) => {
      throw fileError('read', path, error);
    });
    if (size !== record.tables[suffix]) {
      throw new DataError(
        `${path} has ${size} bytes, but ${prefix}.${RUN_SUFFIX} records ${record.tables[suffix]}: it is cut off, edited or ` +
          'from another run. Copy or make the files again.',
      );
    }
  }
}
