// The answer of a study: which regions differ.
import { against } from '../../../base/sheet.js';
import { counted } from '../../../base/text.js';
import { DIFFERENCES, type DifferenceRow } from '../../../output/cohort-tables.js';
import { SETTLING, SIGNIFICANT, verdictOf } from '../../../output/evidence.js';
import type { ResultsIndex } from '../../content.js';
import type { Results } from '../content/results.js';
import { designOf, isTrend } from '../figures/groups.js';
import { NO_VALUE, formatChance, formatCount, formatDecimal, formatPercent, formatPoints, present } from '../format.js';
import type { TableColumn } from './data-table.js';
import { block, element, tile } from './elements.js';
import { leadingMessages } from './messages.js';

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

export function differenceColumns({ index, differences }: Results): TableColumn<Ranked>[] {
  const { comparison } = index;
  return present<TableColumn<Ranked>>([
    { title: 'Region', value: ({ difference }) => difference.region },
    comparison?.groups.length !== 1 && { title: 'Group', value: ({ difference }) => difference.group },
    {
      title: 'Verdict',
      hint: `verdict: ${DIFFERENCES.columns.verdict[1]}`,
      value: ({ difference }) => verdictOf(difference)?.replaceAll('_', ' ') ?? NO_VALUE,
      isNotable: ({ difference }) => verdictOf(difference) === 'differs',
    },
    {
      title: 'Samples',
      value: ({ difference }) =>
        `${difference.group_samples}${isTrend(index) ? '' : ` against ${difference.baseline_samples}`}`,
    },
    numbers('Δ methylation, points', 'methylation_difference', formatPoints),
    numbers('Methylation q', 'methylation_q', formatChance),
    numbers('Composition distance', 'composition_distance', formatPercent),
    numbers('Composition q', 'composition_q', formatChance),
    numbers('Δ entropy', 'entropy_difference', (value) =>
      formatDecimal(Number(isTrend(index) ? value.toPrecision(2) : value.toFixed(3))),
    ),
    numbers('Entropy q', 'entropy_q', formatChance),
    { title: 'Resolution', value: ({ difference }) => difference.resolution ?? NO_VALUE },
    differences.some(({ difference }) => difference.note) && {
      title: 'Note',
      value: ({ difference }) => difference.note ?? '',
    },
  ]);
}

export function differenceLead(index: ResultsIndex, alleles?: HTMLElement): HTMLElement[] {
  const { comparison } = index;
  if (!comparison) return [];
  const { baseline, counts } = comparison;
  const tiles = counts.flatMap(({ group, found, doubtful, tested }) => {
    const title = isTrend(index) ? against({ group, baseline }) : `${group} against the baseline, ${baseline}`;
    if (tested === 0) return tile(title, 'Not tested', 'There are differences, but no p-values', true);
    const terms = [`differ at q ≤ ${SIGNIFICANT}`, ...designOf(index)].join(', ');
    return present([
      tile(title, `${formatCount(found)} of ${counted(tested, 'region')}`, terms),
      doubtful > 0 &&
        tile(title, `${formatCount(doubtful)} more`, `may differ by conversion or by biology. ${SETTLING}`, true),
    ]);
  });
  return [block('tiles', ...tiles, alleles), ...(index.detection ? [] : leadingMessages(index))];
}

export function differenceFacts(index: ResultsIndex, row: DifferenceRow): HTMLElement {
  const interval = `, 95% interval ${formatPoints(row.methylation_low)} to ${formatPoints(row.methylation_high)}`;
  // With pairs or covariates it is not the difference of the two plain means.
  const isAdjusted = index.comparison?.pair !== undefined || !!index.comparison?.covariates.length;
  const kind = `${isAdjusted ? 'adjusted ' : ''}${isTrend(index) ? 'slope' : 'difference'}`;
  const ends = isTrend(index) ? `, at the highest and lowest ${row.group}` : '';
  const difference = Number.isNaN(row.methylation_difference)
    ? ''
    : `: ${kind} ${formatPoints(row.methylation_difference)} points`;
  const items = present([
    row.verdict === 'conversion_or_biology' &&
      `Conversion or biology: as measured, q = ${formatChance(row.verdict_measured_q)}`,
    row.methylation_group >= 0 &&
      `Methylation ${formatPercent(row.methylation_group)} against ${formatPercent(row.methylation_baseline)}${ends}${difference}${row.methylation_p >= 0 ? interval : ''}`,
    row.entropy_group >= 0 &&
      `Entropy ${formatDecimal(row.entropy_group)} against ${formatDecimal(row.entropy_baseline)}`,
    counted(row.sites, 'CpG site'),
    row.note,
  ]);
  return element('ul', { className: 'facts' }, ...items.map((item) => element('li', {}, item)));
}
