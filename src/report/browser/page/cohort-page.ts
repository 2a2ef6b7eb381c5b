import { counted } from '../../../base/text.js';
import type { AlleleTally } from '../../../output/allele-survey.js';
import type { DifferenceRow } from '../../../output/cohort-tables.js';
import type { CohortRegion, Entry, Results } from '../content/results.js';
import { compositionFigure } from '../figures/composition.js';
import { coordinatesFigure } from '../figures/coordinates.js';
import { differenceFigures } from '../figures/differences.js';
import { MEASURES, heatMapFigure, topOf, type Measure } from '../figures/heat-map.js';
import { qualityFigure } from '../figures/quality.js';
import { formatCount, present } from '../format.js';
import { followAddress } from './address.js';
import { alleleTile } from './alleles.js';
import { REGION_COLUMNS, sampleColumns, summariseRegion } from './cohort-columns.js';
import { DataTable } from './data-table.js';
import { differenceColumns, differenceFacts, differenceLead } from './differences.js';
import { block, button, element, liveArea, message, reveal, section } from './elements.js';
import { figureCard } from './figure-card.js';
import { overviewSection } from './overview.js';
import { regionView } from './region-view.js';

const NO_ROOM =
  'The page has no room for the single samples in this region. Run epiresolve report with --region to see them.';

const WHOLE_SAMPLE_ROWS = 25;

/** What the two tables have in view, which is what the figures draw. */
interface InView {
  samples: string[];
  regions: CohortRegion[];
  region?: CohortRegion;
  difference?: DifferenceRow;
  sample?: string;
  /** Receives the sample whose figures are shown. */
  onSample(name: string): void;
}

function heatMap({ cohort, index }: Results, { regions, samples }: InView): HTMLElement[] {
  if (regions.length === 0 || samples.length === 0) return [];
  const views = (Object.keys(MEASURES) as Measure[]).map(
    (measure) =>
      [MEASURES[measure].title, heatMapFigure(regions, samples, measure, topOf(cohort, measure), index)] as const,
  );
  const hint =
    `It follows the two tables, and has what is in view there: ${formatCount(samples.length)} of ` +
    `${counted(index.samples.length, 'sample')} and ${formatCount(regions.length)} of ${counted(cohort.length, 'region')}.`;
  return [
    element('h2', {}, 'Heat map'),
    element('p', { className: 'hint' }, hint),
    figureCard(Object.fromEntries(views)),
  ];
}

function sampleChooser(results: Results, entries: readonly Entry[], view: InView): HTMLElement[] {
  const area = liveArea('region', (entry: Entry) => regionView(results, entry));
  const menu = element('select', {}, ...entries.map(({ row }) => element('option', {}, row.sample)));
  menu.selectedIndex = Math.max(
    0,
    entries.findIndex(({ row }) => row.sample === view.sample),
  );
  const { sample, region } = entries[menu.selectedIndex].row;
  const absent =
    view.sample !== undefined && view.sample !== sample && message('note', `${view.sample} lacks this region.`);
  const show = (): void => {
    view.onSample(entries[menu.selectedIndex].row.sample);
    area.show(entries[menu.selectedIndex]);
  };
  menu.onchange = () => {
    view.sample = entries[menu.selectedIndex].row.sample;
    show();
  };
  show();
  return present([
    element('h3', { id: 'sample' }, element('label', {}, `${region} in the sample `, menu)),
    absent,
    area.node,
  ]);
}

function regionAcrossSamples(results: Results, view: InView): HTMLElement[] {
  if (!view.region) return [];
  const { name, entries } = view.region;
  const figure = compositionFigure(view.region, results.index, view.samples);
  return [
    element('h2', {}, view.difference ? `${name}, sample by sample` : name),
    figure ? figureCard({ All: figure }) : message('note', 'No sample in view has an estimate of the patterns here.'),
    ...(entries.length > 0 ? sampleChooser(results, entries, view) : [message('note', NO_ROOM)]),
  ];
}

function regionByGroup({ index }: Results, { region, difference }: InView): HTMLElement[] {
  if (!region || !difference) return [];
  const figures = differenceFigures(index, region, difference);
  return [
    element('h2', {}, region.name),
    differenceFacts(index, difference),
    block(
      'links',
      button('See it sample by sample', () => reveal('#composition')),
    ),
    ...figures.map((figure) => figureCard({ All: figure })),
    ...(figures.length === 0 ? [message('note', 'Nothing could be compared here.')] : []),
  ];
}

/** With a comparison, the table of regions is that of the differences, and leads the page. */
export function cohortSections(results: Results): HTMLElement[] {
  const { cohort, differences, index } = results;
  const view: InView = {
    samples: [],
    regions: [],
    onSample: (shown) => samples.mark(index.samples.find(({ name }) => name === shown)),
  };
  const map = liveArea('heat-map', (inView: InView) => heatMap(results, inView));
  const across = liveArea('composition', (inView: InView) => regionAcrossSamples(results, inView));
  const byGroup = liveArea('by-group', (inView: InView) => regionByGroup(results, inView));
  const samples = new DataTable(
    'samples',
    index.samples,
    sampleColumns(results),
    {
      onPage(rows) {
        view.samples = rows.map(({ name }) => name);
        map.show(view);
        across.show(view);
      },
      onSelect({ name }) {
        view.sample = name;
        across.show(view);
      },
    },
    WHOLE_SAMPLE_ROWS,
  );
  samples.onChoice = () => reveal('#sample', '#composition');
  const alleles = <Row extends { region: CohortRegion }>(table: DataTable<Row>, rows: readonly Row[]) =>
    alleleTile(results, ({ region, clearest }: AlleleTally) => {
      const row = rows.find((each) => each.region.name === region);
      if (row) table.choose(row);
      else {
        table.mark(undefined);
        listeners.onSelect({ region: cohort.find(({ name }) => name === region) });
      }
      view.sample = clearest;
      across.show(view);
      reveal('#region [data-figure^=alleles]', '#composition');
    });
  const listeners = {
    onPage(rows: { region: CohortRegion }[]): void {
      view.regions = [...new Set(rows.map(({ region }) => region))];
      map.show(view);
    },
    onSelect({ region, difference }: Pick<InView, 'region' | 'difference'>): void {
      Object.assign(view, { region, difference });
      byGroup.show(view);
      across.show(view);
    },
  };
  const hint = (lead: string): HTMLElement =>
    element('p', { className: 'hint' }, `${lead}Choose a row to see its figures, or a heading to sort.`);
  const figures = present([coordinatesFigure(results), qualityFigure(results)]).map((figure) =>
    figureCard({ All: figure }),
  );
  const sampleSection = section(
    'samples',
    'Samples',
    figures.length > 0 && block('figures', ...figures),
    hint(''),
    samples.node,
  );

  if (index.comparison) {
    const table = new DataTable<Results['differences'][number]>(
      'regions',
      differences,
      differenceColumns(results),
      listeners,
    );
    followAddress(table, differences, ({ difference: { region, group } }) => ({ region, group }), differences.at(0));
    const lead = section(
      'regions',
      'Differences',
      ...differenceLead(index, alleles(table, differences)),
      hint('The strongest evidence comes first. '),
      table.node,
    );
    return [lead, byGroup.node, sampleSection, overviewSection(index), map.node, across.node];
  }
  const summaries = cohort.map(summariseRegion);
  const table = new DataTable('regions', summaries, REGION_COLUMNS, listeners);
  const first = summaries.find(({ ok, region }) => ok > 0 && region.entries.length > 0) ?? summaries.at(0);
  followAddress(table, summaries, ({ region }) => ({ region: region.name }), first);
  return [
    overviewSection(index, alleles(table, summaries)),
    sampleSection,
    map.node,
    section('regions', 'Regions', hint(''), table.node),
    across.node,
  ];
}
