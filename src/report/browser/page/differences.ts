// The answer of a study: which regions differ.
import { counted } from '../../../base/text.js';
import { DIFFERENCES, type DifferenceRow } from '../../../output/cohort-tables.js';
import { SIGNIFICANT } from '../../../output/evidence.js';
import type { ResultsIndex } from '../../content.js';
import type { Results } from '../content/results.js';
import { designOf } from '../figures/groups.js';
import { NO_VALUE, formatChance, formatCount, formatDecimal, formatPercent, formatPoints, present } from '../format.js';
import type { TableColumn } from './data-table.js';
import { block, element, folded, tile } from './elements.js';
import { atLevel, explained, foldedWarnings } from './messages.js';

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
    numbers('Methylation q', 'methylation_q', formatChance),
    numbers('Composition distance', 'composition_distance', formatPercent),
    numbers('Composition q', 'composition_q', formatChance),
    numbers('Δ entropy', 'entropy_difference', (value) => formatDecimal(Number(value.toFixed(3)))),
    numbers('Entropy q', 'entropy_q', formatChance),
    { title: 'Resolution', value: ({ difference }) => difference.resolution ?? NO_VALUE },
    differences.some(({ difference }) => difference.note) && {
      title: 'Note',
      value: ({ difference }) => difference.note ?? '',
    },
  ]);
}

export function differenceLead(index: ResultsIndex, alleles?: HTMLElement): HTMLElement[] {
  const { comparison, messages, omissions } = index;
  if (!comparison) return [];
  const { baseline, counts } = comparison;
  const tiles = counts.map(({ group, found, tested }) =>
    tested === 0
      ? tile(`${group} against the baseline, ${baseline}`, 'Not tested', 'There are differences, but no p-values', true)
      : tile(
          `${group} against the baseline, ${baseline}`,
          `${formatCount(found)} of ${counted(tested, 'region')}`,
          [`differ in methylation or composition at q ≤ ${SIGNIFICANT}`, ...designOf(index)].join(', '),
        ),
  );
  const notices = atLevel(messages, 'notice');
  return present([
    block('tiles', ...tiles, alleles),
    ...foldedWarnings(messages),
    ...omissions.map(explained),
    notices.length > 0 && folded(counted(notices.length, 'note'), ...notices.map(explained)),
  ]);
}

export function differenceFacts(index: ResultsIndex, row: DifferenceRow): HTMLElement {
  const interval = `, 95% interval ${formatPoints(row.methylation_low)} to ${formatPoints(row.methylation_high)}`;
  // With pairs or covariates it is not the difference of the two plain means.
  const kind = designOf(index).length > 0 ? 'adjusted difference' : 'difference';
  const difference = Number.isNaN(row.methylation_difference)
    ? ''
    : `: ${kind} ${formatPoints(row.methylation_difference)} points`;
  const items = present([
    row.methylation_group >= 0 &&
      `Methylation ${formatPercent(row.methylation_group)} against ${formatPercent(row.methylation_baseline)}${difference}${row.methylation_p >= 0 ? interval : ''}`,
    row.entropy_group >= 0 &&
      `Entropy ${formatDecimal(row.entropy_group)} against ${formatDecimal(row.entropy_baseline)}`,
    counted(row.sites, 'CpG site'),
    row.note,
  ]);
  return element('ul', { className: 'facts' }, ...items.map((item) => element('li', {}, item)));
}
