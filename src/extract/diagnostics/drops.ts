// Filters that take many reads, or that choose among the molecules.
import { grouped, listed, percent } from '../../errors.js';
import type { Messages } from '../../errors.js';
import { DROP_REASONS, REGION_DROPS, dropReasons } from '../counters.js';
import type { DropReason } from '../counters.js';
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

const ADVICE: Partial<Record<DropReason, string>> = {
  strand_conflict:
    ' Their bases contradict their strand tag, as when a non-directional library is aligned as a directional one.',
  low_mapq: ' Reads of an allele with variants map with low quality. Check --min-mapq.',
  unconverted:
    ' Unless non-CpG methylation is real here, conversion was incomplete, and molecules that escaped it only in part pass as methylated. Check --max-retention.',
};

const isMany = (count: number, total: number): boolean => count >= LEAST_READS && count > REGION_SHARE * total;

/** The regions that lose many reads for `reason`, worst first. Unconverted regions have a message of their own. */
function losingRegions(findings: readonly Finding[], reason: DropReason): string {
  const at = REGION_DROPS.indexOf(reason);
  if (at < 0) return '';
  const losses = findings
    .filter(({ regions }) => regions.every(({ status }) => status !== 'not_converted'))
    .map(({ target, reads }) => ({ name: target.name, lost: reads.dropped[at], total: totalReads(reads) }))
    .filter(({ lost, total }) => isMany(lost, total))
    .sort((a, b) => b.lost / b.total - a.lost / a.total);
  return listed(losses.map(({ name, lost, total }) => `${name} (${grouped(lost)} of ${grouped(total)})`));
}

export function warnOfDrops({ reads }: SampleSummary, findings: readonly Finding[], messages: Messages): void {
  const { total, dropped } = reads;
  const nearRegions = total - dropped.unmapped - dropped.off_target;
  if (total === 0) messages.warn('The alignment file holds no reads.');
  for (const reason of dropReasons) {
    const { description, option } = DROP_REASONS[reason];
    const among = reason === 'unmapped' || reason === 'off_target' ? total : nearRegions;
    const losing = losingRegions(findings, reason);
    if (losing === '' && dropped[reason] <= (WARNED_SHARE[reason] ?? 0.5) * among) continue;
    const lacksSites = reason === 'no_site_called' && findings.every(({ target }) => target.sites.length === 0);
    const advice = lacksSites ? ' No region has a CpG.' : (ADVICE[reason] ?? (option ? ` Check ${option}.` : ''));
    messages.warn(
      `${grouped(dropped[reason])} of ${grouped(among)} reads${among === total ? '' : ' in the regions'} ` +
        `(${percent(dropped[reason] / among)}) were dropped as ${reason}: ${description}.` +
        `${losing === '' ? '' : ` The loss is large in ${losing}.`}${advice}`,
    );
  }

  const biased = findings.filter(({ reads }) => reads.methylation.differs);
  if (biased.length > 0) {
    const levels = biased.map(
      ({ target, reads: { methylation } }) =>
        `${target.name} (${percent(methylation.dropped)} against ${percent(methylation.kept)})`,
    );
    const reasons = (['low_mapq', 'duplicate', 'qc_failed'] as const)
      .filter((reason) => biased.some(({ reads }) => reads.dropped[REGION_DROPS.indexOf(reason)] > 0))
      .map((reason) => `${reason}${DROP_REASONS[reason].option ? ` (${DROP_REASONS[reason].option})` : ''}`);
    messages.warn(
      `The reads dropped as ${reasons.join(' or ')} differ in methylation from those kept in ${listed(levels)}. ` +
        'Unless they come from elsewhere in the genome, the filter chooses an allele and biases the result: relax it.',
    );
  }

  const ambiguous = findings.filter(({ reads }) => isMany(reads.ambiguous, reads.kept));
  if (ambiguous.length > 0) {
    const shares = ambiguous.map(({ target, reads }) => `${target.name} (${percent(reads.ambiguous / reads.kept)})`);
    messages.warn(
      `Many of the fragments used in ${listed(shares)} have mapping quality 0: they carry variants, or fit a copy ` +
        'elsewhere in the genome as well. If the region has such a copy, give --min-mapq 1.',
    );
  }
}
