// From the UMIs of one locus, as they were read, to its families.
import { groupBy } from '../../base/group-by.js';
import { sum } from '../../base/summaries.js';
import { bySize, joinedChance } from './chance.js';
import { MOLECULE_SHARE, groupDirectionally, type CountedUmi } from './directional.js';
import { joinByEdits } from './edits.js';

export interface ReadUmi extends CountedUmi {
  /** Whether its first reads run against the reference. */
  isAgainst: boolean;
}

export interface Grouping<T> {
  families: T[][];
  /** About how many of them hold two molecules, whose UMIs are alike by chance. */
  crowded: number;
  /** Whether they were made from the UMIs' bases in place of the assigned ones. */
  isRegrouped: boolean;
}

/** The share of fragments with another molecule's UMI from which assigned families are not believed. */
const MOST_STRANGERS = 0.1;
const COMPLEMENTS: Record<string, string> = { A: 'T', C: 'G', G: 'C', T: 'A' };

/** What a UMI may become when its molecule is read from the other end. */
const TURNS: ((umi: string) => string)[] = [
  (umi) => umi,
  (umi) => {
    const [, first, mark, second] = /^([a-z]+)([^a-z])([a-z]+)$/i.exec(umi) ?? [];
    return mark ? second + mark + first : umi.slice(umi.length >> 1) + umi.slice(0, umi.length >> 1);
  },
  (umi) =>
    Array.from(umi, (base) => COMPLEMENTS[base] ?? base)
      .reverse()
      .join(''),
];

const byName = <T extends CountedUmi>(a: T, b: T): number => (a.umi < b.umi ? -1 : Number(a.umi > b.umi));
const fragmentsIn = (umis: readonly CountedUmi[]): number => sum(umis.map(({ fragments }) => fragments));
/** An assigned family's name comes before a tab, and the bases behind it. */
const basesOf = ({ umi }: ReadUmi): string => umi.slice(umi.indexOf('\t') + 1);

/** The turn under which most UMIs are seen from both ends. */
function turnOf(all: readonly ReadUmi[]): (umi: string) => string {
  const against = all.filter(({ isAgainst }) => isAgainst).map(basesOf);
  if (against.length === 0 || against.length === all.length) return TURNS[0];
  const along = new Set(all.filter(({ isAgainst }) => !isAgainst).map(basesOf));
  const matches = TURNS.map((turn) => against.filter((umi) => along.has(turn(umi))).length);
  return TURNS[matches.indexOf(Math.max(...matches))];
}

function groupByBases<T extends ReadUmi>(all: readonly T[]): Omit<Grouping<T>, 'isRegrouped'> {
  const turn = turnOf(all);
  const umis = Array.from(
    groupBy(all, (each) => (each.isAgainst ? turn(basesOf(each)) : basesOf(each))),
    ([umi, read]) => ({ umi, read, fragments: fragmentsIn(read) }),
  );
  const groups = joinByEdits(groupDirectionally(umis));
  const molecules = sum(
    groups.map((group) => group.filter(({ fragments }) => fragments >= MOLECULE_SHARE * group[0].fragments).length),
  );
  const joined = groups.length > 1 ? joinedChance(bySize(groups)) : 0;
  return {
    families: groups.map((group) => group.flatMap(({ read }) => read)),
    crowded: Math.round(groups.length * Math.min(1, ((molecules - 1) * joined) / 2)),
  };
}

/** The result does not depend on the order of `unsorted`. */
export function groupUmis<T extends ReadUmi>(unsorted: readonly T[]): Grouping<T> {
  if (unsorted.length === 1) return { families: [[...unsorted]], crowded: 0, isRegrouped: false };
  const all = unsorted.toSorted((a, b) => byName(a, b) || Number(a.isAgainst) - Number(b.isAgainst));
  if (!all.some(({ umi }) => umi.includes('\t'))) return { ...groupByBases(all), isRegrouped: false };
  const families = [...groupBy(all, ({ umi }) => umi.split('\t')[0]).values()];
  const assigned = { families, crowded: 0, isRegrouped: false };
  if (all.some((each) => basesOf(each) === '')) return assigned;

  // Files that were grouped apart give one name to different molecules.
  const own = groupByBases(all);
  const homes = new Map(own.families.flatMap((family, home) => family.map((each) => [each, home] as const)));
  const atHome = families.map((family) =>
    Array.from(groupBy(family, (each) => homes.get(each)).values(), fragmentsIn).reduce((a, b) => Math.max(a, b)),
  );
  return sum(atHome) < (1 - MOST_STRANGERS) * fragmentsIn(all) ? { ...own, isRegrouped: true } : assigned;
}
