// What a user must be told of single CpGs.
import { listed, percent } from '../../errors.js';
import type { Messages } from '../../errors.js';
import { isPoorlyRead } from '../region-counts.js';
import type { RegionCounts, SiteCounts } from '../region-counts.js';

export function warnOfSites(regions: readonly RegionCounts[], messages: Messages): void {
  /** Each site once, though windows and regions share it. */
  const named = (test: (site: SiteCounts) => boolean, detail: (site: SiteCounts) => string = () => ''): string => {
    const names = new Map<string, string>();
    for (const { name, chrom, sites } of regions) {
      for (const site of sites.filter(test)) {
        const place = `${chrom}:${site.position}`;
        if (!names.has(place)) names.set(place, `${place} in ${name}${detail(site)}`);
      }
    }
    return listed([...names.values()]);
  };

  const poor = named(
    isPoorlyRead,
    ({ lowQuality, methylated, unmethylated }) =>
      ` (${percent(lowQuality / (lowQuality + methylated + unmethylated))})`,
  );
  if (poor !== '') {
    messages.warn(
      `Many bases fail the quality filter at ${poor}; positions are 0-based, and low_quality in sites.tsv has the counts. ` +
        'A poor cycle miscalls one way, even in bases that pass a stricter filter, so the levels of these sites, and ' +
        'patterns that differ at them, may be far off. List them in --exclude-sites, or read them from the other end.',
    );
  }
}
