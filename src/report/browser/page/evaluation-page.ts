import { counted } from '../../../base/text.js';
import { EVALUATION } from '../../../output/tables.js';
import type { EvaluatedRegion, Evaluation } from '../content/evaluation.js';
import { curveFigures } from '../figures/curves.js';
import { formatCount, formatDecimal, present } from '../format.js';
import { DataTable, type TableColumn } from './data-table.js';
import { block, element, liveArea, message, section, tile } from './elements.js';
import { figureCard } from './figure-card.js';
import { explained } from './messages.js';

const MEASURES = [
  { title: 'Total variation', name: 'total_variation', format: formatDecimal },
  { title: 'False', name: 'false_patterns', format: formatCount },
  { title: 'Missed', name: 'missed_patterns', format: formatCount },
] as const;

function columnsOf({ index, regions }: Evaluation): TableColumn<EvaluatedRegion>[] {
  const measures = MEASURES.flatMap(({ title, name, format }) =>
    index.means.map(({ statistic }) => ({
      title: `${title}\n${statistic}`,
      hint: EVALUATION.columns[name][1],
      value: ({ errors }: EvaluatedRegion) => errors.find((row) => row.statistic === statistic)?.[name] ?? NaN,
      format,
    })),
  );
  return present<TableColumn<EvaluatedRegion>>([
    { title: 'Region', value: ({ region }) => region },
    regions.some(({ sample }) => sample !== regions[0].sample) && { title: 'Sample', value: ({ sample }) => sample },
    ...measures,
  ]);
}

function curveView(region: EvaluatedRegion): (HTMLElement | false)[] {
  const figures = curveFigures(region);
  return [
    element('h2', {}, region.region),
    !figures.some(({ name }) => name === 'tpr') &&
      message('note', 'No false pattern has reads here, so there is no true positive rate.'),
    block('figures', ...figures.map((figure) => figureCard({ All: figure }))),
  ];
}

export function evaluationSections(evaluation: Evaluation): HTMLElement[] {
  const { index, regions } = evaluation;
  const tiles = index.means.map((mean) =>
    tile(
      `Total variation, ${mean.statistic}`,
      formatDecimal(mean.totalVariation),
      `Mean over ${counted(mean.regions, 'region')}, with ${formatDecimal(mean.falsePatterns)} false and ` +
        `${formatDecimal(mean.missedPatterns)} missed patterns a region`,
    ),
  );
  const view = liveArea('region', curveView);
  const table = new DataTable('regions', regions, columnsOf(evaluation), { onSelect: view.show });
  table.select(regions.at(0));
  const meaning = 'Total variation is the share of molecules put on the wrong pattern: 0 is perfect.';
  return [
    section(
      'errors',
      'Distance from the truth',
      element('p', { className: 'hint' }, meaning),
      block('tiles', ...tiles),
      ...index.omissions.map(explained),
    ),
    section('regions', 'Regions', table.node),
    view.node,
  ];
}
