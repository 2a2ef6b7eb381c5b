// What the alignments show.
import { grouped, percent, quoted } from '../../base/text.js';
import {
  unitedSites,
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
  'If non-CpG methylation is real here, give {--ignore-context CONTEXTS}.',
  'Where it is in every context, give {--control CONTIG --max-retention 1}.',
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

const droppedShare = ({ count, among }: Dropped): number => count / among;

export interface EndBias {
  end: string;
  shift: number;
  /** The bases to mask at the 5′ and 3′ end of first reads, and then of second reads, with those that are masked already. */
  masks: number[];
  isLong: boolean;
}

const maskFlags = (masks: readonly number[]): string =>
  [masks.slice(0, 2), masks.slice(2)]
    .flatMap((bases, mate) => (bases.some(Boolean) ? `${['--ignore-r1', '--ignore-r2'][mate]} ${bases.join()}` : []))
    .join(' ');

export const READ_MESSAGES = {
  modification_tags: {
    level: 'warning',
    isGrave: true,
    say: ({ file, reads }: InFile & { reads: number }) =>
      `${file} holds modification calls (MM and ML tags) in ${grouped(reads)} reads, which epiresolve does not read.`,
    remedy: ['For nanopore or PacBio calls, use a tool such as modkit.'],
    about:
      'The reads carry modification calls in MM and ML tags. Those are not read: methylation is taken only from C-to-T conversion of the bases.',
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
    about:
      'The fragments retain their non-CpG cytosines, as in untreated DNA, TAPS and 5-Base data. epiresolve needs C-to-T conversion. A control must be an unmethylated contig, such as lambda.',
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
    about: 'The read groups of a file name several samples, and all its reads count as one.',
  },
  mates_aligned_singly: {
    level: 'warning',
    isGrave: true,
    say: ({ share }: { share: number }) =>
      `About ${percent(share)} of the single-end reads share their name with another, like mates that were aligned singly.`,
    remedy: ['Align them as pairs, or keep only the first reads.'],
    about:
      'Single-end reads share their names, like mates that were aligned one by one. A molecule then counts twice, patterns are cut in two, and intervals are too narrow.',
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
    size: droppedShare,
    say: dropped,
    remedy: ['Check --reference.'],
    about: 'Many reads are unlike the reference at over 30% of their bases, as when it is of another genome build.',
  },
  strand_conflict: {
    level: 'warning',
    size: droppedShare,
    say: (fields: Dropped) => `${dropped(fields)} Their bases contradict their strand tag.`,
    remedy: ["Align again, for the library's direction."],
    about:
      'The bases of many reads contradict their strand tag, as when a non-directional library is aligned as a directional one.',
  },
  unconverted: {
    level: 'warning',
    size: droppedShare,
    say: dropped,
    remedy: ['Conversion was incomplete, unless non-CpG methylation is real here: then check --max-retention.'],
    about:
      'Fragments that retain many non-CpG cytosines are dropped. Molecules that escaped conversion only in part remain, and pass as methylated.',
  },
  reads_dropped: {
    level: 'warning',
    size: droppedShare,
    subject: 'reason',
    say: (fields: Dropped & { option?: string; lacksSites: boolean }) =>
      `${dropped(fields)}${fields.lacksSites ? ' No region has a CpG.' : fields.option ? ` Check ${fields.option}.` : ''}`,
    about:
      "A filter took most of the sample's reads, or over a tenth of a region's. `epiresolve run --help` lists each reason with the option that governs it. Reads of an allele with variants map with low quality.",
  },
  filter_biased: {
    level: 'warning',
    say: ({
      reasons,
      regions,
    }: {
      reasons: string[];
      hasOption: boolean;
      regions: { name: string; dropped: number; kept: number }[];
    }) =>
      `The reads dropped as ${reasons.join(' or ')} differ in methylation from those kept in ` +
      `${few(regions.map(({ name, dropped, kept }) => `${name} (${percent(dropped)} against ${percent(kept)})`))}.`,
    remedy: [['hasOption', 'Unless they are from elsewhere, change that option.']],
    about:
      'Reads dropped for a flag or their mapping quality differ in methylation from those kept. Unless they come from elsewhere in the genome, the filter chooses an allele and biases the result.',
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
      'Cytosines in one context are retained far more often than others. NOMe-seq, neurons and plants have such methylation. It passes for failed conversion, so that ε is too high and good fragments are dropped, unless `--ignore-context` names it. A control must be an unmethylated contig, such as lambda.',
  },
  epsilon_high: {
    level: 'warning',
    size: ({ epsilon }: { epsilon: number }) => epsilon,
    say: ({ epsilon }: { epsilon: number }) =>
      `ε is ${percent(epsilon)} even in the fragments kept, so conversion may be poor.`,
    remedy: IF_METHYLATED,
    about:
      'Over 5% of the non-CpG cytosines are retained. Convert again, unless they are methylated, as in plants, neurons and NOMe-seq.',
  },
  epsilon_unknown: {
    level: 'warning',
    say: () => 'No non-CpG cytosine of converted DNA was called, so ε is not known and counts as 0.',
    remedy: ['Read the sample again with {--epsilon E}.'],
    about:
      'No cytosine outside CpGs and primers was called, so ε counts as 0. `run`, `extract` and `study` take its value.',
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
    about: 'The methylated control has so few calls that its loss is imprecise, and estimates take it as exact.',
  },
  umi_crowded: {
    level: 'warning',
    say: ({ share }: { share: number }) =>
      `The UMI is too short for this many molecules: about ${percent(share)} of the families are crowded.`,
    remedy: ['Leave --umi out, or use a longer UMI or less DNA.'],
    about:
      'The UMI is too short for this many molecules. That is judged by the UMIs that occur, so a kit with a fixed set counts as short. Molecules that share one are undercounted.',
  },
  umi_joined: {
    level: 'warning',
    say: ({ regions }: Regions) =>
      `UMI families of ${few(regions)} join different molecules, so each counts as one of its fragments, uncorrected.`,
    remedy: ['Leave --umi out to use every fragment.'],
    about:
      'The UMIs are crowded, or members of a family disagree far beyond error: files were grouped apart and then merged, or most products are chimeras. A consensus would outvote rare patterns, so one fragment is drawn from each family. Frequencies are fair, but less precise, and `molecules` is too low.',
  },
  umi_split: {
    level: 'warning',
    say: ({ regions }: Regions) =>
      `Molecules of ${few(regions)} are split over several UMI families, so they were counted from conversion failures.`,
    remedy: ['Check that the UMI is added before PCR.'],
    about:
      'Different families share their conversion failures, as only copies of one template do. The UMIs were added or replaced during PCR, hold many errors, or were grouped file by file. `molecules` and the intervals allow for the copies.',
  },
  umi_regrouped: {
    level: 'warning',
    say: ({ tag }: { tag: string }) =>
      `One ${tag} names reads with different UMIs, as when lanes are grouped apart, so families were made from RX.`,
    remedy: ['Give {--umi RX}.'],
    about:
      'Over a tenth of the fragments have another UMI in RX than most of their assigned family. Such numbers start anew in each file, so they cannot be used after merging.',
  },
  end_bias: {
    level: 'warning',
    size: ({ shift }: EndBias) => Math.abs(shift),
    pool: (all: EndBias[]) => ({
      ...all[0],
      masks: all[0].masks.map((_, end) => Math.max(...all.map(({ masks }) => masks[end]))),
      isLong: all.some(({ isLong }) => isLong),
    }),
    say: ({ end, shift, masks }: EndBias) =>
      `Methylation ${shift < 0 ? 'falls' : 'rises'} by ${Math.round(100 * Math.abs(shift))} points towards the ${end}, which makes false patterns. Give ${maskFlags(masks)}.`,
    remedy: [['isLong', 'It may reach further.']],
    about:
      "Calls near an end of the reads differ from other calls of the same CpGs. End repair does that in RRBS and cell-free DNA: it fills a fragment's end with new cytosines. Nothing is corrected until the mask is given. The page draws the M-bias.",
  },
  site_discordant: {
    level: 'warning',
    pool: unitedSites,
    subject: 'between',
    say: ({ sites, between }: Sites & { between: string }) =>
      `The ${between} differ in methylation at ${few(sites)} (0-based).`,
    remedy: ['Unless that is real, or from few templates, list them in --exclude-sites.'],
    about:
      'The two mates, or the two strands, give a CpG levels that differ by over 0.2, and no end of the reads explains it. Between mates it is a poor cycle. Between strands it may also be a variant, hemimethylation, very few templates, or primers that favour one state; `--strand` then gives each strand by itself.',
  },
  umi_dominant: {
    level: 'warning',
    say: ({ regions }: Regions) => `One UMI family holds most fragments of ${few(regions)}.`,
    remedy: ['Check that --umi reads a UMI, and not the sample index.'],
    about:
      "One UMI family holds most of a region's fragments. Either few molecules entered the PCR, or what was read is no UMI.",
  },
  umi_orphans: {
    level: 'warning',
    say: ({ reads }: { reads: number }) =>
      `${grouped(reads)} reads lack their mate and form UMI families of their own, so molecules are overcounted.`,
    remedy: ['Use --assign ends for amplicons, or remove the unpaired reads.'],
    about:
      "With `--assign overlap` a fragment's ends help to name its family, so a read without its mate counts as another molecule.",
  },
  site_under_primer: {
    level: 'warning',
    say: ({ sites }: Sites) =>
      `The CpG at ${few(sites)} (0-based) is methylated unlike the inner ones, as if under a primer.`,
    remedy: GIVE_PRIMERS,
    about: "A CpG under a primer shows the oligo's sequence and not the sample's.",
  },
  site_poorly_read: {
    level: 'warning',
    say: ({ sites }: { sites: Share[] }) =>
      `Many bases fail the quality filter at ${fewShares(sites)}; levels at those 0-based positions may be far off.`,
    remedy: ['List such sites in --exclude-sites, or read them from the other end.'],
    about:
      'At some CpGs, 30% of the bases fail the quality filter; `low_quality` in sites.tsv has the counts. A poor cycle miscalls one way, even in bases that pass a stricter filter, and makes false patterns.',
  },
  site_selective: {
    level: 'warning',
    pool: unitedSites,
    say: ({ sites }: Sites) =>
      `The CpG at ${few(sites)} (0-based) is missing in one kind of molecule, so it is not in the pattern and its level is biased.`,
    about: 'Whether the site is called depends on methylation, as when an aligner clips a methylated last base.',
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
    say: ({ regions }: { regions: Share[] }) => `Many fragments of ${fewShares(regions)} have mapping quality 0.`,
    remedy: ['If it has a copy in the genome, give {--min-mapq 1}.'],
    about:
      'Many fragments of a region have mapping quality 0. They either carry variants, and should be kept, or fit another place as well.',
  },
  site_variant: {
    level: 'warning',
    pool: unitedSites,
    say: ({ sites }: Sites) => `A variant destroys the CpG at ${few(sites)} (0-based), so it is not in the pattern.`,
    about:
      'A variant destroys a CpG in some or all molecules, so it is not in the pattern. sites.tsv counts there only the fragments that can show that they have the CpG.',
  },
  site_rare_variant: {
    level: 'warning',
    pool: unitedSites,
    say: ({ sites }: Sites) => `A rare variant or a poor cycle changes the CpG at ${few(sites)} (0-based).`,
    remedy: ['To take it out, list it in --exclude-sites.'],
    about:
      'A few fragments show a changed base at a CpG. They leave the site uncalled, and count as the others do there.',
  },
  primers_unknown: {
    level: 'notice',
    say: ({ regions, sites }: Regions & Sites) =>
      `No primers are given for ${few(regions)}.${sites.length > 0 ? ` The CpGs at ${few(sites)} (0-based) may lie under a primer.` : ''}`,
    remedy: GIVE_PRIMERS,
    about:
      "Without primers, the ends of the fragments count for neither ε nor molecules. Their CpGs stay in the pattern, though under a primer they show its sequence and not the sample's.",
  },
  not_amplicons: {
    level: 'notice',
    say: () => 'The fragments have no common ends, so they look like no amplicons, yet each went to one region only.',
    remedy: ['For capture data, give {--assign overlap}.'],
    about:
      'By default a fragment counts only in the region whose ends are nearest its own. Fragments with random ends should count in every region that they overlap.',
  },
  umi_unused: {
    level: 'notice',
    say: () => 'The reads have UMIs in RX tags, which were not used.',
    remedy: ['{--umi RX} counts each molecule once, and corrects its errors.'],
    about: 'The reads have UMIs, but the number of molecules was estimated from conversion failures.',
  },
} satisfies Entries;
