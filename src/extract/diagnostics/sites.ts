// What a user must be told of single CpGs.
import { listed, percent } from '../../errors.js';
import type { Messages } from '../../errors.js';
import { isPoorlyRead } from '../region-counts.js';
import type { SiteCounts } from '../region-counts.js';
import type { Finding } from './findings.js';

export function warnOfSites(findings: readonly Finding[], messages: Messages): void {
  const regions = findings.flatMap((finding) => finding.regions);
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

  const variants = named(({ reason }) => reason === 'variant');
  if (variants !== '') {
    messages.warn(
      `A variant destroys the CpG at ${variants} (0-based) in some or all molecules, so the site is not in the pattern. ` +
        'sites.tsv counts there only the fragments that can show that they have the CpG.',
    );
  }
  const rare = findings.flatMap(({ target, rareVariants }) => rareVariants.map((site) => `${target.chrom}:${site}`));
  if (rare.length > 0) {
    messages.warn(
      `A rare variant or a poor cycle changes the CpG at ${listed([...new Set(rare)])} (0-based). The few fragments that show it leave the site ` +
        'uncalled, and count as the others do there. To take the site out of the pattern, list it in --exclude-sites.',
    );
  }

  const selective = named(({ reason }) => reason === 'selective');
  if (selective !== '') {
    messages.warn(
      `The CpG at ${selective} (0-based) is missing in one kind of molecule: whether it is called depends on methylation, as ` +
        'when an aligner clips a methylated last base. It is not in the pattern, and its level in sites.tsv is biased.',
    );
  }

  const thin = regions.filter(({ sites }) => {
    const uncovered = sites.filter(
      (site) => site.reason === 'excluded' || (site.reason === 'low_coverage' && !isPoorlyRead(site)),
    );
    return uncovered.length > sites.length / 2;
  });
  if (thin.length > 0) {
    messages.warn(
      `Most CpGs of ${listed(thin.map(({ name }) => name))} are not in the pattern, being excluded or called in too few fragments. Lower --min-site-coverage or, for ` +
        'regions longer than a fragment, use --assign overlap --window K.',
    );
  }
}
