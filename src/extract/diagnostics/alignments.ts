// Alignment files that were made in a way that spoils the counts.
import type { Alignments } from '../../formats/alignments/file.js';
import { headerLines, samplesIn } from '../../formats/alignments/header.js';
import { MessageLog } from '../../messages/message.js';
import { totalRecords, type Counters } from '../counters.js';
import type { ReadReport } from '../read-report.js';
import type { Finding } from './findings.js';

/** Tools and the names of their output files, but not folders, nor settings such as DRAGEN's `dedup-min-qual`. */
const DEDUPLICATION = /((?<!(skip|no|non|not|un).?)dedup(?!-)|mark_?dup|rmdup)(?![^\s/]*\/)/i;
/** The share of the reads from which mates that are counted twice matter. Two pairs may be an accident of naming. */
const UNJOINED_SHARE = 0.2;
const LEAST_UNJOINED = 4;

function warnOfDeduplication({ header }: Alignments, counters: Counters, messages: MessageLog): void {
  const nearRegions = totalRecords(counters) - counters.unmapped - counters.off_target;
  const programs = headerLines(header.text, 'PG').flatMap((fields) => [...fields.values()]);
  const flagged = counters.flaggedDuplicate / nearRegions;
  if (flagged > 0.5) messages.add('deduplicated', { flagged });
  else if (programs.some((text) => DEDUPLICATION.test(text))) messages.add('deduplicated', {});
}

function warnOfMates(findings: readonly Finding[], counters: Counters, messages: MessageLog): void {
  const total = (count: (reads: ReadReport) => number): number =>
    findings.reduce((sum, { reads }) => sum + count(reads), 0);

  const [twinned, sampled] = [total(({ singles }) => singles.twinned), total(({ singles }) => singles.sampled)];
  if (twinned >= LEAST_UNJOINED && twinned > UNJOINED_SHARE * sampled) {
    messages.add('mates_aligned_singly', { share: twinned / sampled });
  }

  const droppedMates =
    counters.qc_failed + counters.duplicate + counters.low_mapq + counters.no_sequence + counters.reference_mismatch;
  const unjoined = total(({ lone }) => 2 * Math.min(...lone)) - droppedMates;
  if (unjoined >= LEAST_UNJOINED && unjoined > UNJOINED_SHARE * total(({ kept }) => kept)) {
    messages.add('mates_unjoined', { reads: unjoined });
  }
}

export const hasModificationCalls = (counters: Counters): boolean =>
  2 * counters.withModifications >
  totalRecords(counters) - counters.unmapped - counters.off_target - counters.secondary - counters.supplementary;

export function warnOfAlignments(
  file: Alignments,
  counters: Counters,
  findings: readonly Finding[],
  messages: MessageLog,
): void {
  warnOfDeduplication(file, counters, messages);
  warnOfMates(findings, counters, messages);
  const samples = samplesIn(file.header);
  if (samples.length > 1) {
    messages.add('samples_pooled', { file: file.name, samples });
  }
  if (counters.withModifications > 0) {
    messages.add('modification_tags', { file: file.name, reads: counters.withModifications });
  }
}
