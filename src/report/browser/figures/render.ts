// Lays out title, legend, plots and notes as one SVG with no style sheet, which drawing programs open as it is.
import { COLOURS, FONT_SIZE, LETTER_WIDTH } from './figure.js';
import type { Figure, LegendItem, Surface } from './figure.js';

const PADDING = 12;
const LINE_HEIGHT = 1.4;
const SHAPES: Record<LegendItem['shape'], string> = {
  square: 'M-4.5,-4.5h9v9h-9z',
  dot: 'M-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0',
  ring: 'M-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0',
  cross: 'M-3.5,-3.5l7,7m0,-7l-7,7',
};

type Attributes = Record<string, string | number>;

function wrapped(text: string, letters: number): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${letters - 1}}(?=\\s|$)|\\S{${letters}}`, 'gsu'));
  return lines ?? [];
}

/** An SVG that is filled from the top down. */
class Sheet {
  readonly root: SVGSVGElement;
  private top = PADDING;

  constructor(private readonly surface: Surface) {
    this.root = this.create('svg', {
      role: 'img',
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': FONT_SIZE,
      color: COLOURS.ink,
      fill: COLOURS.ink,
    }) as SVGSVGElement;
    this.add('rect', { width: '100%', height: '100%', rx: 6, fill: COLOURS.paper });
  }

  paragraph(text: string, size: number, attributes: Attributes): void {
    for (const line of wrapped(text, Math.floor((this.surface.width - 2 * PADDING) / (size * LETTER_WIDTH)))) {
      this.add('text', { x: PADDING, y: this.top + size, 'font-size': size, ...attributes }).textContent = line;
      this.top += Math.round(size * LINE_HEIGHT);
    }
  }

  legend(items: readonly LegendItem[], heading?: string): void {
    let left = PADDING;
    if (heading !== undefined) {
      this.add('text', { x: left, y: this.top + 16, 'font-weight': 'bold' }).textContent = heading;
      left += 18 + Math.ceil(heading.length * FONT_SIZE * LETTER_WIDTH);
    }
    for (const { label, colour, shape } of items) {
      const width = 24 + Math.ceil(label.length * FONT_SIZE * LETTER_WIDTH);
      if (left > PADDING && left + width > this.surface.width) [left, this.top] = [PADDING, this.top + 17];
      const isOpen = shape === 'ring' || shape === 'cross';
      const paint = { fill: isOpen ? 'none' : colour, stroke: colour, 'stroke-width': isOpen ? 1.5 : 1 };
      this.add('path', { d: SHAPES[shape], transform: `translate(${left + 5},${this.top + 12})`, ...paint });
      this.add('text', { x: left + 15, y: this.top + 16 }).textContent = label;
      left += width;
    }
    this.top += items.length > 0 ? 26 : 4;
  }

  /** Gives the width that the row takes, with its padding. */
  row(plots: readonly SVGSVGElement[]): number {
    let left = PADDING;
    for (const plot of plots) {
      const group = this.add('g', { transform: `translate(${left},${this.top})`, 'text-anchor': 'middle' });
      group.append(...Array.from(plot.children).filter(({ localName }) => localName !== 'style'));
      left += Number(plot.getAttribute('width'));
    }
    this.top += Math.max(...plots.map((plot) => Number(plot.getAttribute('height')))) + 4;
    return left + PADDING;
  }

  close(width: number): SVGSVGElement {
    const height = this.top + PADDING;
    setAttributes(this.root, { width, height, viewBox: `0 0 ${width} ${height}` });
    return this.root;
  }

  private create(name: string, attributes: Attributes): SVGElement {
    return setAttributes(this.surface.document.createElementNS('http://www.w3.org/2000/svg', name), attributes);
  }

  private add(name: string, attributes: Attributes): SVGElement {
    return this.root.appendChild(this.create(name, attributes));
  }
}

function setAttributes(node: SVGElement, attributes: Attributes): SVGElement {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

/** The result is wider than the surface where a plot cannot be made to fit. */
export function renderFigure(figure: Figure, surface: Surface): SVGSVGElement {
  const sheet = new Sheet(surface);
  sheet.root.setAttribute('aria-label', figure.title);
  sheet.paragraph(figure.title, 14, { 'font-weight': 'bold' });
  sheet.paragraph(figure.subject.join(' · '), 12, { fill: COLOURS.faint });
  if (figure.groups?.length) sheet.legend(figure.groups, 'Groups');
  sheet.legend(figure.legend);
  const widths = figure.draw({ ...surface, width: surface.width - 2 * PADDING }).map((plots) => sheet.row(plots));
  sheet.paragraph(figure.notes.join(' '), FONT_SIZE, { fill: COLOURS.faint });
  return sheet.close(Math.max(surface.width, ...widths));
}
