import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve, sep } from 'node:path';
import { UsageError, fileError } from '../base/errors.js';
import { warnOfMissingNames } from '../formats/text/cell.js';
import { MessageLog, messageOf, said } from '../messages/message.js';
import { fileIdentity } from '../system/file-identity.js';
import { fileNameFor } from './file-name.js';
import { GENERAL_STATISTICS_SUFFIX, MULTIQC_SUFFIX, generalStatistics, multiqcContent } from './multiqc.js';
import type { Batch } from './rows.js';
import {
  RUN_SUFFIX,
  completeRecord,
  readRunRecord,
  withMessages,
  type RunDescription,
  type RunRecord,
} from './run-record.js';
import { Staging, type StagedFile } from './staging.js';
import type { TableFile } from './table.js';
import { FRAGMENTS, PATTERNS } from './tables.js';

const SPLIT_SUFFIX = 'patterns';
export const REPORT_SUFFIX = 'report.html';
export const FIGURES_SUFFIX = 'figures';

/** Fails at once, rather than after the work, where the results could not be written. */
function checkPrefix(prefix: string): void {
  if (prefix === '' || prefix.endsWith('/') || prefix.endsWith(sep) || /^\.\.?$/.test(basename(prefix))) {
    throw new UsageError(`--out "${prefix}" is a folder. Give the start of the file names too, as in results/sample1.`);
  }
  let folder = dirname(resolve(prefix));
  while (!existsSync(folder)) folder = dirname(folder);
  try {
    accessSync(`${folder}${sep}.`, constants.W_OK);
  } catch (error) {
    throw fileError('write', prefix, error);
  }
}

/** What `earlier` holds, where that is not what `later` holds. */
function otherResults(earlier: RunDescription, later: RunDescription): { sample?: string; file?: string } | undefined {
  const { sample } = earlier;
  if (sample !== later.sample) return { sample };
  // Files of one name in different folders give samples of one name.
  const [files, now] = [earlier, later].map(({ inputs }) => [inputs.bam ?? inputs.counts ?? ''].flat() as string[]);
  const [before, after] = [files, now].map((paths) => paths.map(fileIdentity));
  const [file] = files;
  return sample !== undefined && [...before, ...after].every(Boolean) && !before.some((each) => after.includes(each))
    ? { sample, file }
    : undefined;
}

/** The files of one prefix, while they are being written. */
export class ResultSet {
  private readonly tables = new Map<string, TableFile>();
  private readonly suffixes = new Set<string>();

  private constructor(
    readonly prefix: string,
    private readonly staging: Staging,
    private readonly inputs: ReadonlySet<string | undefined>,
  ) {}

  /** Runs `body`, and publishes all that it wrote only if it succeeds. None of `inputs` is ever replaced. */
  static using<T>(
    prefix: string,
    inputs: readonly (string | undefined)[],
    body: (results: ResultSet) => Promise<T>,
  ): Promise<T> {
    checkPrefix(prefix);
    const identities = new Set(inputs.flatMap((input) => (input === undefined ? [] : (fileIdentity(input) ?? []))));
    return Staging.using(dirname(prefix), (staging) => body(new ResultSet(prefix, staging, identities)));
  }

  /** The prefix under which what has been written so far can be read back. */
  get stagedPrefix(): string {
    return this.staging.pathOf(basename(this.prefix));
  }

  /** The final paths of what has been written. */
  get paths(): string[] {
    return [...this.suffixes].map((suffix) => `${this.prefix}.${suffix}`);
  }

  open(suffix: string): Promise<StagedFile> {
    return this.staging.open(this.nameOf(suffix));
  }

  write(suffix: string, pieces: Iterable<string | Uint8Array>): Promise<void> {
    return this.staging.write(this.nameOf(suffix), pieces);
  }

  /** A file to work in, which is never published. It lies at `stagedPrefix`, followed by `suffix`. */
  openScratch(suffix: string): Promise<StagedFile> {
    return this.staging.open(`${basename(this.prefix)}.${suffix}`, false);
  }

  /** Opens a table, whose size run.json will record, and writes its header. */
  async openTable(table: TableFile): Promise<StagedFile> {
    const { suffix, header } = table;
    this.tables.set(suffix, table);
    const file = await this.open(suffix);
    await file.write(header);
    return file;
  }

  async writeTable(table: TableFile, lines: Iterable<string>): Promise<void> {
    const file = await this.openTable(table);
    for (const text of lines) await file.write(text);
    await file.close();
  }

  /** Writes each region's patterns to a file of its own, in the folder PREFIX.patterns. */
  async writeSplit(batches: readonly Batch[]): Promise<void> {
    const severalSamples = new Set(batches.flatMap(({ rows }) => rows.map(({ sample }) => sample))).size > 1;
    const taken = new Set<string>();
    for (const { rows, lines, patternBytes } of batches) {
      let end = 0;
      for (const [at, { sample, region }] of rows.entries()) {
        const name = fileNameFor(severalSamples ? `${sample}.${region}` : region, taken);
        const own = lines.patterns.subarray(end, (end += patternBytes[at]));
        await this.staging.write(`${this.nameOf(SPLIT_SUFFIX)}/${name}.tsv`, [PATTERNS.header, own]);
      }
    }
  }

  /**
   * Writes run.json and the MultiQC files. The files of an earlier run at this prefix, and the page and figures made from
   * them, go unless they are written anew. The fragment table stays where `keepFragments` says that it still belongs.
   */
  async finish(description: RunDescription, keepFragments = false): Promise<RunRecord> {
    const { sample, reads, conversion, options, shard } = description;
    if (sample !== undefined && reads && conversion && !shard) {
      await this.write(MULTIQC_SUFFIX, [toJson(multiqcContent(sample, { reads, conversion, options }))]);
      await this.write(GENERAL_STATISTICS_SUFFIX, [toJson(generalStatistics(sample, { reads, conversion, options }))]);
    }
    const earlier = await readRunRecord(this.prefix).catch(() => undefined);
    for (const suffix of earlier ? [...earlier.files, REPORT_SUFFIX, FIGURES_SUFFIX] : []) {
      if (keepFragments && suffix === FRAGMENTS.suffix) this.suffixes.add(suffix);
      else if (/^[\w.]+$/.test(suffix) && !this.isInput(suffix))
        this.staging.supersede(`${basename(this.prefix)}.${suffix}`);
    }
    const record = this.record(description);
    await this.write(RUN_SUFFIX, [toJson(record)]);
    const replaced = earlier && otherResults(earlier, record);
    if (!replaced) return record;
    // This is no part of run.json, which is the same for equal runs.
    return {
      ...record,
      ...said([...record.messages, messageOf('results_replaced', { prefix: this.prefix, ...replaced })]),
    };
  }

  /** The record of what has been written so far. */
  record(description: RunDescription): RunRecord {
    const sizes = [...this.tables.keys()].map(
      (suffix) => [suffix, statSync(`${this.stagedPrefix}.${suffix}`).size] as const,
    );
    const log = new MessageLog();
    warnOfMissingNames('sample', [description.sample ?? ''], log);
    const wide = [...this.tables.values()].flatMap(({ suffix, ownColumns }) =>
      ownColumns ? [[suffix, ownColumns] as const] : [],
    );
    return completeRecord(withMessages(description, log.worded()), {
      files: [...this.suffixes],
      tables: Object.fromEntries(sizes),
      own_columns: wide.length > 0 ? Object.fromEntries(wide) : undefined,
    });
  }

  checkFree(suffix: string): void {
    if (this.isInput(suffix))
      throw new UsageError(`--out would overwrite the input ${this.prefix}.${suffix}. Choose another prefix.`);
  }

  private isInput(suffix: string): boolean {
    return this.inputs.has(fileIdentity(`${this.prefix}.${suffix}`));
  }

  private nameOf(suffix: string): string {
    this.checkFree(suffix);
    this.suffixes.add(suffix);
    return `${basename(this.prefix)}.${suffix}`;
  }
}

const toJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;
