// The contexts in which a cytosine outside a CpG may really be methylated.
import { Plane, Strand } from '../kernel/layout/planes.js';

/** GC and CC for NOMe-seq, CA for neurons, CHG for plants. Either C of a CC is in that context. */
export const IGNORABLE_CONTEXTS = ['GC', 'CC', 'CA', 'CHG'] as const;
export type IgnorableContext = (typeof IGNORABLE_CONTEXTS)[number];

/** For each of `IGNORABLE_CONTEXTS`, the positions in the word at `row` at which a cytosine of `strand` would be in it. */
export function contextMasks(planes: Int32Array, row: number, strand: number): number[] {
  /** The positions that have a base of `plane` so many bases downstream. */
  const having = (plane: number, bases: number): number => {
    const shift = strand === Strand.Top ? bases : -bases;
    const at = row + plane;
    return shift > 0
      ? (planes[at] >>> shift) | (planes[at + Plane.Count] << (32 - shift))
      : (planes[at] << -shift) | (planes[at - Plane.Count] >>> (32 + shift));
  };
  const [c, g, a] = [Plane.Convertible + strand, Plane.Convertible + 1 - strand, Plane.Converted + 1 - strand];
  return [having(g, -1), having(c, -1) | having(c, 1), having(a, 1), having(g, 2)];
}

/** Takes the cytosines in `contexts` out of those that measure conversion. */
export function ignoreContexts(planes: Int32Array, contexts: readonly IgnorableContext[]): void {
  for (let row = Plane.Count; contexts.length > 0 && row + Plane.Count < planes.length; row += Plane.Count) {
    for (const strand of [Strand.Top, Strand.Bottom]) {
      const masks = contextMasks(planes, row, strand);
      for (const context of contexts)
        planes[row + Plane.NonCpg + strand] &= ~masks[IGNORABLE_CONTEXTS.indexOf(context)];
    }
  }
}
