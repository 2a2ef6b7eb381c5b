// The formats of other tools, in which corrected site levels can be written.
import { UsageError } from '../base/errors.js';
import { checkChoice } from '../options/checks.js';
import { formatNumber } from './format-number.js';

export interface SiteLevel {
  chrom: string;
  /** Of the C, 0-based. */
  start: number;
  level: number;
  /** The independent molecules that call it. */
  molecules: number;
}

/** Each format's name is its file's suffix too. */
export const FORMATS = {
  bedgraph: {
    header: (sample: string) =>
      `track type=bedGraph name="${sample.replaceAll('"', "'")}" viewLimits=0:100 autoScale=off\n`,
    cells: ({ start, level }: SiteLevel) => [start, start + 2, formatNumber(100 * level)],
  },
  cov: {
    header: () => '',
    cells: ({ start, level, molecules }: SiteLevel) => {
      const count = Math.max(1, Math.round(molecules));
      const methylated = Math.round(level * count);
      return [start + 1, start + 1, formatNumber((100 * methylated) / count), methylated, count - methylated];
    },
  },
};

export type ExportFormat = keyof typeof FORMATS;

/** `lack` says what the results lack, if they cannot be exported. */
export function checkExport(formats: readonly string[] = [], lack?: string | false): void {
  for (const format of formats) checkChoice('export', format, Object.keys(FORMATS));
  if (lack && formats.length > 0) throw new UsageError(`--export needs the sites of one whole sample, but ${lack}.`);
}
