// The parts of UMIs, which may come from a kit. `heads` are families by falling size.
import { MOLECULE_SHARE, type CountedUmi } from './directional.js';
import { SEPARATOR } from './distance.js';

const MOST_COMPARED = 100;

export type Side = (umi: string) => string;

/** The ways to take one side of UMIs and the other: at each separator, or else in the middle. */
export function cutsOf(usual: string): Side[][] {
  const middle = usual.length >> 1;
  const cuts = Array.from({ length: usual.split(SEPARATOR).length - 1 }, (_, at): Side[] => [
    (umi) => umi.split(SEPARATOR, at + 1).join(),
    (umi) =>
      umi
        .split(SEPARATOR)
        .slice(at + 1)
        .join(),
  ]);
  if (cuts.length === 0) cuts.push([(umi) => umi.slice(0, middle), (umi) => umi.slice(middle)]);
  return cuts.flatMap((cut) => [cut, cut.toReversed()]);
}

/** The largest families, less those that share a side with a far larger one, and so may be its errors or chimeras. */
export function unrelated(heads: readonly CountedUmi[], usual: string): string[] {
  const largest = heads.slice(0, MOST_COMPARED);
  const sides = cutsOf(usual).map(([side]) => ({
    side,
    sizes: new Map(largest.toReversed().map(({ umi, fragments }) => [side(umi), fragments])),
  }));
  return largest
    .filter(({ umi, fragments }) =>
      sides.every(({ side, sizes }) => fragments >= MOLECULE_SHARE * (sizes.get(side(umi)) ?? 0)),
    )
    .map(({ umi }) => umi);
}
