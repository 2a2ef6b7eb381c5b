import { PER_UNIT } from '../../../base/sheet.js';
import type { DifferenceRow } from '../../../output/cohort-tables.js';
import { shownGroups, type ResultsIndex } from '../../content.js';
import { present, shortened } from '../format.js';
import { COLOURS, type LegendItem } from './figure.js';

/** Okabe and Ito's, less the blue and yellow that stand for methylation. The baseline is grey. */
const GROUP_COLOURS = ['#d55e00', '#009e73', '#cc79a7', '#56b4e9', '#e69f00', '#882255'];

/** The baseline first. Empty without a comparison. */
export const groupsOf = ({ comparison }: ResultsIndex): string[] => (comparison ? shownGroups(comparison) : []);

export const isTrend = ({ comparison }: ResultsIndex): boolean => comparison?.baseline === PER_UNIT;

/** The two groups that a row compares, or the two halves of a trend. */
export const sidesOf = (index: ResultsIndex, { baseline, group }: DifferenceRow): string[] =>
  isTrend(index) ? groupsOf(index) : [baseline, group];

export function groupColour(index: ResultsIndex, group: string | undefined): string {
  const at = groupsOf(index).indexOf(group ?? '');
  if (at < 0) return index.comparison ? COLOURS.rule : COLOURS.estimated;
  return at === 0 ? COLOURS.faint : GROUP_COLOURS[(at - 1) % GROUP_COLOURS.length];
}

export const groupLegend = (index: ResultsIndex, groups = groupsOf(index)): LegendItem[] =>
  groups.map((group) => ({ label: shortened(group, 30), colour: groupColour(index, group), shape: 'dot' }));

/** Squares, since a dot is a CpG site in the figures of patterns. */
export const groupSwatch = (index: ResultsIndex, group: string, samples: number): LegendItem => ({
  label: `${shortened(group, 30)} (n = ${samples})`,
  colour: groupColour(index, group),
  shape: 'square',
});

/** A band of its group's colour for each of the samples `names`, by its place among them, and their legend. */
export function groupBands(index: ResultsIndex, names: readonly string[]) {
  const groupOf = new Map(index.samples.map(({ name, group }) => [name, group]));
  const bands = names.flatMap((name, at) => {
    const group = groupOf.get(name);
    return group === undefined ? [] : { group, from: at - 0.5, to: at + 0.5 };
  });
  const legend = groupsOf(index).flatMap((group) => {
    const { length } = bands.filter((band) => band.group === group);
    return length > 0 ? groupSwatch(index, group, length) : [];
  });
  const stroke = { value: ({ group }: { group: string }) => groupColour(index, group), scale: null };
  return { bands, legend, paint: { stroke, strokeWidth: 5 } };
}

/** What the comparison allows for, in words. */
export const designOf = ({ comparison }: ResultsIndex): string[] =>
  present([
    comparison?.pair !== undefined && `paired by ${comparison.pair}`,
    !!comparison?.covariates.length && `adjusted for ${comparison.covariates.join(', ')}`,
    comparison?.same_conversion === true && 'with conversion taken as equal',
  ]);

/** From −0.5 to 0.5, and evenly spread for any run of numbers, so that equal values do not hide one another. */
export const jitter = (at: number): number => ((at * 0.618034) % 1) - 0.5;
