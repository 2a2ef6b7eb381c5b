// Whether the FASTA is the one that the reads need.
import { DataError, listed, percent } from '../../errors.js';
import type { Counters } from '../counters.js';

/** Real DNA of this length has cytosines outside CpGs on both strands. */
const JUDGED_BASES = 100;

/** Whether conversion, on either strand, has been applied to upper-case `bases`. Its CpGs may have been spared. */
export function looksConverted(bases: Buffer): boolean {
  const has = (pairs: readonly string[]): boolean => pairs.some((pair) => bases.includes(pair));
  if (has(['CA', 'CC', 'CT']) && has(['AG', 'GG', 'TG'])) return false;
  return bases.toString('latin1').replaceAll('N', '').length >= JUDGED_BASES;
}

export const convertedReference = (reference: string, regions: readonly string[]): string =>
  `${reference} is a converted reference: around ${listed(regions)}, one strand has no cytosine outside CpGs, so ` +
  'methylation and ε cannot be measured there. Give the original genome, from which the aligner made its index.';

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
  if (converted.length > 0) throw new DataError(convertedReference(reference, converted));
  throw new DataError(
    `${percent(unlike / compared)} of the reads in the regions of ${reads} mismatch ${reference} far beyond what ` +
      'conversion can explain, so it is another genome or build. Give the FASTA that the reads were aligned to.',
  );
}
