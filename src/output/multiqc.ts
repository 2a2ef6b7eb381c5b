// MultiQC custom content with one row, which MultiQC joins with those of the other samples.
import { DROP_REASONS, dropReasons } from '../extract/counters.js';
import type { SampleSummary } from '../extract/sample-summary.js';
import { conversionRate } from './conversion.js';

export const MULTIQC_SUFFIX = 'epiresolve_mqc.json';
/** A file of custom content fills either a section or the general statistics. */
export const GENERAL_STATISTICS_SUFFIX = 'epiresolve_general_mqc.json';

type Summary = SampleSummary & { options?: Record<string, unknown> };

const percentColumn = (title: string, description: string, scale: string): object => ({
  title,
  description,
  scale,
  suffix: '%',
  min: 0,
  max: 100,
  format: '{:,.2f}',
});

const CONVERSION = percentColumn('Conversion', 'Non-CpG cytosines read as T, unconverted fragments included', 'RdYlGn');

/** MultiQC puts a name into its page as markup. */
const withoutMarkup = (name: string): string => name.replaceAll('<', '‹').replaceAll('>', '›');

const countColumn = (title: string, description: string): object => ({ title, description, min: 0, format: '{:,.0f}' });

const percentOf = (count: number, total: number): number | undefined => (total > 0 ? (100 * count) / total : undefined);

/** A value that is not known is undefined, which JSON leaves out and MultiQC shows as an empty cell. */
function sampleRow(summary: Summary): Record<string, number | undefined> {
  const { reads, conversion } = summary;
  const { epsilon, epsilon_source: source } = conversion;
  const rate = conversionRate(summary);
  const elsewhere = reads.control + reads.dropped.unmapped + reads.dropped.off_target;
  return {
    conversion_rate: Number.isNaN(rate) ? undefined : 100 * rate,
    // An ε given by the user says nothing about the sample's quality.
    epsilon: epsilon === null || source === 'given' ? undefined : 100 * epsilon,
    on_target: percentOf(reads.total - elsewhere, reads.total),
    reads: reads.total,
    used: reads.used,
    control: reads.control,
    ...reads.dropped,
  };
}

export function multiqcContent(sample: string, summary: Summary): object {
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
      conversion_rate: CONVERSION,
      epsilon: percentColumn('Non-conversion', 'Measured ε of the fragments kept, or of the control', 'OrRd'),
      on_target: percentColumn('On target', 'Reads in or beside a region', 'Blues'),
      reads: countColumn('Reads', 'All records in the file'),
      used: countColumn('Used', 'Reads of fragments that call a CpG'),
      control: countColumn('Control', 'Reads on a control contig'),
      ...(Object.fromEntries(dropColumns) as object),
    },
    data: { [withoutMarkup(sample)]: sampleRow(summary) },
  };
}

export function generalStatistics(sample: string, summary: Summary): object {
  return {
    id: 'epiresolve_general',
    plot_type: 'generalstats',
    namespace: 'epiresolve',
    headers: { conversion_rate: CONVERSION },
    data: { [withoutMarkup(sample)]: { conversion_rate: sampleRow(summary).conversion_rate } },
  };
}
