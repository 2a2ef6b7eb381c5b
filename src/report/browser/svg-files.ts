// The page's figures, drawn without a browser. This file is the entry of a bundle that Node loads.
import { parseHTML } from 'linkedom/worker';
import type { Content, DrawSvgFiles } from '../content.js';
import { openEvaluation } from './content/evaluation.js';
import { openResults } from './content/results.js';
import type { Results } from './content/results.js';
import { compositionFigure } from './figures/composition.js';
import { curveFigures } from './figures/curves.js';
import type { Figure } from './figures/figure.js';
import { MEASURES, PAGE_SIZE, heatMapFigure, topOf } from './figures/heat-map.js';
import type { Measure } from './figures/heat-map.js';
import { readFateFigure } from './figures/read-fates.js';
import { regionFigures } from './figures/region-figures.js';
import { svgText } from './figures/svg-text.js';

const pagesOf = <Item>(items: readonly Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / PAGE_SIZE) }, (_, page) =>
    items.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE),
  );

const numbered = (parts: readonly Figure[]): Figure[] =>
  parts.map((part, at) => (parts.length > 1 ? { ...part, name: `${part.name}-${at + 1}` } : part));

function* cohortFigures({ cohort, index }: Results): Generator<Figure> {
  const samplePages = pagesOf(index.samples.map(({ name }) => name));
  for (const measure of Object.keys(MEASURES) as Measure[]) {
    const top = topOf(cohort, measure);
    yield* numbered(
      pagesOf(cohort).flatMap((regions) => samplePages.map((names) => heatMapFigure(regions, names, measure, top))),
    );
  }
  for (const region of cohort) {
    yield* numbered(samplePages.flatMap((names) => compositionFigure(region, index.samples, names) ?? []));
  }
}

async function* figuresOf(content: Content): AsyncGenerator<Figure> {
  if (content.kind === 'evaluation') {
    for (const region of (await openEvaluation(content)).regions) yield* curveFigures(region);
    return;
  }
  const results = await openResults(content);
  const reads = readFateFigure(results.index.samples, results.index.title);
  if (reads) yield reads;
  yield* cohortFigures(results);
  for (const entry of results.entries.filter(({ detail }) => detail)) {
    yield* regionFigures(await results.resultOf(entry)).flatMap((views) => Object.values(views));
  }
}

export const drawSvgFiles: DrawSvgFiles = async function* (content) {
  const { document } = parseHTML('<!doctype html><html></html>');
  for await (const figure of figuresOf(content)) {
    yield { subject: figure.subject, name: figure.name, svg: svgText(figure, document) };
  }
};
