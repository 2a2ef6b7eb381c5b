// What a user must be told of single CpGs.
import { MessageLog } from '../../messages/message.js';
import { isPoorlyRead, type SiteCounts } from '../region-counts.js';
import type { Finding } from './findings.js';

export function warnOfSites(findings: readonly Finding[], messages: MessageLog): void {
  const regions = findings.flatMap((finding) =>
    finding.regions.flatMap((region) => {
      const all = region.sites();
      const sites = all.filter((site) => site.reason !== undefined || isPoorlyRead(site));
      return sites.length > 0 ? { name: region.name, chrom: finding.target.chrom, sites, count: all.length } : [];
    }),
  );
  /** Each site once, though windows and regions share it. */
  const where = (test: (site: SiteCounts) => boolean): { name: string; site: SiteCounts }[] => {
    const found = new Map<string, { name: string; site: SiteCounts }>();
    for (const { name, chrom, sites } of regions) {
      for (const site of sites.filter(test)) {
        const place = `${chrom}:${site.position}`;
        if (!found.has(place)) found.set(place, { name: `${place} in ${name}`, site });
      }
    }
    return [...found.values()];
  };

  const poor = where(isPoorlyRead).map(({ name, site: { lowQuality, methylated, unmethylated } }) => ({
    name,
    share: lowQuality / (lowQuality + methylated + unmethylated),
  }));
  if (poor.length > 0) messages.add('site_poorly_read', { sites: poor });
  for (const wanted of ['variant', 'selective'] as const) {
    const sites = where(({ reason }) => reason === wanted).map(({ name }) => name);
    if (sites.length > 0) messages.add(`site_${wanted}`, { sites });
  }
  const rare = findings.flatMap(({ target, rareVariants }) => rareVariants.map((site) => `${target.chrom}:${site}`));
  if (rare.length > 0) messages.add('site_rare_variant', { sites: [...new Set(rare)] });

  const thin = regions.filter(({ sites, count }) => {
    const uncovered = sites.filter(
      (site) => site.reason === 'excluded' || (site.reason === 'low_coverage' && !isPoorlyRead(site)),
    );
    return uncovered.length > count / 2;
  });
  if (thin.length > 0) {
    messages.add('sites_uncovered', { regions: thin.map(({ name }) => name) });
  }
}
