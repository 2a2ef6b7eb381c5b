import { resolutionOf } from '../../../output/resolution.js';
import type { ResultsIndex } from '../../content.js';
import { hasPatternEstimate, type RegionResult } from '../content/results.js';
import { present } from '../format.js';
import { alleleFigure } from './alleles.js';
import { correctionFigure } from './correction.js';
import type { Figure } from './figure.js';
import { frequencyFigure } from './frequencies.js';
import { levelFigure } from './levels.js';
import { lollipopFigure } from './lollipops.js';
import { moleculeFigure } from './molecules.js';
import { patternMapFigure } from './pattern-map.js';
import { siteFigure } from './site-methylation.js';

/** The views of one figure, by the words with which the page offers them. */
export type Views = Record<string, Figure>;

/** The figures for which a region has the data. */
export function regionFigures(result: RegionResult, { classes }: ResultsIndex): Views[] {
  const { row, levels, patterns, sites } = result;
  const hasPatterns = patterns.length > 0;
  return present<Views>([
    levels.some(({ estimated }) => estimated >= 0) && { All: levelFigure(result, classes) },
    resolutionOf(row) === 'diffuse' && row.complete_fragments > 0 && { All: moleculeFigure(result) },
    hasPatternEstimate(row) && patterns.some(({ supported }) => supported) && { All: lollipopFigure(result) },
    ...(result.alleles ?? []).map((view) => ({ All: alleleFigure(view) })),
    hasPatterns && { Linear: frequencyFigure(result, 'linear'), 'Low frequencies': frequencyFigure(result, 'log') },
    hasPatterns && hasPatternEstimate(row) && row.complete_fragments > 0 && { All: correctionFigure(result) },
    hasPatterns && { All: patternMapFigure(result) },
    sites.some(({ observed }) => !Number.isNaN(observed)) && { All: siteFigure(result) },
  ]);
}
