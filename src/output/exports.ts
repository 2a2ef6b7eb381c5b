// A sample's corrected site levels, in the formats of other tools.
import { groupBy } from '../base/group-by.js';
import { UsageError } from '../base/errors.js';
import { checkChoice } from '../options/checks.js';
import { formatNumber } from './format-number.js';
import { TableReader } from './read-table.js';
import type { ResultSet } from './result-set.js';
import type { RunDescription } from './run-record.js';
import { REGIONS, SITES } from './tables.js';

interface SiteLevel {
  chrom: string;
  /** Of the C, 0-based. */
  start: number;
  level: number;
  /** The independent molecules that call it. */
  molecules: number;
}

/** Each format's name is its file's suffix too. */
const FORMATS = {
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

/** Each CpG once, from the region that has most molecules there; contigs in the order of the regions, each by position. */
async function siteLevels(prefix: string): Promise<SiteLevel[]> {
  const moleculeShares = new Map<string, number>();
  for await (const rows of new TableReader(prefix, REGIONS).batches())
    for (const { region, molecules, fragments } of rows) moleculeShares.set(region, molecules / fragments || 1);
  const levels: SiteLevel[] = [];
  for await (const rows of new TableReader(prefix, SITES).batches()) {
    for (const { region, chrom, start, estimated: level, methylated, unmethylated } of rows) {
      const molecules = (methylated + unmethylated) * (moleculeShares.get(region) ?? 1);
      if (chrom !== undefined && level >= 0) levels.push({ chrom, start, level, molecules });
    }
  }
  return [...groupBy(levels, ({ chrom }) => chrom).values()].flatMap((sites) =>
    sites
      .sort((a, b) => a.start - b.start || b.molecules - a.molecules)
      .filter(({ start }, at) => start !== sites[at - 1]?.start),
  );
}

/** From the tables that `results` has written. */
export async function writeExports(
  results: ResultSet,
  { sample = '' }: RunDescription,
  formats: readonly ExportFormat[] = [],
): Promise<void> {
  const sites = formats.length > 0 ? await siteLevels(results.stagedPrefix) : [];
  for (const format of new Set(formats)) {
    const { header, cells } = FORMATS[format];
    await results.write(format, [
      header(sample),
      ...sites.map((site) => `${[site.chrom, ...cells(site)].join('\t')}\n`),
    ]);
  }
}
