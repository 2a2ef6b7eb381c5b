import { CLASSES } from '../../../estimate/classes.js';
import { resolutionOf } from '../../../output/resolution.js';
import { REGIONS, type RegionRow } from '../../../output/tables.js';
import type { Entry, Results } from '../content/results.js';
import { NO_VALUE, capitalised, formatCount, formatDecimal, formatPercent, present } from '../format.js';
import { followAddress } from './address.js';
import { DataTable, type TableColumn } from './data-table.js';
import { element, liveArea, section } from './elements.js';
import { locationOf, moleculesOf, regionView } from './region-view.js';

type NumberColumn = { [Name in keyof RegionRow]: RegionRow[Name] extends number ? Name : never }[keyof RegionRow];

const numbers = (title: string, name: NumberColumn, format = formatCount): TableColumn<Entry> => ({
  title,
  hint: `${name}: ${REGIONS.columns[name][1]}`,
  value: ({ row }) => row[name],
  format,
});

function regionColumns(entries: readonly Entry[]): TableColumn<Entry>[] {
  return present<TableColumn<Entry>>([
    { title: 'Region', value: ({ row }) => row.region },
    ...CLASSES.map((kind) => numbers(capitalised(kind), `${kind}_share`, formatPercent)),
    { title: 'Status', value: ({ row }) => row.status, isDoubtful: ({ row }) => row.status !== 'ok' },
    { title: 'Resolution', hint: REGIONS.columns.resolution[1], value: ({ row }) => resolutionOf(row) ?? NO_VALUE },
    numbers('CpGs', 'sites'),
    numbers('Fragments', 'fragments'),
    { ...numbers('Molecules', 'molecules'), value: ({ row }) => moleculesOf(row) },
    numbers('ε', 'epsilon', formatPercent),
    numbers('Loss', 'loss', formatPercent),
    numbers('Chimeras', 'chimeras', formatPercent),
    numbers('Patterns', 'observed_patterns'),
    numbers('Supported', 'supported_patterns'),
    numbers('Methylation', 'methylation', formatPercent),
    numbers('Entropy', 'entropy', formatDecimal),
    entries.some(({ row }) => row.chrom !== undefined) && { title: 'Location', value: ({ row }) => locationOf(row) },
  ]);
}

export function sampleSections(results: Results): HTMLElement[] {
  const { entries } = results;
  const view = liveArea('region', async (entry: Entry) => [
    element('h2', {}, entry.row.region),
    ...(await regionView(results, entry)),
  ]);
  const table = new DataTable('regions', entries, regionColumns(entries), { onSelect: view.show });
  const first = entries.find(({ row, detail }) => detail && row.status === 'ok') ?? entries.at(0);
  followAddress(table, entries, ({ row }) => ({ region: row.region }), first);
  const hint =
    entries.length > 1 && element('p', { className: 'hint' }, 'Choose a row to see its figures, or a heading to sort.');
  return [section('regions', 'Regions', hint, table.node), view.node];
}
