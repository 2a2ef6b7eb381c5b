// What a user must be told once a sample has been read.
import { DataError, grouped, listed, percent } from '../errors.js';
import type { Messages } from '../errors.js';
import { headerLines } from '../formats/alignments/header.js';
import type { AlignmentHeader } from '../formats/alignments/header.js';
import { DROP_REASONS, dropReasons } from './counters.js';
import type { Counters } from './counters.js';
import { wilsonInterval } from './rates/conversion.js';
import { LEAST_CONTROL_CALLS } from './rates/rates.js';
import type { SampleSummary } from './sample-summary.js';
import type { ExtractSettings } from './settings.js';
import type { UnratedRegion } from './summarise.js';

/** Reads from the right genome differ from it at a few percent of bases; unrelated sequence does at over 60%. */
const MOST_MISMATCHES = 0.2;
const LEAST_COMPARED_BASES = 200;
/** Tools and the names of their output files, but not settings such as DRAGEN's `dedup-min-qual`. */
const DEDUPLICATION = /(?<!(skip|no|non|not|un).?)dedup(?!-)|mark_?dup|rmdup/i;

export function checkGenome({ mismatchedBases, comparedBases }: Counters, reads: string, reference: string): void {
  if (comparedBases < LEAST_COMPARED_BASES || mismatchedBases <= MOST_MISMATCHES * comparedBases) return;
  throw new DataError(
    `${percent(mismatchedBases / comparedBases)} of the bases in ${reads} mismatch ${reference} in ways that conversion ` +
      'cannot explain, so it is another genome or build. Give the FASTA that the reads were aligned to.',
  );
}

export function warnOfReads({ reads }: SampleSummary, header: AlignmentHeader, messages: Messages): void {
  const { total, dropped } = reads;
  const nearRegions = total - dropped.unmapped - dropped.off_target;
  if (total === 0) messages.warn('The alignment file holds no reads.');
  for (const reason of dropReasons) {
    const { description, option } = DROP_REASONS[reason];
    const among = reason === 'unmapped' || reason === 'off_target' ? total : nearRegions;
    const least = reason === 'strand_conflict' ? 0.01 : reason === 'unconverted' ? 0.1 : 0.5;
    if (dropped[reason] <= least * among) continue;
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

export function warnOfConversion(
  { reads, conversion }: SampleSummary,
  settings: ExtractSettings,
  messages: Messages,
): void {
  const { epsilon, epsilon_source: source, retention_by_context: contexts } = conversion;
  if (settings.control.length > 0 && source === 'sample') {
    messages.warn(
      `The control (${listed(settings.control)}) gave fewer than ${LEAST_CONTROL_CALLS} converted cytosine calls, ` +
        'so ε comes from the regions.',
    );
  }
  if (epsilon === null && reads.used > 0) {
    messages.warn(
      'No non-CpG cytosine of converted DNA was called, so ε is not known and counts as 0. Give --epsilon.',
    );
  }

  const bounds = Object.entries(contexts).map(([name, { retained, called }]) => {
    const [low, high] = wilsonInterval(retained, called);
    return { name, low, high, rate: retained / called };
  });
  const highest = bounds.reduce((a, b) => (b.low > a.low ? b : a));
  const lowest = bounds.reduce((a, b) => (b.high < a.high ? b : a));
  const isUneven = highest.low > 0.01 && highest.low > 2 * lowest.high;
  if (isUneven || (highest.low > 0.05 && source !== 'control')) {
    const contrast = isUneven ? `, against ${percent(lowest.rate)} in ${lowest.name}` : '';
    messages.warn(
      `${percent(highest.rate)} of cytosines in ${highest.name} context are retained${contrast}. If that is real ` +
        'non-CpG methylation (plants, neurons, NOMe-seq), measure ε on an unmethylated contig with --control, and ' +
        'keep the fragments with --max-retention 1.',
    );
  }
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
        'Untreated DNA, TAPS and 5-Base data look like this; epiresolve needs bisulphite or enzymatic C-to-T conversion.',
    );
  }
  const thin = named(({ sites }) => {
    const uncovered = sites.filter(({ inPattern }) => !inPattern).length;
    return uncovered > sites.length / 2;
  });
  if (thin !== '') {
    messages.warn(
      `Most CpGs of ${thin} are called in too few fragments to be in the pattern. Lower --min-site-coverage or, for ` +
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
