// The page's figures, drawn without a browser. This file is the entry of a bundle that Node loads.
import { parseHTML } from 'linkedom/worker';
import { SAMPLE_FIGURES, isChosen } from '../../output/figure-names.js';
import type { Content, DrawSvgFiles } from '../content.js';
import { openEvaluation } from './content/evaluation.js';
import { openResults, type Results } from './content/results.js';
import { compositionFigure } from './figures/composition.js';
import { coordinatesFigure } from './figures/coordinates.js';
import { curveFigures } from './figures/curves.js';
import { differenceFigures } from './figures/differences.js';
import type { Figure } from './figures/figure.js';
import { fractionsFigure, shownFractions, standardsFigure } from './figures/fractions.js';
import { MEASURES, PAGE_SIZE, heatMapFigure, topOf, type Measure } from './figures/heat-map.js';
import { mBiasFigure } from './figures/m-bias.js';
import { qualityFigure } from './figures/quality.js';
import { readFateFigure } from './figures/read-fates.js';
import { regionFigures } from './figures/region-figures.js';
import { svgText } from './figures/svg-text.js';
import { present } from './format.js';

const pagesOf = <Item>(items: readonly Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / PAGE_SIZE) }, (_, page) =>
    items.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE),
  );

const numbered = (parts: readonly Figure[]): Figure[] =>
  parts.map((part, at) => (parts.length > 1 ? { ...part, name: `${part.name}-${at + 1}` } : part));

function* cohortFigures(results: Results): Generator<Figure> {
  const { assay, cohort, differences, fractions, index } = results;
  yield* numbered(pagesOf(shownFractions(fractions)).flatMap((rows) => fractionsFigure(rows) ?? []));
  yield* present([
    standardsFigure(
      fractions,
      assay.some(({ bias_corrected }) => bias_corrected),
    ),
  ]);
  for (const { region, difference } of differences) yield* differenceFigures(index, region, difference);
  yield* present([coordinatesFigure(results), qualityFigure(results)]);
  const samplePages = pagesOf(index.samples.map(({ name }) => name));
  for (const measure of Object.keys(MEASURES) as Measure[]) {
    const top = topOf(cohort, measure);
    yield* numbered(
      pagesOf(cohort).flatMap((regions) =>
        samplePages.map((names) => heatMapFigure(regions, names, measure, top, index)),
      ),
    );
  }
  for (const region of cohort) {
    yield* numbered(samplePages.flatMap((names) => compositionFigure(region, index, names) ?? []));
  }
}

async function* figuresOf(content: Content, chosen: readonly string[]): AsyncGenerator<Figure> {
  if (content.kind === 'evaluation') {
    for (const region of (await openEvaluation(content)).regions) yield* curveFigures(region);
    return;
  }
  const results = await openResults(content);
  const { samples, title } = results.index;
  yield* present([readFateFigure(samples, title), mBiasFigure(samples, title)]);
  yield* cohortFigures(results);
  if (!SAMPLE_FIGURES.some((name) => chosen.includes(name))) return;
  for (const entry of results.entries.filter(({ detail }) => detail)) {
    yield* regionFigures(await results.resultOf(entry), results.index).flatMap((views) => Object.values(views));
  }
}

export const drawSvgFiles: DrawSvgFiles = async function* (content, chosen) {
  const { document } = parseHTML('<!doctype html><html></html>');
  for await (const figure of figuresOf(content, chosen)) {
    if (isChosen(chosen, figure.name))
      yield { subject: figure.subject, name: figure.name, svg: svgText(figure, document) };
  }
};
