// A sample's corrected site levels, in the formats of other tools.
import { groupBy } from '../base/group-by.js';
import { messageOf, type Message } from '../messages/message.js';
import { FORMATS, type ExportFormat, type SiteLevel } from './export-formats.js';
import { TableReader } from './read-table.js';
import type { ResultSet } from './result-set.js';
import type { RunDescription } from './run-record.js';
import { REGIONS, SITES } from './tables.js';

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

/** From the tables that `results` has written. Gives what a user must be told of that. */
export async function writeExports(
  results: ResultSet,
  { sample = '' }: RunDescription,
  formats: readonly ExportFormat[] = [],
): Promise<Message[]> {
  const sites = formats.length > 0 ? await siteLevels(results.stagedPrefix) : [];
  for (const format of new Set(formats)) {
    const { header, cells } = FORMATS[format];
    await results.write(format, [
      header(sample),
      ...sites.map((site) => `${[site.chrom, ...cells(site)].join('\t')}\n`),
    ]);
  }
  return formats.length > 0 && sites.length === 0 ? [messageOf('export_empty')] : [];
}
