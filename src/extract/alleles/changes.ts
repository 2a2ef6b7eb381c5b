// Resolves a VCF record into single changes of base, and stretches that change in any other way.
import type { Span } from '../../formats/coordinates.js';
import type { Alt } from '../../formats/text/vcf-alleles.js';
import { bySpan } from '../spans.js';
import type { PlacedRecord } from './read-records.js';
import type { Snv } from './snv.js';

export interface Changes {
  /** Those that the sample lacks too, since alleles.tsv lists them. */
  snvs: Snv[];
  /** Of the alleles that the sample may carry. An empty one lies between two bases. */
  stretches: Span[];
}

/** Those that the sample has, or may have since its genotype is not given. */
export const carriedAlts = ({ alts, genotype }: PlacedRecord): Alt[] =>
  alts.filter(({ kind }, index) => kind !== 'none' && (genotype?.includes(index + 1) ?? kind !== 'unspecified'));

/** The base that allele number `allele` has at a position of REF; undefined where it has none that is known. */
function baseOf({ position, ref, alts }: PlacedRecord, allele: number, at: number): string | undefined {
  const alt = alts[allele - 1] as Alt | undefined;
  return alt && at >= alt.start && at < alt.end ? alt.bases?.[at - alt.start] : ref[at - position];
}

export function changesOf(record: PlacedRecord): Changes {
  const { contig, genotype } = record;
  const carried = carriedAlts(record);
  const changes: Changes = { snvs: [], stretches: [] };
  for (const allele of record.alts) {
    const addStretch = (start: number, end: number): void => {
      if (carried.includes(allele)) changes.stretches.push({ contig, start, end: Math.min(end, record.end) });
    };
    if (allele.bases === undefined) addStretch(allele.start, allele.end);
    [...(allele.bases ?? '')].forEach((alt, offset) => {
      const start = allele.start + offset;
      const ref = record.ref[start - record.position];
      if (ref === alt) return;
      if (!/^[ACGT]{2}$/.test(ref + alt)) return addStretch(start, start + 1);
      const own = genotype?.map((number) => baseOf(record, number, start));
      const altShare = own ? own.filter((base) => base === alt).length / own.length : NaN;
      const isMultiallelic = altShare > 0 && altShare < 1 && own?.includes(ref) === false;
      changes.snvs.push({ contig, start, end: start + 1, ref, alt, altShare, isMultiallelic });
    });
  }
  return changes;
}

/** Sorted. At each position only one pair of alleles is read: one that the sample has, or else the first. */
export function distinctSnvs(snvs: readonly Snv[]): Snv[] {
  const rank = ({ altShare }: Snv): number => (altShare > 0 ? 0 : altShare === 0 ? 2 : 1);
  const distinct = new Map<string, Snv>();
  let first: Snv | undefined;
  for (const snv of snvs.toSorted((a, b) => bySpan(a, b) || rank(a) - rank(b))) {
    const key = `${snv.contig} ${snv.start} ${snv.alt}`;
    if (distinct.has(key)) continue;
    distinct.set(key, snv);
    if (!first || bySpan(first, snv) !== 0) first = snv;
    else {
      snv.isMultiallelic = true;
      // `bcftools norm` splits the genotype 1/2 into 1/0 and 0/1, where neither 0 is the reference's allele.
      if (first.altShare + snv.altShare >= 1 && snv.altShare > 0) first.isMultiallelic = true;
    }
  }
  return [...distinct.values()];
}
