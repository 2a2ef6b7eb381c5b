// What was given to `merge`, where a folder or a glob that matches too much is the usual slip.
import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DataError, UsageError } from '../../base/errors.js';
import { RUN_SUFFIX, prefixOf, readRunRecord } from '../../output/run-record.js';

function checkIsResult(path: string): void {
  if (existsSync(`${prefixOf(path)}.${RUN_SUFFIX}`) || prefixOf(path) !== path || !existsSync(path)) return;
  throw new DataError(
    statSync(path).isDirectory()
      ? `${path} is a folder. Give the results in it, as in: merge ${join(path, `*.${RUN_SUFFIX}`)}`
      : `${path} is neither the --out of a result nor its ${RUN_SUFFIX}. End a glob with *.${RUN_SUFFIX}.`,
  );
}

/** The prefix of each result. */
export async function prefixesToMerge(paths: readonly string[], out: string): Promise<string[]> {
  if (paths.length === 0) throw new UsageError('Give the results to be merged, as in: merge a b --out cohort');
  paths.forEach(checkIsResult);
  const prefixes = paths.map(prefixOf);
  const seen = new Set<string>();
  for (const prefix of prefixes) {
    if (seen.has(resolve(prefix))) {
      throw new DataError(
        `${prefix} is given more than once. Give each result once, and end a glob with *.${RUN_SUFFIX}.`,
      );
    }
    seen.add(resolve(prefix));
  }
  const own = prefixes.find((prefix) => resolve(prefix) === resolve(out));
  if (own !== undefined && (await isMadeFrom(own, prefixes))) {
    throw new DataError(
      `${own} is this merge's own output, from an earlier run, and is among the inputs too, as when a glob matches it. ` +
        'Leave it out, or put --out in another folder.',
    );
  }
  return prefixes;
}

/** Whether `merged` is a cohort, or a whole sample with a shard among `prefixes`. */
async function isMadeFrom(merged: string, prefixes: readonly string[]): Promise<boolean> {
  const { samples, sample, shard } = await readRunRecord(merged);
  if (samples) return true;
  for (const prefix of shard ? [] : prefixes) {
    const part = await readRunRecord(prefix);
    if (part.shard && part.sample === sample) return true;
  }
  return false;
}
