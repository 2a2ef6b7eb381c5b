import { hasPatternEstimate } from '../content/results.js';
import type { RegionResult } from '../content/results.js';
import { present } from '../format.js';
import { alleleFigure } from './alleles.js';
import { correctionFigure } from './correction.js';
import type { Figure } from './figure.js';
import { frequencyFigure } from './frequencies.js';
import { lollipopFigure } from './lollipops.js';
import { patternMapFigure } from './pattern-map.js';
import { siteFigure } from './site-methylation.js';

/** The views of one figure, by the words with which the page offers them. */
export type Views = Record<string, Figure>;

/** The figures for which a region has the data. */
export function regionFigures(result: RegionResult): Views[] {
  const { row, patterns, sites } = result;
  const hasPatterns = patterns.length > 0;
  return present<Views>([
    hasPatternEstimate(row) && patterns.some(({ supported }) => supported) && { All: lollipopFigure(result) },
    ...(result.alleles ?? []).map((view) => ({ All: alleleFigure(view) })),
    hasPatterns && { Linear: frequencyFigure(result, 'linear'), 'Low frequencies': frequencyFigure(result, 'log') },
    hasPatterns && hasPatternEstimate(row) && row.complete_fragments > 0 && { All: correctionFigure(result) },
    hasPatterns && { All: patternMapFigure(result) },
    sites.some(({ observed }) => !Number.isNaN(observed)) && { All: siteFigure(result) },
  ]);
}
