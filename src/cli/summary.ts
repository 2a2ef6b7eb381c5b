import { grouped, percent } from '../errors.js';
import type { RegionRow } from '../output/tables.js';
import type { Outcome } from '../pipeline/outcome.js';
import type { Terminal } from './terminal.js';

const REGIONS_LISTED = 12;

/** Columns of text, the first `textColumns` to the left and the rest to the right. */
export function aligned(rows: readonly string[][], textColumns: number): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    cell[column < textColumns ? 'padEnd' : 'padStart'](widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}`);
}

function regionTable(regions: readonly RegionRow[], withSample: boolean): string[] {
  const count = (value: number): string => (Number.isNaN(value) ? '-' : grouped(value));
  const rows = regions.map((row) => [
    withSample ? `${row.sample} ${row.region}` : row.region,
    row.status,
    ...[row.sites, row.fragments, row.observed_patterns, row.spurious_patterns, row.supported_patterns].map(count),
    Number.isNaN(row.methylation) ? '-' : row.methylation.toFixed(3),
  ]);
  return aligned(
    [['region', 'status', 'sites', 'fragments', 'patterns', 'spurious', 'supported', 'methylation'], ...rows],
    2,
  );
}

/** The few lines with which `run`, `extract` and `estimate` end. */
export function printSummary({ record, regions, files }: Outcome, prefix: string, terminal: Terminal): void {
  const { sample, reads, conversion } = record;
  if (reads && conversion) {
    const dropped = Object.entries(reads.dropped).filter(([, count]) => count > 0);
    const reasons = dropped.map(([reason, count]) => `${grouped(count)} ${reason}`).join(', ');
    terminal.say(
      `${sample}: ${grouped(reads.used)} of ${grouped(reads.total)} reads used${reasons && ` (dropped: ${reasons})`}`,
    );
    const epsilon =
      conversion.epsilon === null ? 'not known' : `${percent(conversion.epsilon)} (${conversion.epsilon_source})`;
    if (reads.used > 0)
      terminal.say(`Non-conversion ε: ${epsilon}. Error η of one read: ${percent(conversion.eta_single)}.`);
  }
  if (regions.length > 0 && regions.length <= REGIONS_LISTED) {
    for (const line of regionTable(regions, sample === undefined)) terminal.say(line);
  } else {
    const byStatus = new Map<string, number>();
    for (const { status } of regions) byStatus.set(status, (byStatus.get(status) ?? 0) + 1);
    terminal.say(
      [
        `${grouped(regions.length)} regions`,
        ...Array.from(byStatus, ([status, count]) => `${grouped(count)} ${status}`),
      ].join(', '),
    );
  }
  terminal.messages(record);
  terminal.wrote(prefix, files);
}
