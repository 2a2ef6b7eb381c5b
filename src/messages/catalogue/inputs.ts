// How the files and options were understood.
import { counted, grouped, listed, quoted } from '../../base/text.js';
import { few, type Entries, type InFile, type Regions, type Samples } from '../entry.js';

const LAYOUTS = {
  fgbio: "fgbio's primer table, with 1-based starts",
  bedpe: 'BEDPE, with a pair of primers in each row',
  artic: 'an ARTIC-style primer BED, whose rows were paired by name into amplicons',
  master: 'a primer master file: columns 1 to 4 are the region, and later ones its primers',
  intervalList: "Picard's interval list, with 1-based starts",
  methpat: "methpat's amplicon file, with 1-based starts and primer lengths in columns 6 and 7",
  methpatFromZero:
    "methpat's amplicon file, with 0-based starts, since one is 0, and primer lengths in columns 6 and 7",
  narrowPeak: 'narrowPeak, so columns 7 and 8 were not used to mask primers',
};
type Layout = InFile & { layout: keyof typeof LAYOUTS };

const UNUSED = {
  not_carried: "not in the sample's genotype",
  no_variant: 'with no variant',
  off_sites: 'beside the CpGs',
};
export type UnusedReason = keyof typeof UNUSED;
type Unused = InFile & { option: string; counts: Partial<Record<UnusedReason, number>> };

export const INPUT_MESSAGES = {
  reference_converted: {
    level: 'warning',
    isGrave: true,
    say: ({ file, regions }: InFile & Regions) =>
      `${file} is a converted reference: around ${few(regions)}, one strand has no cytosine outside CpGs.`,
    remedy: ['Give the original genome, from which the aligner made its index.'],
    about: 'Methylation and ε cannot be measured against a reference whose cytosines are already converted.',
  },
  reference_masked: {
    level: 'warning',
    isGrave: true,
    say: ({ file, regions }: InFile & Regions) => `${file} holds only N at ${few(regions)}.`,
    remedy: ['Use an unmasked reference.'],
    about: 'CpGs are found in the reference, so a masked region has none.',
  },
  regions_like_primers: {
    level: 'warning',
    isGrave: true,
    say: ({ file }: InFile) =>
      `${file}: every region is as short as a primer. If they are primers, the results are wrong.`,
    remedy: ["Name them as in amp_1_LEFT and amp_1_RIGHT, or use BEDPE or the header of fgbio's primer table."],
    about: "Primers that are read as regions give a plausible table, in which the oligo's bases pass for methylation.",
  },
  regions_single_bases: {
    level: 'warning',
    isGrave: true,
    say: ({ file }: InFile) => `${file} lists single bases, which hold no CpG.`,
    remedy: ['Give the amplicons as --regions.', 'If it lists variants, give it as {--exclude-sites}.'],
    about: 'Every row of the regions is one base long, and a region must hold whole CpGs.',
  },
  file_unended: {
    level: 'warning',
    say: ({ file, line }: InFile & { line?: number }) =>
      line === undefined
        ? `${file} has no end-of-file block, so reads may be missing from its end.`
        : `${file}, line ${grouped(line)} has no end. If the file is cut off, reads are missing.`,
    remedy: ['If in doubt, copy or make it again.'],
    about:
      'An alignment file that was cut off in copying lacks its last reads, which in a sorted file are whole regions.',
  },
  layout_doubtful: {
    level: 'warning',
    say: ({ file, layout, hasSize }: Layout & { hasSize: boolean }) =>
      `${file} was read as ${LAYOUTS[layout]}, although ${hasSize ? 'no primer is so long' : 'column 5 is not the size'}.`,
    remedy: ['If it is no such file, give it a header row.'],
    about: 'A list of regions without titles is recognised by the shape of its rows, and this one fits only in part.',
  },
  insert_doubtful: {
    level: 'warning',
    say: ({ file, wasUsed }: InFile & { wasUsed: boolean }) =>
      wasUsed
        ? `${file}: columns 7 and 8 were taken for the insert, although column 6 is no strand.`
        : `${file} was read as ${LAYOUTS.narrowPeak}. If they are the insert, remove the columns after them.`,
    remedy: ['Check those columns.'],
    about: 'Columns 7 and 8 of a BED give the part between the primers, but other formats keep other numbers there.',
  },
  starts_from_one: {
    level: 'warning',
    say: ({ file, column }: InFile & { column: number }) =>
      `${file}: column ${column} is one more than end − start, so the starts seem to count from 1.`,
    remedy: ['Subtract 1 from them.'],
    about:
      'A column of lengths says that the starts count from 1. They were read as 0-based, which loses a CpG at the first base.',
  },
  interval_list_as_bed: {
    level: 'warning',
    say: ({ file }: InFile) =>
      `${file} has the header of an interval list but no strands in column 4, so it was read as a BED, with 0-based starts.`,
    remedy: ['If they count from 1, add the strand and name columns.'],
    about:
      "The regions have the header of Picard's interval lists, which count from 1, but the rows of a BED, which counts from 0.",
  },
  nothing_excluded: {
    level: 'warning',
    say: ({ file }: InFile) => `${file}: the start equals the end on every line, which excludes no base.`,
    remedy: ['If these are 1-based positions, subtract 1 from each start.'],
    about: 'Every row of the sites to exclude is empty. In a BED, one base runs from its 0-based position to the next.',
  },
  rows_added_up: {
    level: 'warning',
    say: ({ file, column }: InFile & { column: string }) =>
      `${file}: rows that differ in ${quoted(column)} were added up.`,
    remedy: ['If they are different loci, title it "region".'],
    about:
      'Rows of a count table that differ in some label were added up. It is split only by its columns of samples and regions.',
  },
  row_commented_out: {
    level: 'warning',
    say: ({ file, line, bam }: InFile & { line: number; bam: string }) =>
      `${file}, line ${line} starts with #, so it is a comment and ${quoted(bam)} is left out.`,
    remedy: ['If it is a sample, rename it or put another column first.'],
    about: 'A line of a sample sheet that starts with # is passed over.',
  },
  no_variants: {
    level: 'warning',
    say: ({ file }: InFile) => `${file} has no single-base variant inside the regions, so no alleles are told apart.`,
    remedy: ['Check its genome build.'],
    about: 'The VCF has no single-base variant inside a region, and only those split fragments into alleles.',
  },
  variants_unbounded: {
    level: 'warning',
    say: ({ file, lines }: InFile & { lines: number[] }) =>
      `${file}: the symbolic allele on line ${few(lines.map(grouped))} has no length, so CpGs under it may stay in the pattern.`,
    remedy: ['Give it SVLEN or END.'],
    about: 'A record such as a deletion does not say where it ends. Only the place where it starts was used.',
  },
  pipe_empty: {
    level: 'warning',
    say: ({ file }: InFile) => `Nothing came from ${file}, so no site is excluded.`,
    remedy: ['Check the command that writes to it.'],
    about: 'The sites to exclude were to come from a pipe, which was empty, as it is when the command before it fails.',
  },
  manifest_as_bed: {
    level: 'warning',
    say: ({ file, command }: InFile & { command: string }) =>
      `${file} is an Illumina manifest, whose starts count from 1, but was read as a BED. Make one with \`${command}\`.`,
    about:
      "A manifest's rows were taken as they stand, so each region lacks its first base. Make a BED of them, with 0-based starts.",
  },
  unknown_option: {
    level: 'warning',
    subject: 'option',
    say: ({ caller, option, meant }: { caller: string; option: string; meant?: string }) =>
      `${caller} has no option ${quoted(option)}, so it was ignored.${meant ? ` Did you mean ${meant}?` : ''}`,
    about: 'A function of the library was given an option that it does not know.',
  },
  results_replaced: {
    level: 'warning',
    say: ({ prefix, sample, file }: Partial<InFile> & { prefix: string; sample?: string }) =>
      `${prefix} held the results of ${sample === undefined ? 'several samples' : `the sample ${quoted(sample)}`}` +
      `${file === undefined ? '' : `, read from ${file}`}, which were replaced.`,
    remedy: ['Give each sample its own --out.'],
    about: 'Results are replaced by the next run with the same prefix. run.json does not keep this message.',
  },
  index_unused: {
    level: 'warning',
    say: ({ file, index, cause }: InFile & { index: string; cause: string }) =>
      `The index ${index} was not used, because ${cause}; all of ${file} was read instead.`,
    remedy: ['Renew it with samtools.'],
    about:
      'The index of the alignments or the reference is stale or damaged. The numbers are right, but the run is slower.',
  },
  index_too_large: {
    level: 'warning',
    say: ({ file, index, cause }: InFile & { index: string; cause: string }) =>
      `The index ${index} was not used, and all of ${file} was read instead. ${cause}`,
    about: 'There was too little memory to read the index. The numbers are right, but the run is slower.',
  },
  not_utf8: {
    level: 'warning',
    say: ({ file, line }: InFile & { line: number }) =>
      `${file} is not UTF-8, and was read as Windows-1252, which may spoil a name, as on line ${line}.`,
    remedy: ['Save it as UTF-8.'],
    about: 'The encoding of a file had to be guessed. Only names can be affected.',
  },
  name_like_missing: {
    level: 'warning',
    subject: 'name',
    say: ({ kind, name }: { kind: 'sample' | 'region'; name: string }) =>
      `R or pandas will read the ${kind} name ${quoted(name)} as a missing value.`,
    remedy: ['Choose another name.'],
    about: 'The tables keep a name such as NA as it is, but other programs drop it.',
  },
  layout: {
    level: 'notice',
    say: ({ file, layout }: Layout) => `${file} was read as ${LAYOUTS[layout]}.`,
    about: 'The list of regions is not a plain BED, and was recognised by the shape of its rows.',
  },
  primer_lengths: {
    level: 'notice',
    say: ({ file, columns }: InFile & { columns: number[] }) =>
      `${file}: columns ${columns.join(' and ')} were taken for primer lengths.`,
    about: 'Two columns of the regions were taken for the lengths of the primers, since their titles say so.',
  },
  insert_unused: {
    level: 'notice',
    say: ({ file, textColumn }: InFile & { textColumn?: number }) =>
      textColumn === undefined
        ? `${file}: columns 7 and 8 hold no coordinates in the regions, so they were not used to mask primers.`
        : `${file}: column ${textColumn} holds text, so it was not used to mask primers.`,
    about: 'Columns that could give the part between the primers hold something else.',
  },
  rows_without_bases: {
    level: 'notice',
    say: ({ file, lines }: InFile & { lines: number[] }) =>
      `${file}: the start equals the end on line ${few(lines.map(grouped))}, which excludes no base.`,
    about: 'Some rows of the sites to exclude cover no base. A BED writes an insertion so.',
  },
  columns_uncalled: {
    level: 'notice',
    say: ({ file, regions }: InFile & Regions) =>
      `${file}: sites that no row calls were left out of the patterns of ${few(regions)}.`,
    about: 'A column of the patterns holds only dashes. sites.tsv says which, and the patterns are over the others.',
  },
  title_skipped: {
    level: 'notice',
    say: ({ file, lines }: InFile & { lines: number[] }) =>
      `${file}: line ${few(lines.map(grouped))} was taken for a title and passed over.`,
    about: 'A line above the table holds no data.',
  },
  regions_named: {
    level: 'notice',
    say: ({ file, regions }: InFile & Regions) =>
      `${file}: regions with no name or a repeated one were named ${listed(regions, 3)}.`,
    about: 'Regions with no name, or a repeated one, were given names of their own.',
  },
  contigs_respelt: {
    level: 'notice',
    say: ({ file, contigs }: InFile & { contigs: [asked: string, found: string][] }) =>
      `${file} spells ${few(contigs.map((names) => names.join(' as ')))}.`,
    about:
      'Names such as chr1 and 1 are taken for one contig. Between the alignments and the reference, their lengths must agree.',
  },
  genotypes_unused: {
    level: 'notice',
    say: ({ file, samples, sample }: InFile & Samples & { sample: string }) =>
      `${file} has genotypes for ${few(samples)}, but none for ${sample}, so none was used.`,
    remedy: ['Name the sample as the VCF does.'],
    about: 'The VCF has no genotype for this sample, so the reads decide whether it has a listed variant.',
  },
  variants_filtered: {
    level: 'notice',
    say: ({ file, count }: InFile & { count: number }) =>
      `Of the variants that ${file} has in the regions, ${grouped(count)} failed a FILTER and went unused.`,
    remedy: ['`bcftools annotate -x FILTER` clears that column.'],
    about: 'Variants that failed a FILTER of the VCF are not used.',
  },
  variants_unused: {
    level: 'notice',
    subject: 'option',
    say: ({ file, option, counts }: Unused) => {
      const entries = Object.entries(counts) as [UnusedReason, number][];
      const total = entries.reduce((sum, [, count]) => sum + count, 0);
      const reasons = entries.map(([reason, count]) => `${grouped(count)} ${UNUSED[reason]}`);
      return `${option} had no use for ${counted(total, 'record')} of ${file} in the regions: ${reasons.join(', ')}.`;
    },
    about:
      "Records of a VCF that neither split alleles nor take out a position: those that the sample's genotype lacks, those with no variant such as a gVCF's blocks, and insertions or other changes beside the CpGs.",
  },
} satisfies Entries;
