// What the catalogue holds for one code.
import { listed, percent } from '../base/text.js';

export interface Entry<Fields> {
  /** A warning says that results may be wrong; a notice, what was chosen or what to keep in mind. */
  level: 'warning' | 'notice';
  /** The results are probably wrong or incomplete, so it comes first. */
  isGrave?: true;
  /** What was found. With the remedy it fills a line or two. */
  say: (fields: Fields) => string;
  /**
   * Sentences. Options in braces are advice to add them, which is left out where the run has them or cannot take them.
   * A sentence behind the name of a field is said only where that field is true.
   */
  remedy?: (string | [when: string, sentence: string])[];
  /** In a cohort, messages with different values of this field are not gathered. */
  subject?: string;
  /** How bad it is, by which a cohort shows its worst sample. Default: the number of regions or sites named. */
  size?: (fields: Fields) => number;
  /** In a cohort, the fields that speak for all its samples, given theirs with the worst first. Default: that one's. */
  pool?: (all: Fields[]) => object;
  /** What it means, with any remedy that `say` holds, for `epiresolve explain`, the page and the manual. */
  about: string;
}

/** Characters that a list of names may take. */
const LIST_LENGTH = 42;

/** As many of `names` as a short line has room for, and at least one. */
export function few(names: readonly string[]): string {
  let count = 1;
  while (count < names.length && names.slice(0, count + 1).join(', ').length <= LIST_LENGTH) count++;
  return listed(names, count);
}

/** Something in a region, or at a place in it, and how large it is. */
export interface Share {
  name: string;
  share: number;
}

export const fewShares = (shares: readonly Share[]): string =>
  few(shares.map(({ name, share }) => `${name} (${percent(share)})`));

export type Regions = { regions: string[] };
/** Each is `chrom:position`, 0-based, and may be followed by its region. */
export type Sites = { sites: string[] };
export const unitedSites = <Fields extends Sites>(all: Fields[]): Fields => ({
  ...all[0],
  sites: [...new Set(all.flatMap(({ sites }) => sites))],
});
export type Samples = { samples: string[] };
export type InFile = { file: string };

export type Entries = Record<string, Entry<never>>;
