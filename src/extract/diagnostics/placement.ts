// A BED that is shifted, or from another genome build.
import { MessageLog } from '../../messages/message.js';
import type { Counters } from '../counters.js';
import type { Pile } from '../read-piles.js';
import { PILE_BASES, totalReads } from '../read-report.js';
import { LONGEST_PRIMER, type ExtractSettings } from '../settings.js';
import type { Finding } from './findings.js';

/** So few reads turn up anywhere. */
const STRAY_READS = 4;
/** Enough to show a pile of ends where there is one. */
const JUDGED_READS = 40;

/**
 * Reads may be longer or shorter than their region at either end, by a primer or by design. So it takes both ends off
 * in one direction: by the same distance, or by more than a primer.
 */
function isShifted({ target, reads }: Finding): boolean {
  const isAt = (pile: number, ...ends: number[]): boolean => ends.some((end) => Math.abs(pile - end) <= PILE_BASES);
  if (isAt(reads.start, target.start, target.insertStart) || isAt(reads.end, target.end, target.insertEnd))
    return false;
  const [left, right] = [reads.start - target.start, reads.end - target.end];
  const isSame = Math.abs(left - right) <= PILE_BASES;
  return left * right > 0 && (isSame || Math.min(Math.abs(left), Math.abs(right)) > LONGEST_PRIMER);
}

export function warnOfShifts(bed: string, findings: readonly Finding[], messages: MessageLog): void {
  const shifted = findings.filter(isShifted).map(({ target: { name, chrom, start, end }, reads }) => ({
    name,
    given: `${chrom}:${start}-${end}`,
    reads: `${reads.start}-${reads.end}`,
  }));
  if (shifted.length === 0) return;
  messages.add('regions_shifted', { file: bed, regions: shifted });
}

export function warnOfScatteredEnds(findings: readonly Finding[], messages: MessageLog): void {
  const judged = findings.filter(({ reads }) => reads.kept >= JUDGED_READS);
  const scattered = judged.filter(({ reads }) => Number.isNaN(reads.start) && Number.isNaN(reads.end));
  if (judged.length > 1 && 2 * scattered.length > judged.length) messages.add('not_amplicons');
}

/** The regions with next to no reads, if enough reads lie elsewhere to have been theirs. */
export function strandedRegions(
  findings: readonly Finding[],
  { off_target }: Counters,
  { assign }: ExtractSettings,
): string[] {
  const empty = findings.filter(({ reads }) => totalReads(reads) <= STRAY_READS).map(({ target }) => target.name);
  // Where reads are not amplicons, most lie outside any BED, and some regions have none.
  if (assign === 'overlap' && empty.length <= findings.length / 2) return [];
  const usual =
    findings.reduce((sum, { reads }) => sum + totalReads(reads), 0) / Math.max(1, findings.length - empty.length);
  return off_target > Math.max(STRAY_READS, (usual * empty.length) / 2) ? empty : [];
}

/** `piles` is undefined where the file cannot be read again to find them. */
export function warnOfStranded(
  bed: string,
  regions: readonly string[],
  piles: readonly Pile[] | undefined,
  messages: MessageLog,
): void {
  if (piles?.length === 0) return;
  const places = piles?.map(({ chrom, start, end }) => `${chrom}:${start}-${end}`);
  messages.add('regions_stranded', { file: bed, regions: [...regions], piles: places });
}
