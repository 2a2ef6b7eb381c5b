// Joins the families that insertions, deletions or several errors have split off.
import { sum } from '../../base/summaries.js';
import { MOLECULE_SHARE, bySize, chanceAmong } from './chance.js';
import type { CountedUmi } from './directional.js';

/** The share of molecules that may be joined to another by chance. */
const MOST_CHANCE = 0.003;
/** The same for groups far smaller than their taker, where those are as many as the molecules. More must be errors. */
const SMALL_CHANCE = 0.02;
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

/** A group joins the nearest one of at least about twice its size. */
export function joinByEdits<T extends CountedUmi>(groups: T[][]): T[][] {
  if (groups.length < 2) return groups;
  const sorted = bySize(groups);
  const { molecules, length, same, neighbours } = chanceAmong(sorted);
  const longest = Math.max(1, Math.floor(length / BASES_AN_EDIT));
  const editsWithin = (limit: number): number => {
    let [edits, chance] = [0, molecules * same];
    while (edits < longest && (chance *= (WITH_GAPS * neighbours) / (edits + 1)) <= limit) edits++;
    return edits;
  };
  const edits = editsWithin(MOST_CHANCE);
  const ofSmall = Math.max(edits, editsWithin(SMALL_CHANCE * (groups.length / molecules - 1) ** 2));
  // A difference in length is surely an error, so it is free.
  const allowed = (small: CountedUmi, large: CountedUmi): number => {
    const own = small.fragments <= MOLECULE_SHARE * large.fragments ? ofSmall : edits;
    return Math.min(longest, own + Math.abs(small.umi.length - large.umi.length));
  };
  if (ofSmall === 0 && groups.every(([{ umi }]) => umi.length === length)) return groups;

  const width = Math.min(Math.max(4, Math.ceil(Math.log2(groups.length) / 2)), length >> 1);
  const holders = new Map<string, number[]>();
  const kept: typeof sorted = [];
  for (const group of sorted) {
    const { umi, fragments } = group;
    const seeds = Array.from({ length: umi.length - width + 1 }, (_, at) => umi.slice(at, at + width));
    const isSought = ofSmall > 0 || umi.length !== length;
    const near = isSought ? seeds.map((seed) => holders.get(seed) ?? []) : [];
    let [nearest, least] = [-1, Infinity];
    for (const index of new Set(near.filter((list) => list.length <= MOST_HOLDERS).flat())) {
      const head = kept[index];
      const most = Math.min(least, allowed(group, head));
      const distance = head.fragments >= 2 * fragments - 1 ? editsBetween(umi, head.umi, most) : Infinity;
      if (distance <= most && (distance < least || index < nearest)) [nearest, least] = [index, distance];
    }
    if (nearest >= 0) {
      for (const member of group.members) kept[nearest].members.push(member);
      continue;
    }
    for (const seed of seeds) if (!holders.get(seed)?.push(kept.length)) holders.set(seed, [kept.length]);
    kept.push(group);
  }
  return kept.map(({ members }) => members);
}
