import type { ResultsIndex } from '../../content.js';
import { shortened } from '../format.js';
import { COLOURS } from './figure.js';
import type { LegendItem } from './figure.js';

/** Okabe and Ito's, less the blue and yellow that stand for methylation. The baseline is grey. */
const GROUP_COLOURS = ['#d55e00', '#009e73', '#cc79a7', '#56b4e9', '#e69f00', '#882255'];

/** The baseline first. Empty without a comparison. */
export const groupsOf = ({ comparison }: ResultsIndex): string[] =>
  comparison ? [comparison.baseline, ...comparison.groups] : [];

export function groupColour(index: ResultsIndex, group: string | undefined): string {
  const at = groupsOf(index).indexOf(group ?? '');
  if (at < 0) return index.comparison ? COLOURS.rule : COLOURS.estimated;
  return at === 0 ? COLOURS.faint : GROUP_COLOURS[(at - 1) % GROUP_COLOURS.length];
}

export const groupLegend = (index: ResultsIndex, groups = groupsOf(index)): LegendItem[] =>
  groups.map((group) => ({ label: shortened(group, 30), colour: groupColour(index, group), shape: 'dot' }));

/** From −0.5 to 0.5, and evenly spread for any run of numbers, so that equal values do not hide one another. */
export const jitter = (at: number): number => ((at * 0.618034) % 1) - 0.5;
