// A MultiQC custom-content table with one row, which MultiQC joins with those of the other samples.
import { DROP_REASONS, dropReasons } from '../extract/counters.js';
import type { SampleSummary } from '../extract/sample-summary.js';

export const MULTIQC_SUFFIX = 'epiresolve_mqc.json';

const percentColumn = (title: string, description: string, scale: string): object => ({
  title,
  description,
  scale,
  suffix: '%',
  min: 0,
  max: 100,
  format: '{:,.2f}',
});

const countColumn = (title: string, description: string): object => ({ title, description, min: 0, format: '{:,.0f}' });

const percentOf = (count: number, total: number): number | undefined => (total > 0 ? (100 * count) / total : undefined);

/** A value that is not known is undefined, which JSON leaves out and MultiQC shows as an empty cell. */
function sampleRow({ reads, conversion }: SampleSummary): Record<string, number | undefined> {
  const { epsilon, epsilon_source: source, retention_by_context: contexts } = conversion;
  const called = contexts.CHG.called + contexts.CHH.called;
  const retained = contexts.CHG.retained + contexts.CHH.retained;
  const elsewhere = reads.control + reads.dropped.unmapped + reads.dropped.off_target;
  return {
    conversion_rate: percentOf(called - retained, called),
    // An ε given by the user says nothing about the sample's quality.
    epsilon: epsilon === null || source === 'given' ? undefined : 100 * epsilon,
    on_target: percentOf(reads.total - elsewhere, reads.total),
    reads: reads.total,
    used: reads.used,
    control: reads.control,
    ...reads.dropped,
  };
}

export function multiqcContent(sample: string, summary: SampleSummary): object {
  const dropColumns = dropReasons.map((reason) => [
    reason,
    countColumn(reason.replaceAll('_', ' '), `Reads dropped: ${DROP_REASONS[reason].description}`),
  ]);
  return {
    id: 'epiresolve',
    section_name: 'epiresolve',
    description: 'Bisulphite conversion, reads on target, and reads dropped by reason.',
    plot_type: 'table',
    pconfig: { id: 'epiresolve_table', title: 'epiresolve: conversion and reads', namespace: 'epiresolve' },
    headers: {
      conversion_rate: percentColumn(
        'Conversion',
        'Non-CpG cytosines read as T, unconverted fragments included',
        'RdYlGn',
      ),
      epsilon: percentColumn('Non-conversion', 'Measured ε of the fragments kept, or of the control', 'OrRd'),
      on_target: percentColumn('On target', 'Reads in or beside a region', 'Blues'),
      reads: countColumn('Reads', 'All records in the file'),
      used: countColumn('Used', 'Reads of fragments that call a CpG'),
      control: countColumn('Control', 'Reads on a control contig'),
      ...(Object.fromEntries(dropColumns) as object),
    },
    // MultiQC puts the name into its page as markup.
    data: { [sample.replaceAll('<', '‹').replaceAll('>', '›')]: sampleRow(summary) },
  };
}
