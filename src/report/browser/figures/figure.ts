import * as Plot from '@observablehq/plot';
import { formatPercent, shortened } from '../format.js';

/** Where a figure is drawn: in the browser's document, or in a stand-in for one. */
export interface Surface {
  document: Document;
  width: number;
}

export interface LegendItem {
  label: string;
  colour: string;
  shape: 'square' | 'dot' | 'ring' | 'cross';
}

export interface Figure {
  /** Part of its file's name. */
  name: string;
  title: string;
  /** The names of the sample, the region or both. */
  subject: string[];
  legend: LegendItem[];
  /** The groups of samples, on a line of their own so that none is taken for an item of `legend`. */
  groups?: LegendItem[];
  /** Sentences under the plot. They are part of the picture, so that a saved one keeps its caveats. */
  notes: string[];
  /** Gives rows of plots, which stand side by side. */
  draw(surface: Surface): SVGSVGElement[][];
}

/** From the palette of Okabe and Ito, which stays distinct with any kind of colour blindness. */
export const COLOURS = {
  observed: '#8d99a5',
  estimated: '#0072b2',
  denoised: '#009e73',
  methylated: '#12385c',
  unmethylated: '#f6d88a',
  spurious: '#d55e00',
  ink: '#1f2933',
  faint: '#5b6773',
  rule: '#c9d0d7',
  rest: '#dde2e7',
  paper: '#ffffff',
} as const;

export const FONT_SIZE = 11;
/** Of an average letter, in units of the font size. Text cannot be measured without a browser. */
export const LETTER_WIDTH = 0.56;

export const plot = ({ document, width }: Surface, options: Plot.PlotOptions): SVGSVGElement =>
  Plot.plot({
    document,
    width,
    marginTop: 10,
    marginRight: 14,
    marginBottom: 38,
    marginLeft: 58,
    ...options,
  }) as SVGSVGElement;

export const axis = (label: string): Plot.ScaleOptions => ({ label, labelAnchor: 'center', labelArrow: 'none' });

export const percentAxis = (label: string): Plot.ScaleOptions => ({
  ...axis(label),
  tickFormat: (share: number) => formatPercent(share),
});

/** Numbers rows or columns from 1, with ticks at whole numbers only. */
export function ordinalAxis(label: string, count: number, length: number, spacing = 26): Plot.ScaleOptions {
  const least = (spacing * count) / length;
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((candidate) => candidate >= least) ?? 1000;
  const ticks = Array.from({ length: Math.floor(count / step) }, (_, at) => (at + 1) * step);
  return { ...axis(label), domain: [0.5, count + 0.5], ticks: ticks.length > 0 ? ticks : [1], tickFormat: 'd' };
}

/** An axis with a name at each whole number from 0, and the margin that the names need. */
export function nameAxis(label: string, names: readonly string[], mostLetters: number) {
  const labels = names.map((name) => shortened(name, mostLetters));
  const longest = Math.max(...labels.map(({ length }) => length));
  const scale: Plot.ScaleOptions = {
    ...axis(label),
    ticks: names.map((_, at) => at),
    tickFormat: (at: number) => labels[at],
    tickSize: 0,
  };
  return { scale, margin: 30 + Math.ceil(longest * FONT_SIZE * LETTER_WIDTH * 1.1) };
}
