// Joins the families that insertions, deletions or several errors have split off.
import { sum } from '../../base/summaries.js';
import { bySize, nearnessOf } from './chance.js';
import { MOLECULE_SHARE, type CountedUmi } from './directional.js';
import { editsBetween } from './distance.js';

/** The share of molecules that may be joined to another by chance. */
const MOST_CHANCE = 0.003;
/** Far smaller groups are joined from further away, as long as this many times more lie there than chance would put. */
const LEAST_EXCESS = 1.5;
/** A seed that more UMIs hold is a fixed part of them. */
const MOST_HOLDERS = 64;

/** How often a UMI has each base, a byte for each. */
function compositionOf(umi: string): number {
  let counts = 0;
  for (let at = 0; at < umi.length; at++) counts += 1 << (4 * (umi.charCodeAt(at) & 6));
  return counts;
}

/** An edit changes two counts at most. */
function leastEdits(a: number, b: number): number {
  let changes = 0;
  for (let shift = 0; shift < 32; shift += 8) changes += Math.abs(((a >>> shift) & 255) - ((b >>> shift) & 255));
  return changes / 2;
}

/** Finds, among the groups that were added by falling size, the nearest that is large enough to take another. */
class Takers<Group extends CountedUmi> {
  readonly all: Group[] = [];
  private readonly compositions: number[] = [];
  private readonly holders = new Map<string, number[]>();

  /** Only UMIs that share `width` bases in a row are compared. */
  constructor(
    private readonly width: number,
    private readonly longest: number,
    private readonly isLengthFixed: boolean,
  ) {}

  add(group: Group): void {
    const { all, holders } = this;
    for (const seed of this.seedsOf(group)) if (!holders.get(seed)?.push(all.length)) holders.set(seed, [all.length]);
    this.compositions.push(compositionOf(group.umi));
    all.push(group);
  }

  /** How many have at least so many fragments. */
  countFrom(fragments: number): number {
    let [low, high] = [0, this.all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.all[middle].fragments >= fragments) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Among the first `count`. A difference from a fixed length is surely an error, so it does not count among the `edits`. */
  nearest(group: Group, count: number, edits: number): { taker: Group; edits: number } | undefined {
    const composition = compositionOf(group.umi);
    const tried = new Set<number>();
    let [nearest, least, surplus] = [-1, Infinity, 0];
    for (const seed of this.seedsOf(group)) {
      const holders = this.holders.get(seed) ?? [];
      for (let at = 0; holders.length <= MOST_HOLDERS && holders[at] < count; at++) {
        const index = holders[at];
        const { umi } = this.all[index];
        const free = this.isLengthFixed ? Math.abs(umi.length - group.umi.length) : 0;
        const most = Math.min(least, this.longest, edits + free);
        if (leastEdits(composition, this.compositions[index]) > most || tried.has(index)) continue;
        tried.add(index);
        const distance = editsBetween(group.umi, umi, most);
        if (distance <= most && (distance < least || index < nearest))
          [nearest, least, surplus] = [index, distance, free];
      }
    }
    return nearest < 0 ? undefined : { taker: this.all[nearest], edits: least - surplus };
  }

  private seedsOf({ umi }: Group): string[] {
    const seeds: string[] = [];
    for (let at = 0; at + this.width <= umi.length; at++) seeds.push(umi.slice(at, at + this.width));
    return seeds;
  }
}

/** A group joins the nearest one of at least about twice its size. The more there are of those, the nearer it must be. */
export function joinByEdits<T extends CountedUmi>(groups: T[][]): T[][] {
  if (groups.length < 2) return groups;
  const sorted = bySize(groups);
  const { length, isLengthFixed, chances } = nearnessOf(sorted);
  const longest = chances.length - 1;
  const editsWithin = (limit: number, others: number): number => {
    const beyond = chances.findIndex((chance) => chance * others > limit);
    return beyond < 0 ? longest : Math.max(0, beyond - 1);
  };

  const width = Math.min(Math.max(4, Math.ceil(Math.log2(groups.length) / 2)), length >> 1);
  const takers = new Takers<(typeof sorted)[number]>(width, longest, isLengthFixed);
  const join = (taker: { members: T[] }, group: { members: T[] }): void =>
    group.members.splice(0).forEach((member) => taker.members.push(member));
  for (const group of sorted) {
    const count = takers.countFrom(2 * group.fragments - 1);
    const edits = editsWithin(MOST_CHANCE, count);
    const found = count > 0 && (edits > 0 || group.umi.length !== length) && takers.nearest(group, count, edits);
    if (found) join(found.taker, group);
    else takers.add(group);
  }

  let left = takers.all.toReversed().flatMap((group) => {
    const count = takers.countFrom(group.fragments / MOLECULE_SHARE);
    return count > 0 ? { group, count, found: takers.nearest(group, count, editsWithin(1 / LEAST_EXCESS, count)) } : [];
  });
  for (let edits = 1; edits <= longest; edits++) {
    const isNear = ({ found }: (typeof left)[number]): boolean => found !== undefined && found.edits <= edits;
    const near = left.filter(isNear);
    if (near.length < LEAST_EXCESS * chances[edits] * sum(left.map(({ count }) => count))) continue;
    for (const { group, found } of near) if (found?.taker.members.length) join(found.taker, group);
    left = left.filter((each) => !isNear(each));
  }
  return takers.all.map(({ members }) => members).filter((members) => members.length > 0);
}
