// What a user must be told once a sample has been read.
import { DataError, grouped, listed, percent } from '../errors.js';
import type { Messages } from '../errors.js';
import { headerLines } from '../formats/alignments/header.js';
import type { AlignmentHeader } from '../formats/alignments/header.js';
import { DROP_REASONS, dropReasons } from './counters.js';
import type { Counters, DropReason } from './counters.js';
import { methylatedContexts } from './rates/context-retention.js';
import type { ContextCounts } from './rates/context-retention.js';
import { MAX_RATE } from './rates/conversion.js';
import { LEAST_CONTROL_CALLS } from './rates/rates.js';
import type { SampleRates } from './rates/rates.js';
import type { SampleSummary } from './sample-summary.js';
import type { ExtractSettings } from './settings.js';
import type { UnratedRegion } from './summarise.js';

/** Tools and the names of their output files, but not folders, nor settings such as DRAGEN's `dedup-min-qual`. */
const DEDUPLICATION = /((?<!(skip|no|non|not|un).?)dedup(?!-)|mark_?dup|rmdup)(?![^\s/]*\/)/i;
/** The share of the reads above which a reason for dropping them is warned of. */
const WARNED_SHARE: Partial<Record<DropReason, number>> = {
  reference_mismatch: 0.01,
  strand_conflict: 0.01,
  unconverted: 0.1,
};

const HIGH_EPSILON = 0.05;
const IF_METHYLATED =
  'Only if non-CpG methylation is real here (plants, neurons, NOMe-seq), give --ignore-context, or measure ε on an ' +
  'unmethylated contig with --control and keep the fragments with --max-retention 1.';

export function checkGenome(counters: Counters, reads: string, reference: string): void {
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
  throw new DataError(
    `${percent(unlike / compared)} of the reads in the regions of ${reads} mismatch ${reference} far beyond what ` +
      'conversion can explain, so it is another genome or build. Give the FASTA that the reads were aligned to.',
  );
}

export function warnOfReads({ reads }: SampleSummary, header: AlignmentHeader, messages: Messages): void {
  const { total, dropped } = reads;
  const nearRegions = total - dropped.unmapped - dropped.off_target;
  if (total === 0) messages.warn('The alignment file holds no reads.');
  for (const reason of dropReasons) {
    const { description, option } = DROP_REASONS[reason];
    const among = reason === 'unmapped' || reason === 'off_target' ? total : nearRegions;
    if (dropped[reason] <= (WARNED_SHARE[reason] ?? 0.5) * among) continue;
    const advice =
      reason === 'strand_conflict'
        ? ' Their bases contradict their strand tag, as when a non-directional library is aligned as a directional one.'
        : option === undefined
          ? ''
          : ` Check ${option}.`;
    messages.warn(
      `${grouped(dropped[reason])} of ${grouped(among)} reads${among === total ? '' : ' in the regions'} ` +
        `(${percent(dropped[reason] / among)}) were dropped as ${reason}: ${description}.${advice}`,
    );
  }

  const programs = headerLines(header.text, 'PG').flatMap((fields) => [...fields.values()]);
  const evidence =
    reads.flagged_duplicate > nearRegions / 2
      ? `${percent(reads.flagged_duplicate / nearRegions)} of the reads in the regions are flagged as duplicates`
      : programs.some((text) => DEDUPLICATION.test(text))
        ? 'The header shows a deduplication step'
        : undefined;
  if (evidence !== undefined) {
    messages.warn(
      `${evidence}. All reads of an amplicon look like duplicates, so deduplication destroys amplicon data: use the ` +
        'alignments from before it. Flagged reads are kept unless --drop-duplicates is given.',
    );
  }
}

/** `estimable` tells whether any region is to be estimated. */
export function warnOfConversion(
  { conversion }: SampleSummary,
  contexts: ContextCounts,
  estimable: boolean,
  settings: ExtractSettings,
  messages: Messages,
): void {
  const { epsilon, epsilon_source: source } = conversion;
  if (settings.control.length > 0 && source === 'sample') {
    messages.warn(
      `The control (${listed(settings.control)}) gave fewer than ${LEAST_CONTROL_CALLS} converted cytosine calls, ` +
        'so ε comes from the regions.',
    );
  }
  if (epsilon === null && estimable) {
    messages.warn(
      'No non-CpG cytosine of converted DNA was called, so ε is not known and counts as 0. Give --epsilon.',
    );
  }

  const methylated = methylatedContexts(contexts);
  if (methylated.length > 0 && source !== 'control') {
    const [{ context, rate, otherRate }] = methylated;
    const toIgnore = [...settings.ignoreContext, ...methylated.map((entry) => entry.context)];
    messages.warn(
      `${percent(rate)} of cytosines in ${context === 'GC' ? 'GCH' : context} context are retained, against ${percent(otherRate)} of the others. ` +
        `If that is real methylation (NOMe-seq, neurons, plants), give --ignore-context ${toIgnore.join(',')}. ` +
        'Where every context is methylated, measure ε with --control, and keep the fragments with --max-retention 1.',
    );
  } else if (source === 'sample' && epsilon !== null && (conversion.epsilon_low ?? 0) > HIGH_EPSILON) {
    messages.warn(`ε is ${percent(epsilon)} even in the fragments kept, so conversion may be poor. ${IF_METHYLATED}`);
  }
}

export function warnOfMethylatedControl(
  { loss, methylatedControl }: SampleRates,
  settings: ExtractSettings,
  messages: Messages,
): void {
  if (settings.methylatedControl.length === 0 || !Number.isNaN(loss)) return;
  const fault =
    methylatedControl.calls < LEAST_CONTROL_CALLS
      ? `gave fewer than ${LEAST_CONTROL_CALLS} CpG calls in converted DNA`
      : `is unmethylated at ${methylatedControl.loss < MAX_RATE ? percent(methylatedControl.loss) : 'most'} of its CpG calls, far more than conversion explains`;
  messages.warn(
    `The methylated control (${listed(settings.methylatedControl)}) ${fault}, so it was not used and nothing is corrected for loss. Check --methylated-control.`,
  );
}

export function warnOfRegions(
  regions: readonly UnratedRegion['counts'][],
  variants: readonly string[],
  messages: Messages,
): void {
  const named = (test: (region: UnratedRegion['counts']) => boolean): string =>
    listed(regions.filter(test).map(({ name }) => name));
  const notConverted = named(({ status }) => status === 'not_converted');
  if (notConverted !== '') {
    messages.warn(
      `The DNA of ${notConverted} is not converted: it retains its non-CpG cytosines, so nothing is estimated there. ` +
        `Untreated DNA, TAPS and 5-Base data look like this; epiresolve needs C-to-T conversion. ${IF_METHYLATED}`,
    );
  }
  const thin = named(({ sites }) => {
    const uncovered = sites.filter(({ inPattern }) => !inPattern).length;
    return uncovered > sites.length / 2;
  });
  if (thin !== '') {
    messages.warn(
      `Most CpGs of ${thin} are not in the pattern, being excluded or called in too few fragments. Lower --min-site-coverage or, for ` +
        'regions longer than a fragment, use --assign overlap --window K.',
    );
  }
  if (variants.length > 0) {
    messages.warn(
      `A variant changes the CpG at ${listed(variants)} (0-based). Fragments that show it leave the site uncalled, ` +
        'but C→T looks unmethylated on the converted strand: to be safe, list such sites in --exclude-sites.',
    );
  }
}
