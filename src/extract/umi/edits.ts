// Joins the families that insertions, deletions or several errors have split off.
import { sum } from '../../base/summaries.js';
import { MOLECULE_SHARE, bySize, chanceAmong } from './chance.js';
import type { CountedUmi } from './directional.js';

/** The share of molecules that may be joined to another by chance. */
const MOST_CHANCE = 0.003;
/** Far smaller groups are joined from further away, as long as this many times more lie there than chance would put. */
const LEAST_EXCESS = 1.5;
const BASES_AN_EDIT = 4;
/** Insertions and deletions bring this many times more UMIs within each edit. */
const WITH_GAPS = 1.5;
/** A seed that more UMIs hold is a fixed part of them. */
const MOST_HOLDERS = 64;
const PARTS = /[^a-z]/i;

/** Levenshtein's, except that one may run on: a UMI is cut to its length, so an edit also changes its last base. */
function partDistance(a: string, b: string, most: number): number {
  const row = Array.from({ length: b.length + 1 }, (_, at) => at);
  let best = b.length;
  for (let line = 1; line <= a.length; line++) {
    let diagonal = row[0]++;
    let least = row[0];
    for (let at = 1; at <= b.length; at++) {
      const cost = Math.min(diagonal + Number(a[line - 1] !== b[at - 1]), row[at] + 1, row[at - 1] + 1);
      diagonal = row[at];
      row[at] = cost;
      least = Math.min(least, cost);
    }
    best = Math.min(best, line === a.length ? least : row[b.length]);
    if (least > most) break;
  }
  return Math.max(best, Math.abs(a.length - b.length));
}

/** The edits between two UMIs, part by part; any number above `most` if there are more. */
export function editsBetween(a: string, b: string, most: number): number {
  const [first, second] = [a.split(PARTS), b.split(PARTS)];
  if (first.length !== second.length) return Infinity;
  return sum(first.map((part, at) => partDistance(part, second[at], most)));
}

/** Finds, among the groups that were added, the nearest that is large enough to take another. */
class Takers<Group extends CountedUmi> {
  readonly all: Group[] = [];
  private readonly holders = new Map<string, number[]>();

  /** Only UMIs that share `width` bases in a row are compared. */
  constructor(
    private readonly width: number,
    private readonly longest: number,
  ) {}

  add(group: Group): void {
    const { all, holders } = this;
    for (const seed of this.seedsOf(group)) if (!holders.get(seed)?.push(all.length)) holders.set(seed, [all.length]);
    all.push(group);
  }

  /** A difference in length is surely an error, so it does not count among the `edits`. */
  nearest(group: Group, leastFragments: number, edits: number): { taker: Group; edits: number } | undefined {
    const near = this.seedsOf(group).map((seed) => this.holders.get(seed) ?? []);
    let [nearest, least, surplus] = [-1, Infinity, 0];
    for (const index of new Set(near.filter((list) => list.length <= MOST_HOLDERS).flat())) {
      const { umi, fragments } = this.all[index];
      const free = Math.abs(umi.length - group.umi.length);
      const most = Math.min(least, this.longest, edits + free);
      const distance = fragments >= leastFragments ? editsBetween(group.umi, umi, most) : Infinity;
      if (distance <= most && (distance < least || index < nearest))
        [nearest, least, surplus] = [index, distance, free];
    }
    return nearest < 0 ? undefined : { taker: this.all[nearest], edits: least - surplus };
  }

  private seedsOf({ umi }: Group): string[] {
    return Array.from({ length: umi.length - this.width + 1 }, (_, at) => umi.slice(at, at + this.width));
  }
}

/** A group joins the nearest one of at least about twice its size. */
export function joinByEdits<T extends CountedUmi>(groups: T[][]): T[][] {
  if (groups.length < 2) return groups;
  const sorted = bySize(groups);
  const { molecules, length, same, neighbours } = chanceAmong(sorted);
  const longest = Math.max(1, Math.floor(length / BASES_AN_EDIT));
  // By edits, the chance that a molecule has another so near. None is of use at which that is likely.
  const chances = [molecules * same];
  for (let edits = 1, chance = chances[0]; edits <= longest; edits++) {
    if ((chance *= (WITH_GAPS * neighbours) / edits) > 1 / LEAST_EXCESS) break;
    chances.push(chance);
  }
  const safe = Math.max(
    0,
    chances.findLastIndex((chance) => chance <= MOST_CHANCE),
  );

  const width = Math.min(Math.max(4, Math.ceil(Math.log2(groups.length) / 2)), length >> 1);
  const takers = new Takers<(typeof sorted)[number]>(width, longest);
  const join = (taker: { members: T[] }, group: { members: T[] }): void =>
    group.members.splice(0).forEach((member) => taker.members.push(member));
  for (const group of sorted) {
    const found = (safe > 0 || group.umi.length !== length) && takers.nearest(group, 2 * group.fragments - 1, safe);
    if (found) join(found.taker, group);
    else takers.add(group);
  }

  let left = takers.all
    .filter(({ fragments }) => safe + 1 < chances.length && fragments <= MOLECULE_SHARE * sorted[0].fragments)
    .map((group) => ({ group, found: takers.nearest(group, group.fragments / MOLECULE_SHARE, chances.length - 1) }))
    .reverse();
  for (let edits = safe + 1; edits < chances.length; edits++) {
    const isNear = ({ found }: (typeof left)[number]): boolean => found !== undefined && found.edits <= edits;
    if (left.filter(isNear).length < LEAST_EXCESS * left.length * chances[edits]) break;
    for (const { group, found } of left.filter(isNear)) if (found?.taker.members.length) join(found.taker, group);
    left = left.filter((each) => !isNear(each));
  }
  return takers.all.map(({ members }) => members).filter((members) => members.length > 0);
}
