// What the alignments show.
import { grouped, percent, quoted } from '../../base/text.js';
import {
  few,
  fewShares,
  type Entries,
  type InFile,
  type Regions,
  type Samples,
  type Share,
  type Sites,
} from '../entry.js';

const IF_METHYLATED = [
  'If non-CpG methylation is real here, give {--ignore-context}.',
  'Where it is in every context, give {--control --max-retention 1}.',
];
const GIVE_PRIMERS = ['Give the primers in the BED or with --primer-length, which is 0 if the reads have none.'];
const COUNTED_TWICE = 'A molecule then counts twice, patterns are cut in two, and intervals are too narrow.';

export interface Dropped {
  reason: string;
  count: number;
  among: number;
  /** The regions that lose most, worst first. */
  regions: { name: string; lost: number; total: number }[];
}

const dropped = ({ reason, count, among, regions }: Dropped): string =>
  `${grouped(count)} of ${grouped(among)} reads (${percent(count / among)}) were dropped as ${reason}` +
  (regions.length > 0
    ? `, many in ${few(regions.map(({ name, lost, total }) => `${name} (${grouped(lost)} of ${grouped(total)})`))}.`
    : '.');

export const READ_MESSAGES = {
  modification_tags: {
    level: 'warning',
    isGrave: true,
    say: ({ file, reads }: InFile & { reads: number }) =>
      `${file} holds modification calls (MM and ML tags) in ${grouped(reads)} reads, which epiresolve does not read.`,
    remedy: ['For nanopore or PacBio calls, use a tool such as modkit.'],
    about: 'Methylation is taken only from C-to-T conversion of the bases.',
  },
  no_reads: {
    level: 'warning',
    isGrave: true,
    say: () => 'The alignment file holds no reads.',
    remedy: ["Check the aligner's log."],
    about: 'The file has a header and nothing else.',
  },
  not_converted: {
    level: 'warning',
    isGrave: true,
    say: ({ regions }: Regions) =>
      `The DNA of ${few(regions)} is not converted, as in untreated, TAPS or 5-Base data, so nothing is estimated there.`,
    remedy: IF_METHYLATED,
    about: 'The fragments retain their non-CpG cytosines. epiresolve needs C-to-T conversion, by bisulphite or enzyme.',
  },
  regions_shifted: {
    level: 'warning',
    isGrave: true,
    say: ({ file, regions }: InFile & { regions: { name: string; given: string; reads: string }[] }) =>
      `${file} looks shifted: ${few(regions.map(({ name, given, reads }) => `${name} is ${given} but its reads pile up at ${reads}`))}.`,
    remedy: ['Check that it is of the genome build that the reads were aligned to.'],
    about: 'Both ends of the reads are off in one direction. Primers and CpGs may then be taken for each other.',
  },
  regions_stranded: {
    level: 'warning',
    isGrave: true,
    say: ({ file, regions, piles }: InFile & Regions & { piles?: string[] }) =>
      `Few or no reads lie in ${few(regions)}, yet ${piles ? `reads pile up outside the regions, at ${few(piles)}` : 'many lie outside the regions'}. ${file} may be shifted or from another build.`,
    remedy: ['Check its coordinates.'],
    about: 'Enough reads lie elsewhere to have been those of the empty regions.',
  },
  deduplicated: {
    level: 'warning',
    isGrave: true,
    say: ({ flagged }: { flagged?: number }) =>
      `${flagged === undefined ? 'The header shows a deduplication step' : `${percent(flagged)} of the reads in the regions are flagged as duplicates`}, ` +
      'and deduplication destroys amplicon data.',
    remedy: ['Use the alignments from before it.'],
    about:
      'All reads of an amplicon look like duplicates. Flagged reads are kept unless `--drop-duplicates` is given, but removed ones are lost.',
  },
  samples_pooled: {
    level: 'warning',
    isGrave: true,
    say: ({ file, samples }: InFile & Samples) =>
      `The read groups of ${file} name ${grouped(samples.length)} samples (${few(samples.map(quoted))}), which are pooled as one.`,
    remedy: ['If they differ, part them with `samtools split`, and run each.'],
    about: 'All reads of a file count as one sample.',
  },
  mates_aligned_singly: {
    level: 'warning',
    isGrave: true,
    say: ({ share }: { share: number }) =>
      `About ${percent(share)} of the single-end reads share their name with another, like mates that were aligned singly.`,
    remedy: ['Align them as pairs, or keep only the first reads.'],
    about: `Such mates are not joined. ${COUNTED_TWICE}`,
  },
  mates_unjoined: {
    level: 'warning',
    isGrave: true,
    say: ({ reads }: { reads: number }) =>
      `${grouped(reads)} paired reads found no mate of their name in their region.`,
    remedy: ['Give both mates one name and read group.'],
    about: `Mates that differ in name (.1 and .2) or read group, or are named *, are not joined. ${COUNTED_TWICE}`,
  },
  reference_mismatch: {
    level: 'warning',
    say: dropped,
    remedy: ['Check --reference.'],
    about: 'These reads are unlike the reference at over 30% of their bases, as when it is of another genome build.',
  },
  strand_conflict: {
    level: 'warning',
    say: (fields: Dropped) => `${dropped(fields)} Their bases contradict their strand tag.`,
    remedy: ["Align again, for the library's direction."],
    about: 'This happens when a non-directional library is aligned as a directional one.',
  },
  unconverted: {
    level: 'warning',
    say: dropped,
    remedy: ['Conversion was incomplete, unless non-CpG methylation is real here: then check --max-retention.'],
    about:
      'Fragments that retain many non-CpG cytosines are dropped. Molecules that escaped conversion only in part remain, and pass as methylated.',
  },
  reads_dropped: {
    level: 'warning',
    say: (fields: Dropped & { option?: string; lacksSites: boolean }) =>
      `${dropped(fields)}${fields.lacksSites ? ' No region has a CpG.' : fields.option ? ` Check ${fields.option}.` : ''}`,
    about:
      "A filter took most of the sample's reads, or over a tenth of a region's. `epiresolve run --help` lists the reasons. Reads of an allele with variants map with low quality.",
  },
  filter_biased: {
    level: 'warning',
    say: ({ reasons, regions }: { reasons: string[]; regions: { name: string; dropped: number; kept: number }[] }) =>
      `The reads dropped as ${reasons.join(' or ')} differ in methylation from those kept in ` +
      `${few(regions.map(({ name, dropped, kept }) => `${name} (${percent(dropped)} against ${percent(kept)})`))}.`,
    remedy: ['Relax that filter.'],
    about: 'Unless those reads come from elsewhere in the genome, the filter chooses an allele and biases the result.',
  },
  context_methylated: {
    level: 'warning',
    say: ({
      context,
      rate,
      otherRate,
      toIgnore,
    }: {
      context: string;
      rate: number;
      otherRate: number;
      toIgnore: string[];
    }) =>
      `${percent(rate)} of cytosines in ${context} context are retained, against ${percent(otherRate)} of the others. ` +
      `If that is real methylation, give --ignore-context ${toIgnore.join(',')}.`,
    remedy: [IF_METHYLATED[1]],
    about:
      'NOMe-seq, neurons and plants have methylation outside CpGs. It would pass for failed conversion, so that ε is too high and good fragments are dropped.',
  },
  epsilon_high: {
    level: 'warning',
    say: ({ epsilon }: { epsilon: number }) =>
      `ε is ${percent(epsilon)} even in the fragments kept, so conversion may be poor.`,
    remedy: IF_METHYLATED,
    about:
      'Over 5% of the non-CpG cytosines are retained. Convert again, unless they are methylated, as in plants, neurons and NOMe-seq.',
  },
  epsilon_unknown: {
    level: 'warning',
    say: () => 'No non-CpG cytosine of converted DNA was called, so ε is not known and counts as 0.',
    remedy: ['Give {--epsilon}.'],
    about: 'ε is measured on the cytosines outside CpGs and primers.',
  },
  control_thin: {
    level: 'warning',
    say: ({ contigs, least }: { contigs: string[]; least: number }) =>
      `The control (${few(contigs)}) gave fewer than ${least} converted cytosine calls, so ε comes from the regions.`,
    remedy: ['Check --control.'],
    about: 'The unmethylated control has too few reads to measure ε.',
  },
  methylated_control_unused: {
    level: 'warning',
    say: ({ contigs, least, loss }: { contigs: string[]; least: number; loss?: number }) =>
      `The methylated control (${few(contigs)}) ` +
      (loss === undefined
        ? `gave fewer than ${least} CpG calls in converted DNA`
        : `is unmethylated at ${loss < 0.49 ? percent(loss) : 'most'} of its CpG calls`) +
      ', so it was not used and nothing is corrected for loss.',
    remedy: ['Check --methylated-control.'],
    about: 'The control has too few reads, or is far less methylated than conversion explains.',
  },
  methylated_control_thin: {
    level: 'warning',
    say: ({ calls, low, high }: { calls: number; low: number; high: number }) =>
      `The methylated control gave only ${calls} CpG calls, so its loss could be anything from ${percent(low)} to ${percent(high)}.`,
    remedy: ['Leave --methylated-control out.'],
    about: "Estimates take a control's loss as exact.",
  },
  umi_crowded: {
    level: 'warning',
    say: ({ share }: { share: number }) =>
      `The UMI is too short for this many molecules: about ${percent(share)} of the families join different ones.`,
    remedy: ['Leave --umi out, or use a longer UMI or less DNA.'],
    about: 'Molecules that share a UMI are undercounted, and rare patterns are outvoted.',
  },
  umi_dominant: {
    level: 'warning',
    say: ({ regions }: Regions) => `One UMI family holds most fragments of ${few(regions)}.`,
    remedy: ['Check that --umi reads a UMI, and not the sample index.'],
    about: 'Either few molecules entered the PCR, or what was read is no UMI.',
  },
  umi_orphans: {
    level: 'warning',
    say: ({ reads }: { reads: number }) =>
      `${grouped(reads)} reads lack their mate and form UMI families of their own, so molecules are overcounted.`,
    remedy: ['Use --assign ends for amplicons, or remove the unpaired reads.'],
    about: "With `--assign overlap`, a fragment's ends are part of what names its family.",
  },
  site_under_primer: {
    level: 'warning',
    say: ({ sites }: Sites) =>
      `The CpG at ${few(sites)} (0-based) is methylated unlike the inner ones, as if under a primer.`,
    remedy: GIVE_PRIMERS,
    about: "A CpG under a primer shows the oligo's sequence and not the sample's. Positions are 0-based.",
  },
  site_poorly_read: {
    level: 'warning',
    say: ({ sites }: { sites: Share[] }) =>
      `Many bases fail the quality filter at ${fewShares(sites)}; levels there may be far off.`,
    remedy: ['List such sites in --exclude-sites, or read them from the other end.'],
    about:
      'A poor cycle miscalls one way, even in bases that pass a stricter filter, and makes false patterns. Positions are 0-based; `low_quality` in sites.tsv has the counts.',
  },
  site_selective: {
    level: 'warning',
    say: ({ sites }: Sites) =>
      `The CpG at ${few(sites)} is missing in one kind of molecule, so it is not in the pattern and its level is biased.`,
    about:
      'Whether the site is called depends on methylation, as when an aligner clips a methylated last base. Positions are 0-based.',
  },
  sites_uncovered: {
    level: 'warning',
    say: ({ regions }: Regions) =>
      `Most CpGs of ${few(regions)} are not in the pattern, being excluded or called in too few fragments.`,
    remedy: [
      'For regions longer than a fragment, use {--assign overlap --window K}.',
      '{--min-site-coverage 0} keeps them all.',
    ],
    about:
      'A site leaves the pattern if it is excluded, or called in a smaller share of the fragments than `--min-site-coverage`.',
  },
  mapping_ambiguous: {
    level: 'warning',
    say: ({ regions }: { regions: Share[] }) =>
      `Many of the fragments used in ${fewShares(regions)} have mapping quality 0.`,
    remedy: ['If the region has a copy elsewhere in the genome, give {--min-mapq 1}.'],
    about: 'Such reads either carry variants, and should be kept, or fit another place as well.',
  },
  site_variant: {
    level: 'warning',
    say: ({ sites }: Sites) =>
      `A variant destroys the CpG at ${few(sites)} in some or all molecules, so the site is not in the pattern.`,
    about: 'sites.tsv counts there only the fragments that can show that they have the CpG. Positions are 0-based.',
  },
  site_rare_variant: {
    level: 'warning',
    say: ({ sites }: Sites) => `A rare variant or a poor cycle changes the CpG at ${few(sites)}.`,
    remedy: ['To take the site out of the pattern, list it in --exclude-sites.'],
    about:
      'The few fragments that show the change leave the site uncalled, and count as the others do there. Positions are 0-based.',
  },
  primers_unknown: {
    level: 'notice',
    say: ({ regions, sites }: Regions & Sites) =>
      `No primers are given for ${few(regions)}.${sites.length > 0 ? ` The CpGs at ${few(sites)} (0-based) may lie under a primer.` : ''}`,
    remedy: GIVE_PRIMERS,
    about:
      "The ends of the fragments then count for neither ε nor molecules. Their CpGs stay in the pattern, though under a primer they show its sequence and not the sample's. Positions are 0-based.",
  },
  umi_unused: {
    level: 'notice',
    say: () => 'The reads have UMIs in RX tags, which were not used.',
    remedy: ['{--umi RX} counts each molecule once, and corrects its errors.'],
    about: 'Without UMIs, the number of molecules is estimated from conversion failures.',
  },
} satisfies Entries;
