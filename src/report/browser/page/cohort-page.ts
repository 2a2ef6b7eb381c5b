import type { CohortRegion, Entry, Results } from '../content/results.js';
import { compositionFigure } from '../figures/composition.js';
import { MEASURES, heatMapFigure, topOf } from '../figures/heat-map.js';
import type { Measure } from '../figures/heat-map.js';
import { counted, formatCount } from '../format.js';
import { REGION_COLUMNS, sampleColumns, summariseRegion } from './cohort-columns.js';
import { DataTable } from './data-table.js';
import { element, liveArea, message, section } from './elements.js';
import { figureCard } from './figure-card.js';
import { regionView } from './region-view.js';

const NO_ROOM =
  'The page has no room for the single samples in this region. Run epiresolve report with --region to see them.';

/** What the two tables have in view, which is what the figures draw. */
interface InView {
  samples: string[];
  regions: CohortRegion[];
  region?: CohortRegion;
  sample?: string;
}

function heatMap({ cohort, index }: Results, { regions, samples }: InView): HTMLElement[] {
  if (regions.length === 0 || samples.length === 0) return [];
  const views = (Object.keys(MEASURES) as Measure[]).map(
    (measure) => [MEASURES[measure].title, heatMapFigure(regions, samples, measure, topOf(cohort, measure))] as const,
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
  menu.onchange = () => {
    view.sample = entries[menu.selectedIndex].row.sample;
    area.show(entries[menu.selectedIndex]);
  };
  area.show(entries[menu.selectedIndex]);
  return [element('h3', {}, element('label', {}, 'In the sample ', menu)), area.node];
}

function regionAcrossSamples(results: Results, view: InView): HTMLElement[] {
  if (!view.region) return [];
  const { name, entries } = view.region;
  const figure = compositionFigure(view.region, results.index.samples, view.samples);
  return [
    element('h2', {}, name),
    figure ? figureCard({ All: figure }) : message('note', 'No sample in view has an estimate of the patterns here.'),
    ...(entries.length > 0 ? sampleChooser(results, entries, view) : [message('note', NO_ROOM)]),
  ];
}

export function cohortSections(results: Results): HTMLElement[] {
  const view: InView = { samples: [], regions: [] };
  const map = liveArea('heat-map', (inView: InView) => heatMap(results, inView));
  const across = liveArea('composition', (inView: InView) => regionAcrossSamples(results, inView));
  const samples = new DataTable('samples', results.index.samples, sampleColumns(results.index), {
    onPage(rows) {
      view.samples = rows.map(({ name }) => name);
      map.show(view);
      across.show(view);
    },
  });
  const summaries = results.cohort.map(summariseRegion);
  const regions = new DataTable('regions', summaries, REGION_COLUMNS, {
    onPage(rows) {
      view.regions = rows.map(({ region }) => region);
      map.show(view);
    },
    onSelect({ region }) {
      view.region = region;
      across.show(view);
    },
  });
  regions.select(summaries.find(({ ok, region }) => ok > 0 && region.entries.length > 0) ?? summaries.at(0));
  const hint = element('p', { className: 'hint' }, 'Choose a row to see its figures, or a heading to sort.');
  return [
    section('samples', 'Samples', samples.node),
    map.node,
    section('regions', 'Regions', hint, regions.node),
    across.node,
  ];
}
