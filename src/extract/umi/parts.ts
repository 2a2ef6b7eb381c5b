// The parts of UMIs, which may be random, come from a kit, or be the same in all. `heads` are families by falling size.
import { MOLECULE_SHARE, type CountedUmi } from './directional.js';
import { SEPARATOR } from './distance.js';

const MOST_COMPARED = 100;
/** A length or a part is fixed if this share of the molecules have the same, and a part only among so many. */
export const FIXED_SHARE = 0.75;
const FEWEST_ALIKE = 3;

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

/** Takes out of a UMI the parts that nearly all molecules have alike, which would only add errors. Undefined if there are none. */
export function withoutConstantParts(heads: readonly CountedUmi[]): ((umi: string) => string) | undefined {
  const molecules = heads
    .slice(0, MOST_COMPARED)
    .filter(({ fragments }) => fragments >= MOLECULE_SHARE * heads[Math.min(heads.length, FEWEST_ALIKE) - 1].fragments)
    .map(({ umi }) => umi.split(SEPARATOR));
  const isConstant = heads[0].umi.split(SEPARATOR).map((part, at) => {
    const alike = molecules.filter((parts) => parts[at] === part).length;
    return alike >= FEWEST_ALIKE && alike > FIXED_SHARE * molecules.length;
  });
  if (!isConstant.includes(true) || !isConstant.includes(false)) return undefined;
  return (umi) =>
    umi
      .split(SEPARATOR)
      .filter((_, at) => !isConstant[at])
      .join('+');
}
