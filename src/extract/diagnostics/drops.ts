// Filters that take many reads, or that choose among the molecules.
import type { Dropped } from '../../messages/catalogue/reads.js';
import { MessageLog } from '../../messages/message.js';
import { DROP_REASONS, REGION_DROPS, dropReasons, type DropReason } from '../counters.js';
import { totalReads } from '../read-report.js';
import type { SampleSummary } from '../sample-summary.js';
import type { Finding } from './findings.js';

/** The share of a sample's reads above which a reason for dropping them is warned of. For the others it is a half. */
const WARNED_SHARE: Partial<Record<DropReason, number>> = {
  reference_mismatch: 0.01,
  strand_conflict: 0.01,
  unconverted: 0.02,
};
/** The same for one region, where a few reads are not enough. */
const REGION_SHARE = 0.1;
const LEAST_READS = 5;

const isMany = (count: number, total: number): boolean => count >= LEAST_READS && count > REGION_SHARE * total;

/** The regions that lose many reads for `reason`, worst first. Unconverted regions have a message of their own. */
function losingRegions(findings: readonly Finding[], reason: DropReason): Dropped['regions'] {
  const at = REGION_DROPS.indexOf(reason);
  if (at < 0) return [];
  return findings
    .filter(({ reads }) => isMany(reads.dropped[at], totalReads(reads)))
    .filter(({ regions }) => regions.every(({ status }) => status !== 'not_converted'))
    .map(({ target, reads }) => ({ name: target.name, lost: reads.dropped[at], total: totalReads(reads) }))
    .sort((a, b) => b.lost / b.total - a.lost / a.total);
}

/** `isNative` says that the DNA was never meant to be converted. */
export function warnOfDrops(
  { reads }: SampleSummary,
  findings: readonly Finding[],
  isNative: boolean,
  messages: MessageLog,
): void {
  const { total, dropped } = reads;
  const nearRegions = total - dropped.unmapped - dropped.off_target;
  if (total === 0) messages.add('no_reads');
  for (const reason of dropReasons) {
    if (isNative && reason === 'unconverted') continue;
    const among = reason === 'unmapped' || reason === 'off_target' ? total : nearRegions;
    const fields = { reason, count: dropped[reason], among, regions: losingRegions(findings, reason) };
    if (fields.regions.length === 0 && fields.count <= (WARNED_SHARE[reason] ?? 0.5) * among) continue;
    const lacksSites = reason === 'no_site_called' && findings.every(({ target }) => target.sites.length === 0);
    if (reason === 'reference_mismatch' || reason === 'strand_conflict' || reason === 'unconverted')
      messages.add(reason, fields);
    else messages.add('reads_dropped', { ...fields, option: DROP_REASONS[reason].option, lacksSites });
  }

  const biased = findings.filter(({ reads }) => reads.methylation.differs);
  if (biased.length > 0) {
    const regions = biased.map(({ target, reads: { methylation } }) => ({
      name: target.name,
      dropped: methylation.dropped,
      kept: methylation.kept,
    }));
    const reasons = (['low_mapq', 'duplicate', 'qc_failed'] as const)
      .filter((reason) => biased.some(({ reads }) => reads.dropped[REGION_DROPS.indexOf(reason)] > 0))
      .map((reason) => `${reason} (${DROP_REASONS[reason].option})`);
    messages.add('filter_biased', { reasons, regions, hasOption: reasons.length > 0 });
  }

  const ambiguous = findings.filter(({ reads }) => isMany(reads.ambiguous, reads.kept));
  if (ambiguous.length > 0) {
    const regions = ambiguous.map(({ target, reads }) => ({ name: target.name, share: reads.ambiguous / reads.kept }));
    messages.add('mapping_ambiguous', { regions });
  }
}
