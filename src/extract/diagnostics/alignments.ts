// Alignment files that were made in a way that spoils the counts.
import { grouped, listed, percent, quoted } from '../../errors.js';
import type { Messages } from '../../errors.js';
import { headerLines } from '../../formats/alignments/header.js';
import type { AlignmentFile } from '../../formats/alignments/file.js';
import { totalRecords } from '../counters.js';
import type { Counters } from '../counters.js';
import type { ReadReport } from '../read-report.js';
import type { Finding } from './findings.js';

/** Tools and the names of their output files, but not folders, nor settings such as DRAGEN's `dedup-min-qual`. */
const DEDUPLICATION = /((?<!(skip|no|non|not|un).?)dedup(?!-)|mark_?dup|rmdup)(?![^\s/]*\/)/i;
/** The share of the reads from which mates that are counted twice matter. Two pairs may be an accident of naming. */
const UNJOINED_SHARE = 0.2;
const LEAST_UNJOINED = 4;

function warnOfDeduplication({ header }: AlignmentFile, counters: Counters, messages: Messages): void {
  const nearRegions = totalRecords(counters) - counters.unmapped - counters.off_target;
  const programs = headerLines(header.text, 'PG').flatMap((fields) => [...fields.values()]);
  const evidence =
    counters.flaggedDuplicate > nearRegions / 2
      ? `${percent(counters.flaggedDuplicate / nearRegions)} of the reads in the regions are flagged as duplicates`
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

function warnOfMates(findings: readonly Finding[], counters: Counters, messages: Messages): void {
  const total = (count: (reads: ReadReport) => number): number =>
    findings.reduce((sum, { reads }) => sum + count(reads), 0);
  const twice = 'so a molecule counts twice, patterns are cut in two, and intervals are too narrow.';

  const [twinned, sampled] = [total(({ singles }) => singles.twinned), total(({ singles }) => singles.sampled)];
  if (twinned >= LEAST_UNJOINED && twinned > UNJOINED_SHARE * sampled) {
    messages.warn(
      `About ${percent(twinned / sampled)} of the single-end reads share their name with another. They look like mates that were ` +
        `aligned singly, ${twice} Align them as pairs, or keep only the first reads.`,
    );
  }

  const droppedMates =
    counters.qc_failed + counters.duplicate + counters.low_mapq + counters.no_sequence + counters.reference_mismatch;
  const unjoined = total(({ lone }) => 2 * Math.min(...lone)) - droppedMates;
  if (unjoined >= LEAST_UNJOINED && unjoined > UNJOINED_SHARE * total(({ kept }) => kept)) {
    messages.warn(
      `${grouped(unjoined)} paired reads found no mate of their name in their region. If mates differ in name (.1 and .2) ` +
        `or read group, or are named *, they are not joined, ${twice} Give both mates one name.`,
    );
  }
}

export function warnOfAlignments(
  file: AlignmentFile,
  counters: Counters,
  findings: readonly Finding[],
  messages: Messages,
): void {
  warnOfDeduplication(file, counters, messages);
  warnOfMates(findings, counters, messages);
  const samples = [...new Set(headerLines(file.header.text, 'RG').flatMap((fields) => fields.get('SM') ?? []))];
  if (samples.length > 1) {
    messages.warn(
      `The read groups of ${file.name} name ${grouped(samples.length)} samples (${listed(samples.map(quoted))}), and all their reads ` +
        'are pooled as one. If they are different samples, part them with `samtools split`, and run each.',
    );
  }
  if (counters.withModifications > 0) {
    messages.warn(
      `${file.name} holds modification calls (MM and ML tags) in ${grouped(counters.withModifications)} reads. epiresolve does not ` +
        'read them: it takes methylation only from C-to-T conversion of the bases. For nanopore or PacBio calls, use a tool such as modkit.',
    );
  }
}
