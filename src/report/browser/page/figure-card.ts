import type { Figure } from '../figures/figure.js';
import type { Views } from '../figures/region-figures.js';
import { renderFigure } from '../figures/render.js';
import { svgText } from '../figures/svg-text.js';
import { block, button, element, failure } from './elements.js';

/** A narrower card scrolls. */
const LEAST_WIDTH = 320;

/** The view last chosen among each set of views, so that it holds from one region to the next. */
const chosenViews = new Map<string, string>();

function save(figure: Figure): void {
  const href = URL.createObjectURL(new Blob([svgText(figure, document)], { type: 'image/svg+xml' }));
  const stem = [...figure.subject, figure.name].map((part) => part.replace(/[^\p{L}\p{N}_-]/gu, '_').slice(0, 80));
  element('a', { href, download: `${stem.join('.')}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A figure that is drawn once it has a place in the page, and again when its width changes. */
export function figureCard(views: Views): HTMLElement {
  const labels = Object.keys(views);
  const current = (): string => chosenViews.get(labels.join()) ?? labels[0];
  const picture = block('picture');
  const switches = labels.map((label) =>
    button(label, () => {
      chosenViews.set(labels.join(), label);
      draw();
    }),
  );
  const tools = block(
    'tools',
    labels.length > 1 && block('switch', ...switches),
    button('Save SVG', () => save(views[current()])),
  );
  const card = element('figure', {}, picture, tools);
  card.dataset.figure = views[labels[0]].name;
  let drawnWidth = 0;

  function draw(): void {
    drawnWidth = picture.clientWidth;
    switches.forEach((each, at) => (each.ariaPressed = String(labels[at] === current())));
    try {
      picture.replaceChildren(renderFigure(views[current()], { document, width: Math.max(LEAST_WIDTH, drawnWidth) }));
    } catch (error) {
      picture.replaceChildren(failure(error));
    }
  }
  // Drawing changes the size of `picture` but not of `tools`, which is as wide, so it cannot set itself off.
  const observer = new ResizeObserver(() => {
    if (!card.isConnected) observer.disconnect();
    else if (picture.clientWidth !== drawnWidth) draw();
  });
  observer.observe(tools);
  return card;
}
