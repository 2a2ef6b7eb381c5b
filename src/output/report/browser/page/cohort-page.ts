import { compositionOf } from '../content/composition.js';
import type { CohortRegion, Entry, Results } from '../content/results.js';
import { PATTERN_COLOURS, compositionFigure } from '../figures/composition.js';
import { MEASURES, heatMapFigure, topOf } from '../figures/heat-map.js';
import type { Measure } from '../figures/heat-map.js';
import { REGION_COLUMNS, sampleColumns, summariseRegion } from './cohort-columns.js';
import { DataTable } from './data-table.js';
import { element, liveArea, message, section } from './elements.js';
import { figureCard } from './figure-card.js';
import { NO_ROOM, regionView } from './region-view.js';

/** What the two tables have in view, which is what the figures draw. */
interface InView {
  samples: string[];
  regions: CohortRegion[];
  region?: CohortRegion;
  sample?: string;
}

function heatMap({ cohort }: Results, { regions, samples }: InView): HTMLElement[] {
  if (regions.length === 0 || samples.length === 0) return [];
  const views = (Object.keys(MEASURES) as Measure[]).map(
    (measure) => [MEASURES[measure].title, heatMapFigure(regions, samples, measure, topOf(cohort, measure))] as const,
  );
  const hint = 'It has the samples and regions that are in view in the two tables, in their order.';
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

async function regionAcrossSamples(results: Results, view: InView): Promise<HTMLElement[]> {
  if (!view.region) return [];
  const { name, entries } = view.region;
  const heading = element('h2', {}, name);
  if (entries.length === 0) return [heading, message('note', NO_ROOM)];
  const composition = compositionOf(await Promise.all(entries.map(results.resultOf)), PATTERN_COLOURS.length);
  const figure =
    composition.patterns.length > 0 && view.samples.length > 0
      ? figureCard({ All: compositionFigure(composition, view.samples) })
      : message('note', 'No sample in view has an estimate of the patterns in this region.');
  return [heading, figure, ...sampleChooser(results, entries, view)];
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
