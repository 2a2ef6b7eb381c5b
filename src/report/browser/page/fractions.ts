// The answer of a search for rare molecules: who is positive.
import { median } from '../../../base/summaries.js';
import { counted } from '../../../base/text.js';
import { ASSAY, FRACTIONS, type AssayRow, type FractionRow } from '../../../output/detection-tables.js';
import { SIGNIFICANT } from '../../../output/evidence.js';
import type { Results } from '../content/results.js';
import { fractionsFigure, shownFractions, standardsFigure } from '../figures/fractions.js';
import { PAGE_SIZE } from '../figures/heat-map.js';
import { NO_VALUE, formatChance, formatCount, formatDecimal, formatPercent, present } from '../format.js';
import { DataTable, type TableColumn } from './data-table.js';
import { block, element, section, tile } from './elements.js';
import { figureCard } from './figure-card.js';
import { leadingMessages } from './messages.js';

/** The page keeps room for so many negatives beside the samples. */
const NEGATIVES_SHOWN = 20;

const share = (value: number): string => formatPercent(value, 2);

function numbersOf<Row>(columns: Record<keyof Row, readonly string[]>) {
  return (title: string, name: keyof Row & string, format = share): TableColumn<Row> => ({
    title,
    hint: `${name}: ${columns[name][1]}`,
    value: (row) => row[name] as number,
    format,
  });
}

const [ofSample, ofRegion] = [numbersOf<FractionRow>(FRACTIONS.columns), numbersOf<AssayRow>(ASSAY.columns)];

const SAMPLE_COLUMNS: TableColumn<FractionRow>[] = [
  { title: 'Sample', value: ({ sample }) => sample },
  { title: 'Role', value: ({ role }) => role ?? NO_VALUE },
  {
    title: 'Result',
    value: ({ detected, note }) => note ?? (detected ? 'detected' : 'not detected'),
    isNotable: ({ detected, role }) => detected === true && role === 'sample',
    isDoubtful: ({ detected, role }) => detected === true && role === 'negative',
  },
  ofSample('Fraction', 'fraction'),
  ofSample('Low', 'fraction_low'),
  ofSample('High', 'fraction_high'),
  ofSample('q', 'q', formatChance),
  ofSample('Limit', 'limit'),
  ofSample('Molecules', 'molecules', (count) => formatCount(Math.round(count))),
];

const REGION_COLUMNS: TableColumn<AssayRow>[] = [
  { title: 'Region', value: ({ region }) => region },
  {
    title: 'Signal',
    value: ({ signal, cut }) =>
      signal ? `${signal === 'methylated' ? '≥' : '≤'} ${counted(cut, 'site')} methylated` : 'none',
    isDoubtful: ({ signal }) => !signal,
  },
  ofRegion('In negatives', 'negative_signal'),
  ofRegion('In positives', 'positive_signal'),
  ofRegion('Limit', 'limit'),
  ofRegion('PCR bias', 'bias', formatDecimal),
  { title: 'Corrected', value: ({ bias_corrected }) => (bias_corrected ? 'yes' : 'no') },
];

function tilesOf(rows: readonly FractionRow[]): HTMLElement[] {
  const tested = rows.filter(({ role, detected }) => role === 'sample' && detected !== undefined);
  if (tested.length === 0) return [tile('The source', 'Not tested', 'No sample has a p-value', true)];
  const found = tested.filter(({ detected }) => detected).length;
  return [
    tile(
      'The source is detected in',
      `${formatCount(found)} of ${counted(tested.length, 'sample')}`,
      `at q ≤ ${SIGNIFICANT}. For research, not diagnosis`,
    ),
    tile('Median limit', share(median(tested.map(({ limit }) => limit))), 'would be detected 95% of the time'),
  ];
}

export function fractionSection({ fractions, assay, index }: Results): HTMLElement {
  const shown = shownFractions(fractions);
  const negatives = shown.filter(({ role }) => role === 'negative').slice(0, NEGATIVES_SHOWN);
  const samples = shown.filter(({ role }) => role === 'sample').slice(0, PAGE_SIZE - negatives.length);
  const figures = present([
    fractionsFigure([...samples, ...negatives], shown.length),
    standardsFigure(
      fractions,
      assay.some(({ bias_corrected }) => bias_corrected),
    ),
  ]);
  return section(
    'fractions',
    'Rare molecules',
    block('tiles', ...tilesOf(fractions)),
    ...leadingMessages(index),
    ...figures.map((figure) => figureCard({ All: figure })),
    new DataTable('fractions', [...new Set([...shown, ...fractions])], SAMPLE_COLUMNS).node,
    element('h3', {}, 'The assay'),
    new DataTable('markers', assay, REGION_COLUMNS).node,
  );
}
