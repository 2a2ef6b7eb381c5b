// How the truth differs between alleles, individuals and groups.
import { UsageError } from '../base/errors.js';
import { sum } from '../base/summaries.js';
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

const STANDARDS = [0.02, 0.1, 0.5];

export interface Individual {
  sample: string;
  /** Of the sheet. */
  cells: Record<string, string>;
  /** Of the source. */
  share?: number;
}

/** Without `mixes`, the first half are controls. */
export function individualsOf(samples: number, mixes: readonly number[]): Individual[] {
  const controls = Math.ceil(samples / 2);
  const numbered = (name: string, shares: readonly number[], role = name): Individual[] =>
    shares.map((share, at) => ({
      sample: `${name}${at + 1}`,
      share,
      cells: { role, fraction: role === 'standard' ? `${share}` : '' },
    }));
  if (mixes.length > 0)
    return [
      numbered('negative', Array(samples).fill(0)),
      numbered('positive', [1]),
      numbered('standard', STANDARDS),
      numbered('mix', mixes, ''),
    ].flat();
  return Array.from({ length: samples }, (_, at) =>
    at < controls
      ? { sample: `control${at + 1}`, cells: { group: 'control' } }
      : { sample: `case${at + 1 - controls}`, cells: { group: 'case' } },
  );
}

/** The source is the part of a truth that is mostly methylated. */
export function mixedTruth(truth: readonly TruePattern[], share: number): TruePattern[] {
  const isSource = ({ pattern }: TruePattern): boolean => 2 * pattern.replaceAll('0', '').length > pattern.length;
  const [rest, source] = [false, true].map((side) =>
    sum(truth.map((row) => (isSource(row) === side ? row.frequency : 0))),
  );
  if (!(rest > 0 && source > 0))
    throw new UsageError('--mixes needs patterns that are mostly methylated in each region, and others.');
  return truth.map((row) => ({
    ...row,
    frequency: row.frequency * (isSource(row) ? share / source : (1 - share) / rest),
  }));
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
