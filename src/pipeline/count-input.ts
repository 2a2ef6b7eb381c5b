import { createHash } from 'node:crypto';
import { UsageError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { countFragments, sortedPatterns } from '../base/pattern-counts.js';
import { addSiteCalls, coverageStatus, type RegionCounts } from '../extract/region-counts.js';
import { EXTRACT_DEFAULTS } from '../extract/settings.js';
import { spellerOver } from '../extract/sites/count-sites.js';
import { parseCountTable } from '../formats/text/count-table.js';
import { readText } from '../formats/text/decode.js';
import { MessageLog } from '../messages/message.js';
import { checkRate, checkWhole } from '../options/checks.js';
import { recordedOptions, type RunDescription } from '../output/run-record.js';
import { sampleName } from './options.js';

export interface CountTableOptions {
  /** The path of a count table; `-` is standard input. */
  counts: string;
  epsilon: number;
  /** One value for all sites, or one a site. */
  eta: number | readonly number[];
  /** Names the sample of a table that holds only one. */
  sample?: string;
  minFragments?: number;
}

/** Regions, and the description of the run that they come from. */
export interface CountInput {
  regions: RegionCounts[];
  description: RunDescription;
}

/**
 * Takes out of the patterns the sites that no row calls, since no fragment could otherwise be complete. A region's
 * samples lose the same sites, so that a pattern means the same in each.
 */
function dropUncalledSites(regions: readonly RegionCounts[], file: string, messages: MessageLog): void {
  const changed: string[] = [];
  for (const alike of groupBy(regions, ({ name, sites }) => `${sites.length} ${name}`).values()) {
    const isCalled = alike[0].sites.map((_, at) =>
      alike.some(({ sites }) => sites[at].methylated + sites[at].unmethylated > 0),
    );
    if (!isCalled.includes(true) || !isCalled.includes(false)) continue;
    changed.push(alike[0].name);
    for (const region of alike) {
      region.sites = region.sites.map((site, at) =>
        isCalled[at] ? site : { ...site, inPattern: false, reason: 'low_coverage' },
      );
      const patternOf = spellerOver(region.sites);
      region.patterns = region.patterns.map(({ pattern, count }) => ({ pattern: patternOf(0, pattern), count }));
    }
  }
  if (changed.length > 0) messages.add('columns_uncalled', { file, regions: changed });
}

export async function readCountInput(options: CountTableOptions): Promise<CountInput> {
  const { counts: path, epsilon, eta, minFragments = EXTRACT_DEFAULTS.minFragments } = options;
  const etas = [eta].flat();
  checkRate('epsilon', epsilon);
  for (const value of etas) checkRate('eta', value);
  checkWhole('min-fragments', minFragments, 0);
  const messages = new MessageLog();
  const groups = parseCountTable(await readText(path, messages), path, messages);
  const samples = [...new Set(groups.map(({ sample }) => sample))];
  if (samples.length > 1 && options.sample !== undefined) {
    throw new UsageError(`--sample names one sample, but ${path} holds ${samples.length}. Leave it out.`);
  }
  const onlySample = samples.length > 1 ? undefined : sampleName(options.sample ?? samples[0], path);

  const regions = samples
    .flatMap((sample) => groups.filter((group) => group.sample === sample))
    .map((group): RegionCounts => {
      const name = group.region ?? 'region';
      if (etas.length !== 1 && etas.length !== group.sites) {
        throw new UsageError(
          `--eta has ${etas.length} values, but ${name} in ${path} has ${group.sites} sites. Give one, or one a site.`,
        );
      }
      const patterns = sortedPatterns(group.counts).filter(({ pattern, count }) => count > 0 && /[01]/.test(pattern));
      const sites = Array.from({ length: group.sites }, (_, site) => {
        return {
          position: NaN,
          inPattern: true,
          methylated: 0,
          unmethylated: 0,
          eta: etas[site] ?? etas[0],
          lowQuality: NaN,
        };
      });
      for (const { pattern, count } of patterns) addSiteCalls(sites, 0, pattern, count);
      return {
        sample: onlySample ?? group.sample ?? '',
        name,
        chrom: undefined,
        start: NaN,
        end: NaN,
        status: coverageStatus(countFragments(patterns), minFragments),
        sites,
        patterns,
        topFragments: NaN,
        bottomFragments: NaN,
        unconvertedFragments: NaN,
        dropped: { reads: NaN, reason: undefined, methylation: NaN },
        epsilon: { value: epsilon, low: NaN, high: NaN, source: 'given' },
        insertStart: NaN,
        insertEnd: NaN,
        molecules: { value: NaN, source: 'unknown' },
        epsilonSpread: NaN,
      };
    });
  dropUncalledSites(regions, path, messages);

  const layout = [...new Set(regions.map(({ name, sites }) => `${name}\t${sites.length}`))].sort().join('\n');
  const run = { options: recordedOptions({ epsilon, eta, minFragments }), inputs: { counts: path } };
  const description: RunDescription = {
    command: 'estimate',
    sample: onlySample,
    panel: createHash('sha256').update(layout).digest('hex').slice(0, 16),
    ...run,
    messages: messages.worded(run),
  };
  return { regions, description };
}
