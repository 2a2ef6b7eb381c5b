// What holds for many samples together, and for their comparison.
import { PER_UNIT, against } from '../../base/sheet.js';
import { listed, percent } from '../../base/text.js';
import { few, type Entries, type InFile, type Regions, type Samples, type Sites } from '../entry.js';

type Groups = { group: string; baseline: string };
const sidesOf = ({ group, baseline }: Groups): string =>
  baseline === PER_UNIT ? `Samples of high and low ${group}` : `The groups ${group} and ${baseline}`;

export const COHORT_MESSAGES = {
  sample_failed: {
    level: 'warning',
    isGrave: true,
    say: ({ samples, cause }: Samples & { cause: string }) => `${few(samples)} failed: ${cause}`,
    about:
      'A sample could not be run, and the cohort is made without it. Mend the cause: the same command then runs it, and not the others.',
  },
  reads_shared: {
    level: 'warning',
    isGrave: true,
    say: ({ sets }: { sets: string[][] }) =>
      `Some samples are read from one file: ${few(sets.map((samples) => `(${listed(samples, 3)})`))}.`,
    remedy: ['Check the sheet.'],
    about: 'Several samples of the sheet name one file. They are no replicates, so p-values would be too small.',
  },
  read_groups_shared: {
    level: 'warning',
    isGrave: true,
    say: ({ sets }: { sets: string[][] }) =>
      `Some samples have the same SM in their read groups: ${few(sets.map((samples) => `(${listed(samples, 2)})`))}.`,
    remedy: ['Give lanes of one library the same sample name.'],
    about:
      'Lanes of one library are no replicates, so p-values would be too small. Rows of a sheet with one `sample` are read as one library. For libraries of one individual, use `--pair`. If the aligner gave every file the same SM, nothing is wrong.',
  },
  lanes: {
    level: 'notice',
    say: ({ samples }: Samples) => `The rows of ${few(samples)} are read as lanes of one library each.`,
    about:
      'Rows of the sheet with the same `sample` are one library: their files are read together, and PCR copies and UMIs are joined across them.',
  },
  trend_leans: {
    level: 'warning',
    say: ({ column, sample }: { column: string; sample: string }) =>
      `The trend in ${column} rests mostly on ${sample}, so p-values may be too small.`,
    remedy: ['Try the logarithm of the column, or leave that sample out.'],
    about:
      'One sample lies so far from the others that it has over half of the weight. How much such samples vary is not seen.',
  },
  untested: {
    level: 'warning',
    isGrave: true,
    say: (fields: Groups & Partial<Regions> & { reason: string; isUnreplicated: boolean }) =>
      `${against(fields)} has no p-values${fields.regions ? ` in ${few(fields.regions)}` : ''}: ${fields.reason}.`,
    remedy: [['isUnreplicated', 'It takes two samples in each group.'], 'See status in regions.tsv and samples.tsv.'],
    about:
      'A comparison has differences but no p-values. Each group needs two samples with an estimate, and more than the pairs and covariates use up.',
  },
  samples_from_format_1: {
    level: 'warning',
    say: ({ samples }: Samples) => `${few(samples)}: estimated without molecules, loss and chimeras.`,
    remedy: ['Run the samples again with this release.'],
    about: 'The first release measured no molecules, loss or chimeras, so errors may be listed as patterns.',
  },
  options_differ: {
    level: 'warning',
    say: ({ options }: { options: string[] }) => `The samples were run with different values of ${few(options)}.`,
    remedy: ['Run them alike.'],
    about:
      'The samples were run with different options. Those that change what is counted can make samples seem to differ.',
  },
  primers_differ: {
    level: 'warning',
    say: ({ regions }: Regions) => `The primers of ${few(regions)} differ between samples.`,
    remedy: ['Run all samples with one BED and --primer-length.'],
    about: 'The samples were given different primers, so their error rates come from different bases.',
  },
  sites_differ: {
    level: 'warning',
    say: ({
      regions,
      samples,
      sites,
    }: Regions & Samples & Sites & { isExcluded: boolean; isUnsound: boolean; isUncovered: boolean }) =>
      `The sites in the pattern of ${listed(regions, 1)} differ between samples` +
      (samples.length > 0
        ? `: ${few(samples)} excluded some.`
        : sites.length > 0
          ? `, as at ${sites[0]} (0-based).`
          : '.'),
    remedy: [
      ['isExcluded', 'Give all samples the same --exclude-sites.'],
      ['isUnsound', 'List it in --exclude-sites for all samples.'],
      ['isUncovered', '{--min-site-coverage 0} keeps thin ones.'],
    ],
    about:
      'A site is in the pattern of some samples only; `reason` in sites.tsv says why. Patterns there are spelt over the sites of all samples, with "." for one that a sample lacks.',
  },
  outliers: {
    level: 'warning',
    say: ({ samples }: Samples & { isStudy: boolean; isMerged: boolean }) =>
      `Far worse than the other samples: ${few(samples)}.`,
    remedy: [
      'See outlier_reason in samples.tsv.',
      ['isStudy', 'To leave a sample out of a study, delete its row of the sheet.'],
      ['isMerged', 'To leave one out of a cohort, merge without it, or empty its group in the sheet.'],
    ],
    about:
      'A sample is far worse than the others in depth, conversion or another measure of samples.tsv. It is still compared.',
  },
  rates_differ: {
    level: 'warning',
    say: (fields: Groups & { measures: string[] }) =>
      `${sidesOf(fields)} differ in their error rates: ${fields.measures.join(', ')}.`,
    remedy: ['Go by the verdict in differences.tsv, not by regions.tsv.'],
    about:
      'The groups differ in their error rates, as two conversion batches would. differences.tsv allows for conversion, but regions.tsv does not. Neither allows for a difference in chimeras, which shows in entropy and composition.',
  },
  conversion_or_biology: {
    level: 'notice',
    say: (fields: Groups & Regions & { loss: number }) =>
      `${against(fields)}: a difference in over-conversion of up to ${percent(fields.loss)} could explain ${few(fields.regions)}.`,
    about:
      'These regions differ as measured, but only as a conversion batch would make them. Reads cannot tell over-conversion from a sporadic loss of methylation in most regions of the panel. `--methylated-control` settles it, and so does `--same-conversion` if the samples were converted together or at random.',
  },
  depths_differ: {
    level: 'warning',
    say: (fields: Groups & { measure: string }) => `${sidesOf(fields)} differ in ${fields.measure}.`,
    about: 'One group has fewer molecules. The tests allow for that, but a rare pattern is more often missed there.',
  },
  nearly_confounded: {
    level: 'warning',
    say: (fields: Groups & { covariates: string[] }) =>
      `${against(fields)} is nearly confounded with ${fields.covariates.join(' and ')}.`,
    remedy: ['Compare without --covariate too.'],
    about:
      "A covariate nearly tells each sample's group. The adjusted differences are imprecise, and may lie far from those of the means.",
  },
  unpaired: {
    level: 'warning',
    say: (fields: Groups & Samples) =>
      `${against(fields)} leaves out samples without a partner: ${few(fields.samples)}.`,
    about:
      'With `--pair`, only individuals that have a sample in both groups, or at two values of a trend, are compared.',
  },
  numeric_groups: {
    level: 'warning',
    say: ({ column, groups }: { column: string; groups: number }) =>
      `Each of the ${groups} numbers in ${column} is a group of its own. To test a slope, give --trend ${column}.`,
    about: '`--by` compares each value with the baseline. For age or dose, `--trend` uses all samples in one test.',
  },
  between_individuals: {
    level: 'notice',
    say: (fields: Groups & { column: string; individuals: number }) =>
      `${against(fields)} is tested on the means of ${fields.individuals} individuals, one for each ${fields.column}.`,
    about:
      'Most individuals of `--pair` have all their samples in one group, so they are compared with each other, and not with themselves.',
  },
  alleles_differ: {
    level: 'notice',
    say: ({ regions }: { regions: { region: string; differing: number; compared: number }[] }) =>
      `The alleles differ in methylation in ${few(regions.map(({ region, differing, compared }) => `${region} (${differing} of ${compared} samples)`))}.`,
    remedy: ['See alleles.tsv.'],
    about:
      "In most samples, a region's two alleles differ in methylation. Each sample has its own false discoveries, so fewer are not named.",
  },
  nothing_compared: {
    level: 'notice',
    say: ({ file }: InFile) => `${file} has no column "group" with two values or more, so nothing is compared.`,
    remedy: ['--by names another column.'],
    about: 'The sheet has no two groups. The samples are still run and merged.',
  },
  likely_pairs: {
    level: 'notice',
    say: ({ column }: { column: string }) =>
      `Each ${column} occurs once in each group. If those samples are of one individual, give --pair ${column}.`,
    about:
      'A column of the sheet looks like the individuals of matched samples. If it is, name it with `--pair`: tested as unmatched, they give less power.',
  },
  baseline: {
    level: 'notice',
    say: ({ baseline }: { baseline: string }) => `The baseline is ${baseline}.`,
    remedy: ['--baseline chooses another.'],
    about: 'Differences are each group less the baseline: one with a name such as control, or else the first.',
  },
  ungrouped: {
    level: 'notice',
    say: ({ column, samples }: Samples & { column: string }) =>
      `Without a ${column}, and so in no comparison: ${few(samples)}.`,
    about: 'A sample whose group is empty or NA stays in the tables.',
  },
  linear_covariate: {
    level: 'notice',
    say: ({ column }: { column: string }) => `${column} holds numbers, so its effect is taken to be linear.`,
    remedy: ['For categories, use words such as b1 and b2.'],
    about: 'A covariate of numbers is one slope, and one of words is a factor.',
  },
  sites_unshared: {
    level: 'notice',
    say: ({ regions }: Regions) =>
      `In ${few(regions)}, frequencies.tsv uses only the sites that all samples have in common.`,
    about:
      'Some samples lack a site of a region, so frequencies.tsv leaves it out. A comparison uses the sites of its own samples.',
  },
  cohort_diffuse: {
    level: 'notice',
    say: ({ regions }: Regions) =>
      `Patterns are diffuse in ${few(regions)}. frequencies.tsv has the commonest, and the rest as "other".`,
    about:
      'A region is diffuse in the cohort if it is in any sample. frequencies.tsv then has exact patterns for all of them, and nothing denoised.',
  },
  patterns_unlisted: {
    level: 'notice',
    say: ({ regions, most }: Regions & { most: number }) =>
      `In ${few(regions)}, frequencies.tsv has room for only ${most} of the supported patterns.`,
    about: 'A region has more supported patterns than frequencies.tsv lists. The rarest are summed as "other".',
  },
} satisfies Entries;
