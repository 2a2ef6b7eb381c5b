// The directional method of UMI-tools (Smith, Heger and Sudbery 2017).

export interface CountedUmi {
  umi: string;
  fragments: number;
}

function differAtOneBase(a: string, b: string): boolean {
  let differing = 0;
  for (let at = 0; at < a.length && differing < 2; at++) if (a.charCodeAt(at) !== b.charCodeAt(at)) differing++;
  return differing === 1;
}

/** Two UMIs that differ at one base share one of these. */
function halvesOf(umi: string): string[] {
  const middle = umi.length >> 1;
  return [`${umi.length}<${umi.slice(0, middle)}`, `${umi.length}>${umi.slice(middle)}`];
}

/**
 * Groups the UMIs that are errors of one another, each group under its commonest. A UMI of n fragments takes one that
 * differs at a single base and has at most (n + 1) / 2, and then those that that one would take.
 */
export function groupDirectionally<T extends CountedUmi>(umis: readonly T[]): T[][] {
  const sorted = umis.toSorted((a, b) => b.fragments - a.fragments || (a.umi < b.umi ? -1 : 1));
  const byHalf = new Map<string, T[]>();
  for (const entry of sorted)
    for (const half of halvesOf(entry.umi)) if (!byHalf.get(half)?.push(entry)) byHalf.set(half, [entry]);
  const taken = new Set<T>();
  const groups: T[][] = [];
  for (const first of sorted) {
    if (taken.has(first)) continue;
    taken.add(first);
    const group = [first];
    for (const { umi, fragments } of group) {
      for (const half of halvesOf(umi)) {
        for (const other of byHalf.get(half) ?? []) {
          if (fragments < 2 * other.fragments - 1 || !differAtOneBase(umi, other.umi) || taken.has(other)) continue;
          taken.add(other);
          group.push(other);
        }
      }
    }
    groups.push(group);
  }
  return groups;
}
