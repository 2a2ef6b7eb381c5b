// Whether the FASTA is the one that the reads need.
import { DataError } from '../../base/errors.js';
import { percent } from '../../base/text.js';
import { messageOf } from '../../messages/message.js';
import type { Counters } from '../counters.js';

/** Real DNA of this length has cytosines outside CpGs on both strands. */
const JUDGED_BASES = 100;

/** Whether conversion, on either strand, has been applied to upper-case `bases`. Its CpGs may have been spared. */
export function looksConverted(bases: Buffer): boolean {
  const has = (pairs: readonly string[]): boolean => pairs.some((pair) => bases.includes(pair));
  if (has(['CA', 'CC', 'CT']) && has(['AG', 'GG', 'TG'])) return false;
  return bases.toString('latin1').replaceAll('N', '').length >= JUDGED_BASES;
}

/** `converted` names the regions whose reference `looksConverted`. */
export function checkGenome(counters: Counters, reads: string, reference: string, converted: readonly string[]): void {
  const {
    reference_mismatch: unlike,
    used,
    control,
    strand_conflict,
    other_strand,
    unconverted,
    no_site_called,
  } = counters;
  const compared = unlike + used + control + strand_conflict + other_strand + unconverted + no_site_called;
  if (unlike <= compared / 2) return;
  if (converted.length > 0)
    throw new DataError(messageOf('reference_converted', { file: reference, regions: [...converted] }).text);
  throw new DataError(
    `${percent(unlike / compared)} of the reads in the regions of ${reads} mismatch ${reference} far beyond what ` +
      'conversion can explain, so it is another genome or build. Give the FASTA that the reads were aligned to.',
  );
}
