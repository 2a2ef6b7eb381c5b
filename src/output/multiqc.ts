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

export function multiqcContent(sample: string, { reads, conversion }: SampleSummary): object {
  const onTarget = reads.total - reads.dropped.unmapped - reads.dropped.off_target;
  const percent = (count: number): number => (reads.total > 0 ? (100 * count) / reads.total : 0);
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
      conversion_rate: percentColumn('Conversion', 'Unmethylated cytosines converted, in the fragments kept', 'RdYlGn'),
      on_target: percentColumn('On target', 'Reads in or beside a region', 'Blues'),
      reads: countColumn('Reads', 'All records in the file'),
      used: countColumn('Used', 'Reads of fragments that call a CpG'),
      ...(Object.fromEntries(dropColumns) as object),
    },
    data: {
      [sample]: {
        ...(conversion.epsilon !== null && { conversion_rate: 100 * (1 - conversion.epsilon) }),
        on_target: percent(onTarget),
        reads: reads.total,
        used: reads.used,
        ...reads.dropped,
      },
    },
  };
}
