// Tells whether a sample's results are those that running it again would give.
import { readFile, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { fileError } from '../../base/errors.js';
import { estimateSettings } from '../../estimate/options.js';
import { checkSizes, readRunRecord } from '../../output/run-record.js';
import { SAMPLE_TABLES } from '../../output/tables.js';
import { VERSION } from '../../system/version.js';
import { extractSettings, lanesOf } from '../options.js';
import type { Job } from './read-study.js';

/** A file of its own, since run.json holds no time. */
export const STAMP_SUFFIX = 'inputs.json';

/** Files count as unchanged while their path, size and time of modification are, as for `make`; pipes, while their content is. */
export async function stampOf(job: Job): Promise<string> {
  const files = [];
  for (const path of [...lanesOf(job), job.index, job.reference, job.regions, job.excludeSites, job.variants]) {
    if (path === undefined) continue;
    const copy = job.copies?.get(path);
    if (copy) {
      files.push({ sha256: copy.sha256 });
      continue;
    }
    const { size, mtimeMs } = await stat(path).catch((error: unknown) => {
      throw fileError('read', path, error);
    });
    files.push({ path: resolve(path), size, modified: mtimeMs });
  }
  const { sample, allowMissingEof = false, splitRegions = false } = job;
  const options = {
    ...extractSettings(job),
    ...estimateSettings(job),
    allowMissingEof,
    splitRegions,
    export: job.export,
  };
  return `${JSON.stringify({ version: VERSION, sample, files, options }, undefined, 2)}\n`;
}

export async function isCurrent(prefix: string, stamp: string): Promise<boolean> {
  try {
    const record = await readRunRecord(prefix);
    await checkSizes(prefix, record, Object.values(SAMPLE_TABLES));
    return record.files.includes(STAMP_SUFFIX) && (await readFile(`${prefix}.${STAMP_SUFFIX}`, 'utf8')) === stamp;
  } catch {
    return false;
  }
}
