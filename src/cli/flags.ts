// The flags that several commands share.
import { ESTIMATE_DEFAULTS } from '../estimate/options.js';
import { DROP_REASONS } from '../extract/counters.js';
import { EXTRACT_DEFAULTS } from '../extract/settings.js';
import { parseNumber, parseNumbers } from './command.js';
import type { Flag, FlagGroups } from './command.js';

export const numeric = (describe: string, shownDefault?: number, value = 'N'): Flag => ({
  describe,
  value,
  parse: parseNumber,
  shownDefault,
});

export const requiredFile = (describe: string): Flag => ({ describe, value: 'FILE', required: true });

export const OUT: Flag = {
  describe: 'Start of the output paths, such as results/sample1',
  value: 'PREFIX',
  required: true,
  alias: 'o',
};
export const REPORT: Flag = { describe: 'Write PREFIX.report.html; --no-report does not', shownDefault: 'true' };
export const EXPORT: Flag = {
  describe:
    "Also write a sample's corrected site levels: for IGV, and as Bismark's coverage file with counts in molecules",
  value: 'bedgraph,cov',
  parse: (text) => text.split(',').map((format) => format.trim().toLowerCase()),
  repeatable: true,
};
export const THREADS: Flag = {
  ...numeric('Threads to work on; the tables are the same for any number'),
  shownDefault: 'the CPUs that the process may use',
};
export const SAMPLE: Flag = { describe: 'Sample name for the tables', value: 'NAME', shownDefault: 'the file name' };
export const MIN_FRAGMENTS = numeric(
  'Fewest fragments with which a region is estimated',
  EXTRACT_DEFAULTS.minFragments,
);

const ignoredEnds = (read: string): Flag => ({
  describe: `Bases to mask at the 5' and 3' ends of ${read}, as sequenced`,
  value: 'A,B',
  parse: (text, flag) => [parseNumbers(text, flag)].flat(),
  shownDefault: EXTRACT_DEFAULTS.ignoreR1,
});

export const GIVEN_RATE_FLAGS: FlagGroups = {
  'Known rates': {
    molecules: { ...numeric('Effective number of independent templates in each region'), shownDefault: 'measured' },
    loss: {
      ...numeric('Share of methylated cytosines that are converted; it corrects every estimate', undefined, 'X'),
      shownDefault: 'learned as background',
    },
    chimeras: { ...numeric('Share of products that switched template', undefined, 'X'), shownDefault: 'learned' },
  },
};

export const EXTRACT_FLAGS: FlagGroups = {
  Input: {
    bam: {
      ...requiredFile(
        'Bisulphite alignments as BAM, SAM or CRAM, in any order; - is standard input. Repeat it for lanes of one library',
      ),
      repeatable: true,
    },
    reference: requiredFile('The FASTA that the reads were aligned to, plain or gzipped'),
    regions: requiredFile(
      'BED of amplicons, with the insert between the primers in columns 7 and 8; or a list of primers',
    ),
    index: { describe: 'The BAI or CSI, where it does not lie beside the BAM', value: 'FILE' },
    'allow-missing-eof': { describe: 'Accept alignments that lack their end-of-file marker' },
  },
  Output: {
    out: OUT,
    sample: SAMPLE,
    fragments: { describe: 'Also write PREFIX.fragments.tsv.gz, with a row for each fragment' },
    threads: THREADS,
  },
  Reads: {
    'min-mapq': numeric(
      'Lowest mapping quality; 255 always passes. Above 0, an allele with variants can be lost',
      EXTRACT_DEFAULTS.minMapq,
    ),
    'min-base-quality': numeric('Lowest quality of a base that is called', EXTRACT_DEFAULTS.minBaseQuality),
    'drop-duplicates': { describe: 'Drop reads flagged as duplicates; never for amplicons' },
    'keep-qc-failed': { describe: 'Use reads flagged as failing quality control, as bwa-meth flags much-clipped ones' },
    strand: {
      describe: 'The converted strand to use',
      value: 'top|bottom|both',
      shownDefault: EXTRACT_DEFAULTS.strand,
    },
    'ignore-r1': ignoredEnds('first and single-end reads'),
    'ignore-r2': ignoredEnds('second reads'),
    'max-retention': numeric(
      'Drop a fragment that retains more than this share of its non-CpG cytosines, and at least 3, or a run of them',
      EXTRACT_DEFAULTS.maxRetention,
      'SHARE',
    ),
  },
  Regions: {
    assign: {
      describe:
        'ends: a fragment goes to the amplicon whose ends are nearest. overlap: to every region that it overlaps',
      value: 'ends|overlap',
      shownDefault: EXTRACT_DEFAULTS.assign,
    },
    window: numeric('With --assign overlap, report every run of this many CpGs as a region', undefined, 'K'),
    'primer-length': {
      describe:
        'Bases of primer at both ends, or at the left and right end, where the BED gives no insert; 0 if the reads have none',
      value: 'N|F,R',
      parse: parseNumbers,
      shownDefault: 'unknown',
    },
    'exclude-sites': {
      describe: 'BED or VCF of positions, such as known variants, that count for nothing',
      value: 'FILE',
    },
    'min-site-coverage': numeric(
      'A site called in a smaller share of the fragments leaves the pattern',
      EXTRACT_DEFAULTS.minSiteCoverage,
      'SHARE',
    ),
    'min-fragments': MIN_FRAGMENTS,
  },
  'Molecules and alleles': {
    umi: {
      describe: "Count each UMI family once, as its consensus: name for the read's name, or a tag such as RX, MI or UG",
      value: 'name|TAG',
    },
    'min-family-size': numeric('Fewest fragments in a UMI family that is used', EXTRACT_DEFAULTS.minFamilySize),
    variants: {
      describe: 'VCF, plain or gzipped, whose SNVs split the fragments into alleles; - for standard input',
      value: 'FILE',
    },
  },
  'Error rates': {
    control: {
      describe: 'Measure ε on this unmethylated contig, such as lambda; repeatable',
      value: 'CONTIG',
      repeatable: true,
    },
    'methylated-control': {
      describe: 'Measure the loss on this contig, methylated at every CpG, such as pUC19; repeatable',
      value: 'CONTIG',
      repeatable: true,
    },
    'ignore-context': {
      describe:
        'Leave these cytosines out of the rates and the unconverted filter: GC,CC for NOMe-seq, CA for neurons, CHG for plants',
      value: 'GC,CC,CA,CHG',
      parse: (text) => text.split(',').map((context) => context.trim().toUpperCase()),
      repeatable: true,
    },
    epsilon: { ...numeric('Non-conversion rate ε', undefined, 'E'), shownDefault: 'measured' },
    eta: { ...numeric('Sequencing error η at every site', undefined, 'H'), shownDefault: 'measured at each site' },
  },
  ...GIVEN_RATE_FLAGS,
};

export const ESTIMATION_FLAGS: FlagGroups = {
  Estimation: {
    model: {
      describe:
        'library: allow for molecules, loss, gain, chimeras and uneven conversion. independent: only ε, η and given rates',
      value: 'library|independent',
      shownDefault: ESTIMATE_DEFAULTS.model,
    },
    mode: {
      describe: 'fast: observed patterns are the candidates. slow: all 2^n are, up to 20 sites',
      value: 'fast|slow',
      shownDefault: ESTIMATE_DEFAULTS.mode,
    },
    alpha: numeric('Significance level for supported patterns', ESTIMATE_DEFAULTS.alpha, 'A'),
    'error-margin': numeric(
      'Factor on ε and η while supported patterns are selected',
      ESTIMATE_DEFAULTS.errorMargin,
      'X',
    ),
    classes: {
      describe:
        'A molecule is unmethylated up to the first share of its sites, methylated from the second, and mixed between',
      value: 'LOW,HIGH',
      parse: (text, flag) => [parseNumbers(text, flag)].flat(),
      shownDefault: ESTIMATE_DEFAULTS.classes,
    },
    'split-regions': { describe: "Also write each region's patterns to a file in the folder PREFIX.patterns" },
    export: EXPORT,
    report: REPORT,
  },
};

export const DROP_REASONS_HELP = [
  'A read is left out, and counted in PREFIX.run.json, when it is:',
  ...Object.entries(DROP_REASONS).map(
    ([reason, { description, option }]) => `  ${reason.padEnd(16)} ${description}${option ? ` (${option})` : ''}`,
  ),
].join('\n');
