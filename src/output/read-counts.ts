import { DataError } from '../base/errors.js';
import { groupBy } from '../base/group-by.js';
import { countFragments } from '../base/pattern-counts.js';
import type { Epsilon } from '../extract/rates/conversion.js';
import type { RegionCounts, SiteCounts, Status } from '../extract/region-counts.js';
import { isKnown } from './rate-sources.js';
import { TableReader } from './read-table.js';
import { readVariantCounts } from './read-variants.js';
import { checkSizes, type RunRecord } from './run-record.js';
import { COUNTS, REGIONS, SITES, regionKey } from './tables.js';

/** The counts and rates of every region, from the tables of `extract` or `run`. */
export async function readRegionCounts(prefix: string, record: RunRecord): Promise<RegionCounts[]> {
  const path = ({ suffix }: { suffix: string }): string => `${prefix}.${suffix}`;
  await checkSizes(prefix, record, [REGIONS, SITES, COUNTS]);
  const regions = await new TableReader(prefix, REGIONS).all();
  const sitesByRegion = groupBy(await new TableReader(prefix, SITES).all(), regionKey);
  const countsByRegion = groupBy(await new TableReader(prefix, COUNTS).all(), regionKey);
  const variants = await readVariantCounts(prefix, record);
  return regions.map((row) => {
    const sites = (sitesByRegion.get(regionKey(row)) ?? []).map((site) => ({
      position: site.start,
      inPattern: site.in_pattern === true,
      methylated: site.methylated,
      unmethylated: site.unmethylated,
      eta: site.eta,
      lowQuality: site.low_quality,
      reason: site.reason as SiteCounts['reason'],
    }));
    const patterns = (countsByRegion.get(regionKey(row)) ?? []).map(({ pattern, count }) => ({ pattern, count }));
    const width = sites.filter(({ inPattern }) => inPattern).length;
    if (
      countFragments(patterns) !== row.fragments ||
      width !== row.sites ||
      patterns.some(({ pattern }) => pattern.length !== width)
    ) {
      throw new DataError(
        `${path(COUNTS)} and ${path(SITES)} do not agree with ${path(REGIONS)} on the region ${row.region}. ` +
          'Extract the sample again.',
      );
    }
    return {
      sample: row.sample,
      name: row.region,
      chrom: row.chrom,
      start: row.start,
      end: row.end,
      status: (row.status === 'not_converged' ? 'ok' : row.status) as Status,
      sites,
      patterns,
      topFragments: row.top_fragments,
      bottomFragments: row.bottom_fragments,
      unconvertedFragments: row.unconverted_fragments,
      dropped: {
        reads: row.dropped_reads,
        reason: row.dropped_reason as RegionCounts['dropped']['reason'],
        methylation: row.dropped_methylation,
      },
      epsilon: {
        value: row.epsilon,
        low: row.epsilon_low,
        high: row.epsilon_high,
        source: row.epsilon_source as Epsilon['source'],
      },
      insertStart: row.insert_start,
      insertEnd: row.insert_end,
      molecules: {
        value: row.molecules,
        source: (row.molecules_source ?? 'unknown') as RegionCounts['molecules']['source'],
      },
      epsilonSpread: row.epsilon_spread,
      ...(!Number.isNaN(row.saturation) && { families: { size: row.family_size, saturation: row.saturation } }),
      ...(variants && { variants: variants.get(regionKey(row)) ?? [] }),
      // Rates that an earlier estimate learned are learned again.
      ...(isKnown(row.loss_source) && {
        loss: { value: row.loss, source: row.loss_source },
      }),
      ...(row.chimeras_source === 'given' && { chimeras: row.chimeras }),
    };
  });
}
