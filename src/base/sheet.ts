// What a sample sheet says of its samples besides their files: groups, pairs, covariates and notes.
import { groupBy } from './group-by.js';

export interface SheetRow {
  /** 1-based. */
  line: number;
  sample: string;
  cells: string[];
}

export interface Sheet {
  file: string;
  /** Of the columns other than the sample's name and paths. */
  titles: string[];
  /** One for each sample, at its first line. */
  rows: SheetRow[];
  /** By column, where the rows of one sample disagree. Its cell is then empty. */
  conflicts?: Map<number, string>;
}

/** A trend has this in place of a baseline, and its column in place of a group. */
export const PER_UNIT = 'per unit';

export const against = ({ group, baseline }: { group: string; baseline: string }): string =>
  baseline === PER_UNIT ? `The trend in ${group}` : `${group} against ${baseline}`;

export const MISSING_CELL = /^(|NA|#?N\/A|n\/a|NaN|nan)$/;

/** −1 if there is none. Case counts only between columns that differ in nothing else. */
export function columnNamed({ titles }: Sheet, title: string): number {
  const exact = titles.indexOf(title);
  return exact >= 0 ? exact : titles.findIndex((other) => other.toLowerCase() === title.toLowerCase());
}

/** The sets of samples that have one of their `keys` in common. */
export function sharing<T extends { sample?: string }>(
  samples: readonly T[],
  keys: (sample: T) => readonly string[],
): string[][] {
  const uses = samples.flatMap((each) => keys(each).map((key) => ({ key, sample: each.sample ?? '' })));
  const sets = Array.from(groupBy(uses, ({ key }) => key).values(), (alike) => alike.map(({ sample }) => sample));
  return [...new Map(sets.filter(({ length }) => length > 1).map((set) => [set.join('\n'), set])).values()];
}

/** By sample, the group of each that has one. */
export function groupsIn({ rows }: Sheet, column: number): Map<string, string> {
  return new Map(
    rows.flatMap(({ sample, cells }) => (MISSING_CELL.test(cells[column] ?? '') ? [] : [[sample, cells[column]]])),
  );
}
