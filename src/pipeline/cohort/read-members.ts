// A cohort's tables go sample by sample. This turns them round, some regions at a time.
import type { LearnedRates } from '../../compare/cohort/types.js';
import { ESTIMATE_DEFAULTS, type EstimateSettings } from '../../estimate/options.js';
import { isLearned } from '../../output/rate-sources.js';
import { TableReader, damaged } from '../../output/read-table.js';
import { resolutionOf } from '../../output/resolution.js';
import { COUNTS, PATTERNS, REGIONS, SITES, regionKey, type RegionRow } from '../../output/tables.js';
import { ratesOf, regionOptions } from '../region-options.js';
import { packCounts, type PackedMember } from './packed-member.js';

export interface CohortSample {
  name: string;
  settings: Pick<EstimateSettings, 'model' | 'classes'>;
}

export interface PackedRegion {
  region: string;
  /** Of the samples that have an estimate. */
  members: PackedMember[];
  /** Each CpG's place, whether some sample has it in its pattern, and its level in every sample. */
  sites: { chrom: string | undefined; start: number; inPattern: boolean; levels: number[] }[];
}

const learnedRates = (row: RegionRow): LearnedRates => ({
  loss: isLearned(row.loss_source) ? row.loss : NaN,
  gain: row.gain,
  chimeras: isLearned(row.chimeras_source) ? row.chimeras : NaN,
});

/** Through a buffer, since a string that was cut from the rows keeps all of them in memory. */
const copied = (text: string): string => Buffer.from(text).toString();

export async function readMembers(
  prefix: string,
  samples: readonly CohortSample[],
  names: readonly string[],
): Promise<PackedRegion[]> {
  const [siteReader, patternReader] = [new TableReader(prefix, SITES), new TableReader(prefix, PATTERNS)];
  const countReader = new TableReader(prefix, COUNTS);
  const places = new Map(samples.map(({ name }, at) => [name, at]));
  const regions = new Map(names.map((region): [string, PackedRegion] => [region, { region, members: [], sites: [] }]));
  const rows = new Map<string, RegionRow>();
  for await (const batch of new TableReader(prefix, REGIONS).batches()) {
    for (const row of batch) if (regions.has(row.region)) rows.set(regionKey(row), row);
  }

  const members = new Map<string, PackedMember>();
  await siteReader.eachGroup((group) => {
    const key = regionKey(group);
    const row = rows.get(key);
    const [region, sample] = [regions.get(row?.region ?? ''), places.get(row?.sample ?? '')];
    if (!row || !region || sample === undefined) return;
    const sites = siteReader.parse(group);
    sites.forEach(({ chrom, start, estimated, in_pattern }, at) => {
      region.sites[at] ??= { chrom, start, inPattern: false, levels: samples.map(() => NaN) };
      region.sites[at].levels[sample] = estimated;
      region.sites[at].inPattern ||= in_pattern === true;
    });
    const resolution = resolutionOf(row);
    if (!resolution) return;
    const options = regionOptions(ratesOf(row, sites), { ...ESTIMATE_DEFAULTS, ...samples[sample].settings });
    const member = {
      sample,
      resolution,
      options,
      learned: learnedRates(row),
      denoised: [],
      counts: '',
    };
    members.set(key, member);
    region.members.push(member);
  });
  await patternReader.eachGroup((group) => {
    const member = members.get(regionKey(group));
    if (!member) return;
    member.denoised = patternReader
      .parse(group, ['pattern', 'denoised', 'supported'])
      .filter(({ denoised }) => denoised > 0)
      .map(({ pattern, denoised, supported }) => ({
        pattern: copied(pattern),
        frequency: denoised,
        supported: supported === true,
      }));
  });
  await countReader.eachGroup((group) => {
    const member = members.get(regionKey(group));
    if (member) member.counts = packCounts(countReader.parse(group, ['pattern', 'count']));
  });
  if ([...members.values()].some(({ counts }) => counts === '')) throw damaged(countReader.path);
  return [...regions.values()];
}
