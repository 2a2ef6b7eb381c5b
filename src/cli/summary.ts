import { median } from '../base/summaries.js';
import { grouped, percent, quoted } from '../base/text.js';
import { CLASSES } from '../estimate/classes.js';
import { isKnown } from '../output/rate-sources.js';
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

/** Tenths are shown near 0 and 100, where they matter, and the ends of an interval are rounded outwards. */
function points(share: number, round = Math.round): string {
  const steps = Math.min(share, 1 - share) < 0.0995 ? 10 : 1;
  return String(round(100 * steps * share) / steps);
}

function regionTable(regions: readonly RegionRow[], withSample: boolean): string[] {
  const count = (value: number): string => (Number.isNaN(value) ? '-' : grouped(Math.round(value)));
  const rows = regions.map((row) => [
    withSample ? `${row.sample} ${row.region}` : row.region,
    ...CLASSES.map((kind) => {
      const [share, low, high] = (['', '_low', '_high'] as const).map((end) => row[`${kind}_share${end}`]);
      return Number.isNaN(share) ? '-' : `${points(share)}% (${points(low, Math.floor)}-${points(high, Math.ceil)})`;
    }),
    ...[row.sites, row.fragments, row.molecules].map(count),
    row.status === 'ok' ? (row.resolution ?? row.status) : row.status,
    row.resolution === 'patterns' ? `${count(row.supported_patterns)} of ${count(row.observed_patterns)}` : '-',
  ]);
  return aligned([['region', ...CLASSES, 'sites', 'fragments', 'molecules', 'result', 'supported'], ...rows], 1);
}

/** The middle region's rates, where they are known. */
function ratesLine(regions: readonly RegionRow[]): string {
  const resolved = regions.filter(({ resolution }) => resolution === 'patterns');
  const parts = (['loss', 'gain', 'chimeras'] as const).flatMap((name) => {
    const rates = resolved.map((row) => row[name]).filter((rate) => rate >= 0);
    const source = name === 'loss' && resolved.map(({ loss_source }) => loss_source).find(isKnown);
    return rates.length === 0
      ? []
      : `${name} ${percent(Number(median(rates).toFixed(4)))}${source ? ` (${source})` : ''}`;
  });
  return parts.length === 0 ? '' : `In the median region: ${parts.join(', ')}.`;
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
  const rates = ratesLine(regions);
  if (rates) terminal.say(rates);
  const { umi } = record;
  if (umi?.families) {
    const [size, saturation] = [(umi.fragments / umi.families).toFixed(1), percent(umi.saturation ?? 0)];
    terminal.say(`UMIs: ${grouped(umi.families)} families of ${size} fragments on average. Saturation: ${saturation}.`);
    if (umi.example) terminal.say(`The read ${quoted(umi.example.read)} has the UMI ${quoted(umi.example.umi)}.`);
  }
  if (regions.length > 0) {
    for (const line of regionTable(regions.slice(0, REGIONS_LISTED), sample === undefined)) terminal.say(line);
  }
  if (regions.length === 0 || regions.length > REGIONS_LISTED) {
    const byStatus = new Map<string, number>();
    for (const { status, resolution } of regions) {
      const kind =
        resolution === undefined || resolution === 'patterns' ? status : `${status} with resolution ${resolution}`;
      byStatus.set(kind, (byStatus.get(kind) ?? 0) + 1);
    }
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
