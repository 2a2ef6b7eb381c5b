// Retention by context, which shows non-CpG methylation that would pass for failed conversion.
import { wilsonInterval } from '../../base/wilson.js';
import { Plane } from '../../kernel/layout/planes.js';
import { IGNORABLE_CONTEXTS, contextMasks, type IgnorableContext } from '../contexts.js';
import type { Target } from '../panel.js';
import { called, kept, type PositionCalls } from './calls.js';

/** Retained and called cytosines for each set of `IGNORABLE_CONTEXTS`, a set being a number with a bit for each. */
export type ContextCounts = number[];
type Membership = (set: number) => boolean;

const SETS = 2 ** IGNORABLE_CONTEXTS.length;
/** A context looks methylated if it clearly retains more than this, and twice what the others do. */
const LEAST_METHYLATED = 0.01;

const within =
  (context: IgnorableContext): Membership =>
  (set) =>
    ((set >> IGNORABLE_CONTEXTS.indexOf(context)) & 1) === 1;

/** The contexts of run.json: CHG and CHH divide all cytosines, and the others cut across. */
export const CONTEXTS = {
  CHG: within('CHG'),
  CHH: (set) => !within('CHG')(set),
  GCH: within('GC'),
  CA: within('CA'),
  CC: within('CC'),
} satisfies Record<string, Membership>;
export type Context = keyof typeof CONTEXTS;

export const noContextCounts = (): ContextCounts => new Array<number>(2 * SETS).fill(0);

export function addContextCounts(
  counts: ContextCounts,
  planes: Int32Array,
  { planeBase }: Target,
  strand: number,
  cytosines: readonly PositionCalls[],
): void {
  let [word, masks] = [-1, [0]];
  for (const calls of cytosines) {
    if (calls.position >> 5 !== word)
      masks = contextMasks(planes, (planeBase + (word = calls.position >> 5)) * Plane.Count, strand);
    let set = 0;
    for (let bit = 0; bit < masks.length; bit++) set |= ((masks[bit] >>> calls.position) & 1) << bit;
    counts[2 * set] += kept(calls);
    counts[2 * set + 1] += called(calls);
  }
}

export function retentionIn(counts: ContextCounts, isMember: Membership): { retained: number; called: number } {
  const sum = { retained: 0, called: 0 };
  for (let set = 0; set < SETS; set++) {
    if (!isMember(set)) continue;
    sum.retained += counts[2 * set];
    sum.called += counts[2 * set + 1];
  }
  return sum;
}

export interface MethylatedContext {
  context: IgnorableContext;
  rate: number;
  /** That of the cytosines in neither this context nor one before it. */
  otherRate: number;
}

/** The contexts that look methylated, clearest first. Each is judged on the cytosines that those before it leave. */
export function methylatedContexts(counts: ContextCounts, isLeft: Membership = () => true): MethylatedContext[] {
  const [clearest] = IGNORABLE_CONTEXTS.map((context) => {
    const [inside, outside] = [true, false].map((side) => {
      const { retained, called: total } = retentionIn(counts, (set) => isLeft(set) && within(context)(set) === side);
      return { rate: retained / total, bounds: wilsonInterval(retained / total, total) };
    });
    const contrast = inside.bounds[0] > LEAST_METHYLATED ? inside.bounds[0] / outside.bounds[1] : 0;
    return { context, rate: inside.rate, otherRate: outside.rate, contrast };
  }).sort((a, b) => b.contrast - a.contrast);
  if (clearest.contrast <= 2) return [];
  return [clearest, ...methylatedContexts(counts, (set) => isLeft(set) && !within(clearest.context)(set))];
}
