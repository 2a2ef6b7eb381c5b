import { UsageError } from '../base/errors.js';
import { quoted } from '../base/text.js';

/** Drawn for each region of each sample. */
export const SAMPLE_FIGURES = [
  'levels',
  'molecules',
  'supported',
  'alleles',
  'frequencies',
  'frequencies-log',
  'correction',
  'pattern-map',
  'sites',
];

/** What `--svg` can choose from. `heat-map` stands for all of its measures. */
export const FIGURE_NAMES = [
  'differences',
  'fractions',
  'standards',
  'composition',
  'coordinates',
  'quality',
  'heat-map',
  'reads',
  'm-bias',
  ...SAMPLE_FIGURES,
  'tpr',
  'fpr',
];

export function checkFigureNames(names: readonly string[]): void {
  const unknown = names.find((name) => !FIGURE_NAMES.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`--svg has no figure ${quoted(unknown)}. Choose from ${FIGURE_NAMES.join(', ')}.`);
}

/** `name` is a figure's own, which may end in a measure, a variant or the number of a part. */
export const isChosen = (chosen: readonly string[], name: string): boolean =>
  chosen.includes(name.replace(/^(heat-map|differences|fractions|composition|alleles)-.*/, '$1'));
