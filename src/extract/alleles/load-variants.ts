// Takes from a VCF what lies in the regions, checked against the reference.
import { DataError } from '../../base/errors.js';
import { grouped, listed, quoted } from '../../base/text.js';
import type { Contig, Span } from '../../formats/coordinates.js';
import { contigFinder } from '../../formats/reference/contig-names.js';
import { lineError } from '../../formats/text/table.js';
import { readVcf, type VcfRecord } from '../../formats/text/vcf.js';
import { MessageLog } from '../../messages/message.js';
import { SpanIndex, bySpan } from '../spans.js';
import type { Snv } from './snv.js';

export interface VariantContext {
  sample: string;
  contigs: readonly Contig[];
  /** Sorted. */
  regions: readonly Span[];
  referenceBases: (span: Span) => string;
  messages: MessageLog;
}

type PlacedRecord = VcfRecord & Span;

const SAME_BUILD = 'Give a VCF for the genome build that the reads were aligned to';

/** A gVCF also has records of stretches with no variant, whose ALT only stands for any allele that was not seen. */
const isVariant = ({ alleles }: VcfRecord): boolean =>
  alleles.slice(1).some((alt) => !['.', '<*>', '<NON_REF>', '<X>'].includes(alt));

async function recordsIn(
  path: string,
  { sample, contigs, regions, referenceBases, messages }: VariantContext,
): Promise<PlacedRecord[]> {
  const indexes = new Map(contigs.map(({ name }, index) => [name, index]));
  const spelling = contigFinder(indexes.keys());
  const contigOf = (chrom: string): number => indexes.get(spelling(chrom) ?? chrom) ?? -1;
  const index = new SpanIndex(regions, contigs.length);
  const vcf = await readVcf(path, {
    sample,
    wantedOn(chrom) {
      const contig = contigOf(chrom);
      return contig < 0 ? undefined : (start, end) => index.first(contig, start, end) >= 0;
    },
  });
  if (vcf.contigs.size > 0 && [...vcf.contigs.keys()].every((chrom) => contigOf(chrom) < 0)) {
    const [[chrom, line]] = vcf.contigs;
    throw lineError(
      path,
      line,
      `the contig ${quoted(chrom)} is not among the reads', ${listed([...indexes.keys()])}. ${SAME_BUILD}`,
    );
  }
  const used = new Set(regions.map(({ contig }) => contig));
  for (const [chrom, length] of vcf.contigLengths) {
    const contig = contigOf(chrom);
    if (!used.has(contig) || contigs[contig].length === length) continue;
    throw new DataError(
      `${chrom} has ${grouped(length)} bases in ${path}, but ${grouped(contigs[contig].length)} in the reference. ${SAME_BUILD}.`,
    );
  }
  if (vcf.samples.length > 0 && !vcf.samples.includes(sample)) {
    messages.add('genotypes_unused', { file: path, samples: vcf.samples, sample });
  }
  const placed = vcf.records.map((record) => {
    const { line, chrom, position, alleles } = record;
    const span = { contig: contigOf(chrom), start: position, end: position + alleles[0].length };
    const bases = referenceBases(span);
    if ([...alleles[0]].some((base, at) => base !== bases[at] && /[ACGT]/.test(base) && /[ACGT]/.test(bases[at]))) {
      throw lineError(
        path,
        line,
        `REF is ${quoted(alleles[0])} at ${chrom}:${position + 1}, but the reference has ${quoted(bases)}. ${SAME_BUILD}`,
      );
    }
    return { ...record, ...span };
  });
  const variants = placed.filter(isVariant);
  const passed = variants.filter(({ isFiltered }) => !isFiltered);
  if (passed.length < variants.length) {
    messages.add('variants_filtered', { file: path, count: variants.length - passed.length });
  }
  return passed;
}

/** What `--exclude-sites` takes from a VCF: every variant, but for those that the sample's genotype lacks. */
export async function loadVariantSpans(path: string, context: VariantContext): Promise<Span[]> {
  return (await recordsIn(path, context)).filter(({ genotype }) => !genotype || genotype.some(Boolean));
}

/** Sorted. At each position only one pair of alleles is read: one that the sample has, or else the first. */
export async function loadSnvs(path: string, context: VariantContext): Promise<Snv[]> {
  const snvs = (await recordsIn(path, context)).flatMap(({ contig, start, alleles: [ref, ...alts], genotype }) =>
    alts.flatMap((alt, index): Snv[] => {
      // A record that also holds an indel spells its SNVs with the same bases behind them.
      if (!/^[ACGT][ACGT]$/.test(ref[0] + alt[0]) || ref[0] === alt[0] || ref.slice(1) !== alt.slice(1)) return [];
      const altShare = genotype ? genotype.filter((allele) => allele === index + 1).length / genotype.length : NaN;
      const isMultiallelic = altShare > 0 && altShare < 1 && genotype?.includes(0) === false;
      return [{ contig, start, end: start + 1, ref: ref[0], alt: alt[0], altShare, isMultiallelic }];
    }),
  );
  const rank = ({ altShare }: Snv): number => (altShare > 0 ? 0 : altShare === 0 ? 2 : 1);
  const distinct = new Map<string, Snv>();
  let first: Snv | undefined;
  for (const snv of snvs.sort((a, b) => bySpan(a, b) || rank(a) - rank(b))) {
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
  if (distinct.size === 0) context.messages.add('no_variants', { file: path });
  return [...distinct.values()];
}
