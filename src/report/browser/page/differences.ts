// The answer of a study: which regions differ.
import type { DifferenceRow } from '../../../output/cohort-tables.js';
import { DIFFERENCES } from '../../../output/cohort-tables.js';
import { SIGNIFICANT } from '../../../output/evidence.js';
import type { ResultsIndex } from '../../content.js';
import type { Results } from '../content/results.js';
import {
  NO_VALUE,
  counted,
  formatChance,
  formatCount,
  formatDecimal,
  formatPercent,
  formatPoints,
  present,
} from '../format.js';
import type { TableColumn } from './data-table.js';
import { block, element, tile } from './elements.js';
import { foldedWarnings } from './overview.js';

type Ranked = { difference: DifferenceRow };
type NumberColumn = {
  [Name in keyof DifferenceRow]: DifferenceRow[Name] extends number ? Name : never;
}[keyof DifferenceRow];

const numbers = (title: string, name: NumberColumn, format: (value: number) => string): TableColumn<Ranked> => ({
  title,
  hint: `${name}: ${DIFFERENCES.columns[name][1]}`,
  value: ({ difference }) => difference[name],
  format,
  isNotable: ({ difference }) => name.endsWith('_q') && difference[name] <= SIGNIFICANT,
});

export function differenceColumns({ index: { comparison }, differences }: Results): TableColumn<Ranked>[] {
  return present<TableColumn<Ranked>>([
    { title: 'Region', value: ({ difference }) => difference.region },
    comparison?.groups.length !== 1 && { title: 'Group', value: ({ difference }) => difference.group },
    {
      title: 'Samples',
      value: ({ difference }) => `${difference.group_samples} against ${difference.baseline_samples}`,
    },
    numbers('Δ methylation, points', 'methylation_difference', formatPoints),
    numbers('q', 'methylation_q', formatChance),
    numbers('Composition distance', 'composition_distance', formatPercent),
    numbers('q', 'composition_q', formatChance),
    numbers('Δ entropy', 'entropy_difference', (value) => formatDecimal(Number(value.toFixed(3)))),
    numbers('q', 'entropy_q', formatChance),
    { title: 'Resolution', value: ({ difference }) => difference.resolution ?? NO_VALUE },
    differences.some(({ difference }) => difference.note) && {
      title: 'Note',
      value: ({ difference }) => difference.note ?? '',
    },
  ]);
}

export function differenceLead({ comparison, warnings }: ResultsIndex): HTMLElement[] {
  if (!comparison) return [];
  const { baseline, counts, covariates, pair } = comparison;
  const terms = present([
    pair !== undefined && `paired by ${pair}`,
    covariates.length > 0 && `adjusted for ${covariates.join(', ')}`,
  ]);
  const tiles = counts.map(({ group, found, tested }) =>
    tested === 0
      ? tile(`${group} against ${baseline}`, 'Not tested', 'There are differences, but no p-values', true)
      : tile(
          `${group} against ${baseline}`,
          `${formatCount(found)} of ${counted(tested, 'region')}`,
          [`differ in methylation or composition at q ≤ ${SIGNIFICANT}`, ...terms].join(', '),
        ),
  );
  return [block('tiles', ...tiles), ...foldedWarnings(warnings)];
}

export function differenceFacts(row: DifferenceRow): HTMLElement {
  const interval = `, 95% interval ${formatPoints(row.methylation_low)} to ${formatPoints(row.methylation_high)} points`;
  const items = present([
    row.methylation_group >= 0 &&
      `Methylation ${formatPercent(row.methylation_group)} against ${formatPercent(row.methylation_baseline)}${row.methylation_p >= 0 ? interval : ''}`,
    row.entropy_group >= 0 &&
      `Entropy ${formatDecimal(row.entropy_group)} against ${formatDecimal(row.entropy_baseline)}`,
    counted(row.sites, 'CpG site'),
    row.note,
  ]);
  return element('ul', { className: 'facts' }, ...items.map((item) => element('li', {}, item)));
}
