// Takes from a VCF what lies in the regions, checked against the reference.
import { DataError } from '../../base/errors.js';
import { grouped, listed, quoted } from '../../base/text.js';
import type { ByteSource } from '../../formats/byte-source.js';
import type { Contig, Span } from '../../formats/coordinates.js';
import { contigFinder } from '../../formats/reference/contig-names.js';
import { lineError } from '../../formats/text/table.js';
import { readVcf, type VcfRecord } from '../../formats/text/vcf.js';
import type { MessageLog } from '../../messages/message.js';
import type { Target } from '../panel.js';
import { SpanIndex } from '../spans.js';

export interface VariantContext {
  sample: string;
  contigs: readonly Contig[];
  /** Sorted. */
  targets: readonly Target[];
  referenceBases: (span: Span) => string;
  messages: MessageLog;
}

/** Its span is that of REF and of all that its alleles replace. */
export type PlacedRecord = VcfRecord & Span;

export interface Records {
  file: string;
  records: PlacedRecord[];
}

const SAME_BUILD = 'Give a VCF for the genome build that the reads were aligned to';

export async function readRecords(
  content: ByteSource,
  { sample, contigs, targets, referenceBases, messages }: VariantContext,
): Promise<Records> {
  const file = content.name;
  const indexes = new Map(contigs.map(({ name }, index) => [name, index]));
  const spelling = contigFinder(indexes.keys());
  const contigOf = (chrom: string): number => indexes.get(spelling(chrom) ?? chrom) ?? -1;
  const index = new SpanIndex(targets, contigs.length);
  const vcf = await readVcf(content, {
    sample,
    wantedOn(chrom) {
      const contig = contigOf(chrom);
      return contig < 0 ? undefined : (start, end) => index.first(contig, start, end) >= 0;
    },
  });
  if (vcf.contigs.size > 0 && [...vcf.contigs.keys()].every((chrom) => contigOf(chrom) < 0)) {
    const [[chrom, line]] = vcf.contigs;
    throw lineError(
      file,
      line,
      `the contig ${quoted(chrom)} is not among the reads', ${listed([...indexes.keys()])}. ${SAME_BUILD}`,
    );
  }
  const used = new Set(targets.map(({ contig }) => contig));
  for (const [chrom, length] of vcf.contigLengths) {
    const contig = contigOf(chrom);
    if (!used.has(contig) || contigs[contig].length === length) continue;
    throw new DataError(
      `${chrom} has ${grouped(length)} bases in ${file}, but ${grouped(contigs[contig].length)} in the reference. ${SAME_BUILD}.`,
    );
  }
  if (vcf.samples.length > 0 && !vcf.samples.includes(sample)) {
    messages.add('genotypes_unused', { file, samples: vcf.samples, sample });
  }
  const records = vcf.records.map((record) => {
    const { line, chrom, position, ref, alts } = record;
    const span = { contig: contigOf(chrom), start: position, end: position + ref.length };
    const bases = referenceBases(span);
    if ([...ref].some((base, at) => base !== bases[at] && /[ACGT]/.test(base) && /[ACGT]/.test(bases[at]))) {
      throw lineError(
        file,
        line,
        `REF is ${quoted(ref)} at ${chrom}:${position + 1}, but the reference has ${quoted(bases)}. ${SAME_BUILD}`,
      );
    }
    const reach = alts.reduce((most, { end }) => Math.max(most, end), span.end);
    return { ...record, ...span, end: Math.min(reach, contigs[span.contig].length) };
  });
  return { file, records };
}
