// Tells from its first bytes what a file is, so that one given in the wrong place is named for what it is.
import { DataError } from '../base/errors.js';

export const OPENING_BYTES = 4096;

const AS_BAM = 'Give it as --bam, and check that no arguments are swapped';
const AS_REGIONS = 'Give it as --regions, and check that no arguments are swapped';

/** What each is called, how it starts, and what to do with it. The first that fits counts. */
const KINDS = {
  BAM: ['BAM', /^BAM\p{Cc}(?<![\t\r\n])/u, AS_BAM],
  CRAM: ['CRAM', /^CRAM\p{Cc}(?<![\t\r\n])/u, AS_BAM],
  index: ['an index', /^(BAI|CSI|TBI)\p{Cc}(?<![\t\r\n])/u, 'Give the indexed file itself'],
  SAM: ['SAM', /^(@.*\r?\n)*[^@\t\n][^\t\n]*\t\d+\t[^\t\n]+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t/, AS_BAM],
  'interval list': ['an interval list', /^(@.*\r?\n)+[^@\t\n][^\t\n]*\t\d+\t\d+\t[+-]\t[^\t\n]*(\n|$)/, AS_REGIONS],
  FASTQ: [
    'FASTQ',
    /^@(?!(HD|SQ|RG|PG|CO)\t).*\r?\n[A-Za-z.]+(\r?\n\+|$)/,
    'Align it with a bisulphite aligner such as Bismark',
  ],
  FASTA: [
    'FASTA',
    /^(\xef\xbb\xbf)?\s*>.*\r?\n[A-Za-z]+\r?(\n|$)/,
    'Give it as --reference, and check that no arguments are swapped',
  ],
  VCF: [
    'VCF',
    /^(##fileformat=VCF|#CHROM\tPOS\tID\t)/,
    "Make a BED of it with `bcftools query -f '%CHROM\\t%POS0\\t%END\\n'`",
  ],
  GFF: [
    'GFF or GTF',
    /^(#.*\r?\n)*[^\t\n]+(\t[^\d\t\n][^\t\n]*){2}\t\d+\t\d+\t[^\t\n]+\t[-+.?]\t[012.]\t/,
    'Make a BED of it, with 0-based starts',
  ],
  'FASTA index': ['the index of a FASTA', /^[^\t\n]+(\t\d+){4}\r?\n/, 'Give the FASTA itself as --reference'],
  BED: ['a table of regions', /^(?!@)([^\0\n]*\n){0,20}[^\s,;\0]+[ \t,;]+\d+[ \t,;]+\d+([\s,;]|$)/, AS_REGIONS],
} as const;

export type FileKind = keyof typeof KINDS;
export const ALL_KINDS = Object.keys(KINDS) as FileKind[];

/** Fails if the file that starts with `text`, once decompressed, is one of `kinds`. `wanted` is what it should be. */
export function refuseKinds(text: string, file: string, kinds: readonly FileKind[], wanted: string): void {
  const opening = text.slice(0, OPENING_BYTES);
  const kind = ALL_KINDS.find((name) => KINDS[name][1].test(opening));
  if (kind === undefined || !kinds.includes(kind)) return;
  const [called, , remedy] = KINDS[kind];
  throw new DataError(`${file} is not ${wanted}: it is ${called}. ${remedy}.`);
}
