// Amplicons whose primers were not given.
import { MessageLog } from '../../messages/message.js';
import { possiblePrimer } from '../fragments/primers.js';
import type { SiteCounts } from '../region-counts.js';
import type { Finding } from './findings.js';

/** A CpG at the end of an amplicon looks like a primer's if its level is this far from that of every inner one. */
const APART = 0.2;
const LEAST_CALLS = 10;

const callsOf = (site: SiteCounts): number => site.methylated + site.unmethylated;
const levelOf = (site: SiteCounts): number => site.methylated / callsOf(site);

export function warnOfPrimers(findings: readonly Finding[], messages: MessageLog): void {
  const amplicons = findings.filter(({ target, reads }) => target.primersUnknown && reads.start < reads.end);
  if (amplicons.length === 0) return;
  const [possible, likely]: string[][] = [[], []];
  for (const { target, reads, regions } of amplicons) {
    const primer = possiblePrimer(reads.end - reads.start);
    const isOuter = ({ position }: SiteCounts): boolean =>
      position < reads.start + primer || position + 2 > reads.end - primer;
    const byPosition = new Map(
      regions.flatMap((region) => region.sites().map((site) => [site.position, site] as const)),
    );
    const sites = [...byPosition.values()].filter(({ inPattern }) => inPattern);
    const inner = sites.filter((site) => !isOuter(site) && callsOf(site) >= LEAST_CALLS).map(levelOf);
    for (const site of sites.filter(isOuter)) {
      const name = `${target.chrom}:${site.position} in ${target.name}`;
      const isApart = inner.length > 1 && inner.every((level) => Math.abs(level - levelOf(site)) > APART);
      possible.push(name);
      if (isApart && callsOf(site) >= LEAST_CALLS) likely.push(name);
    }
  }
  messages.add('primers_unknown', { regions: amplicons.map(({ target }) => target.name), sites: possible });
  if (likely.length > 0) {
    messages.add('site_under_primer', { sites: likely });
  }
}
