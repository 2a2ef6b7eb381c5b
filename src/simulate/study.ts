// How the truth differs between alleles, individuals and groups.
import type { TrueRegion } from './amplicons.js';
import { randomFactor } from './random.js';
import type { SimulateSettings } from './settings.js';
import type { TruePattern } from './truth.js';

/** The coefficient of variation of a pattern's frequency between individuals. */
const VARIATION = 0.1;
/** The share of the first pattern's molecules that have the second in cases. */
const EFFECT = 0.4;

/** The alleles of an imprinted region swap the frequencies of its first two patterns. */
export function withAlleles(regions: readonly TrueRegion[], { snps, imprinted }: SimulateSettings): TrueRegion[] {
  return regions.map((region, index) => {
    const { truth } = region;
    const swapped = truth.map((row, at) => ({
      ...row,
      frequency: (at < 2 && index < imprinted ? (truth.at(1 - at) ?? row) : row).frequency,
    }));
    return index < snps ? { ...region, altTruth: swapped } : region;
  });
}

/** The first half are controls. */
export function groupsOf(samples: number): { sample: string; group: string }[] {
  const controls = Math.ceil(samples / 2);
  return Array.from({ length: samples }, (_, at) =>
    at < controls
      ? { sample: `control${at + 1}`, group: 'control' }
      : { sample: `case${at + 1 - controls}`, group: 'case' },
  );
}

/** One individual's frequencies, which need not sum to 1. */
export function individualTruth(
  truth: readonly TruePattern[],
  isChanged: boolean,
  random: () => number,
): TruePattern[] {
  const moved = isChanged && truth.length > 1 ? EFFECT * truth[0].frequency : 0;
  return truth.map(({ pattern, frequency }, at) => ({
    pattern,
    frequency: (frequency + ([-moved, moved][at] ?? 0)) * randomFactor(random, VARIATION),
  }));
}
