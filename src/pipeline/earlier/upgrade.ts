import { existsSync } from 'node:fs';
import { copyFile, stat } from 'node:fs/promises';
import { fileError } from '../../base/errors.js';
import { ResultSet } from '../../output/result-set.js';
import type { RunRecord } from '../../output/run-record.js';
import { LEVELS } from '../../output/tables.js';
import { PROFILED_TABLES, needsProfile, profiledRegions, type ProfiledRegion } from './profiled-regions.js';

export interface Stored {
  prefix: string;
  record: RunRecord;
}

/**
 * Results with all of this release's tables. Those without a profile are copied among the scratch files of
 * `results`, under `name`, and given one. The originals are left as they are.
 */
export async function upgraded(results: ResultSet, { prefix, record }: Stored, name = 'earlier'): Promise<Stored> {
  if (!(await needsProfile(prefix, record))) return { prefix, record };
  const renewed = Object.entries(PROFILED_TABLES).filter(
    ([, table]) => table === LEVELS || table.suffix in record.tables,
  );
  const files = await Promise.all(renewed.map(([, { suffix }]) => results.openScratch(`${name}.${suffix}`)));
  for (const [at, [, { header }]] of renewed.entries()) await files[at].write(header);
  for await (const region of profiledRegions(prefix, record)) {
    for (const [at, [kind, table]] of renewed.entries())
      await files[at].write(table.formatAll(region[kind as keyof ProfiledRegion] as never[]));
  }
  for (const file of files) await file.close();

  const copy = `${results.stagedPrefix}.${name}`;
  const tables = { ...record.tables };
  for (const [, { suffix }] of renewed) tables[suffix] = (await stat(`${copy}.${suffix}`)).size;
  for (const suffix of Object.keys(tables).filter(
    (each) => /^\w+\.tsv$/.test(each) && !existsSync(`${copy}.${each}`),
  )) {
    await copyFile(`${prefix}.${suffix}`, `${copy}.${suffix}`).catch((error: unknown) => {
      throw fileError('read', `${prefix}.${suffix}`, error);
    });
  }
  return { prefix: copy, record: { ...record, tables } };
}
