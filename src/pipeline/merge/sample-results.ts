import { DataError } from '../../base/errors.js';
import { listed, quoted } from '../../base/text.js';
import { said } from '../../messages/message.js';
import { ALLELES, ALLELE_COUNTS, ALLELE_PATTERNS } from '../../output/allele-tables.js';
import { checkSizes, readRunRecord, type RunRecord } from '../../output/run-record.js';
import { FIRST_TABLES, LEVELS } from '../../output/tables.js';
import { panelDifference } from './differences.js';
import type { SampleResults } from './sample.js';

interface Part {
  prefix: string;
  record: RunRecord;
}

function joinParts(parts: Part[]): SampleResults {
  const [{ prefix, record }] = parts;
  const sample = quoted(record.sample ?? '');
  const indexOf = (part: Part): number => part.record.shard?.index ?? 0;
  parts.sort((a, b) => indexOf(a) - indexOf(b));
  const repeated = parts.findIndex((part, at) => at > 0 && [0, indexOf(part)].includes(indexOf(parts[at - 1])));
  if (repeated > 0) {
    throw new DataError(
      `${parts[repeated - 1].prefix} and ${parts[repeated].prefix} both hold the sample ${sample}. ` +
        'Give each once, and name different samples apart with --sample.',
    );
  }
  const origin = ({ shard, options }: RunRecord): string => JSON.stringify([shard?.count, shard?.source, options]);
  const stranger = parts.find((part) => origin(part.record) !== origin(record));
  if (stranger) {
    throw new DataError(`${prefix} and ${stranger.prefix} are shards of different runs. Estimate all shards alike.`);
  }
  const count = record.shard?.count ?? 1;
  if (parts.length < count) {
    const gap = parts.findIndex((part, at) => indexOf(part) !== at + 1);
    throw new DataError(
      `Shard ${(gap < 0 ? parts.length : gap) + 1}/${count} of the sample ${sample} is missing. Give all ${count}.`,
    );
  }
  return {
    prefixes: parts.map((part) => part.prefix),
    records: parts.map((part) => part.record),
    record: { ...parts[0].record, ...said(parts.flatMap((part) => part.record.messages)) },
  };
}

/** Groups results into samples, in the order given, and refuses those that do not belong together. */
export async function readSampleResults(prefixes: readonly string[]): Promise<SampleResults[]> {
  const bySample = new Map<string | undefined, Part[]>();
  for (const prefix of prefixes) {
    const record = await readRunRecord(prefix);
    if (record.samples || (record.sample === undefined && !record.shard)) {
      throw new DataError(`${prefix} already holds several samples. Give the results of single samples.`);
    }
    await checkSizes(prefix, record, [
      ...FIRST_TABLES,
      ...(LEVELS.suffix in record.tables ? [LEVELS] : []),
      ...(ALLELES.suffix in record.tables ? [ALLELES, ALLELE_PATTERNS, ALLELE_COUNTS] : []),
    ]);
    if (!bySample.get(record.sample)?.push({ prefix, record })) bySample.set(record.sample, [{ prefix, record }]);
  }
  const samples = [...bySample.values()].map(joinParts);
  const others = samples.filter(
    ({ record }) => record.panel !== samples[0].record.panel || record.sample === undefined,
  );
  if (samples.length > 1 && others.length > 0) {
    throw new DataError(
      `${listed(others.map((sample) => sample.prefixes[0]))} and ${samples[0].prefixes[0]} are from different panels: ` +
        `${await panelDifference(others[0], samples[0])}, or merge each panel by itself.`,
    );
  }
  return samples;
}
