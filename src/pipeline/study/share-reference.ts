// The samples of a study have one panel and one reference, which may be a genome without an index. So it is read once.
import { DataError, UsageError } from '../../base/errors.js';
import { loadPanel } from '../../extract/load-panel.js';
import type { ReferenceMemo } from '../../extract/load-reference.js';
import { usingLibrary } from '../../formats/alignments/library.js';
import { isCram } from '../../formats/alignments/open.js';
import { ByteSource } from '../../formats/byte-source.js';
import { MessageLog } from '../../messages/message.js';
import { extractSettings, lanesOf } from '../options.js';
import type { Job } from './read-study.js';

/** A sample meets the same fault when it is run, and reports it then. */
function leaveToSample(error: unknown): undefined {
  if (error instanceof DataError || error instanceof UsageError) return;
  throw error;
}

/** What the first sample that can do so reads of the reference. No job may read from a pipe, since this would empty it. */
export async function shareReference(jobs: readonly Job[]): Promise<ReferenceMemo | undefined> {
  const referenceMemo: ReferenceMemo = { withChecksums: false };
  for (const path of jobs.flatMap(lanesOf))
    referenceMemo.withChecksums ||= (await ByteSource.using(path, isCram).catch(leaveToSample)) ?? false;
  for (const job of jobs) {
    const messages = new MessageLog();
    const files = { reference: job.reference, regions: job.regions, referenceMemo };
    await usingLibrary(lanesOf(job), { allowMissingEof: true, messages }, (file) =>
      loadPanel(files, file, job.sample, extractSettings(job), messages),
    ).catch(leaveToSample);
    if (referenceMemo.held) return referenceMemo;
  }
  return undefined;
}
