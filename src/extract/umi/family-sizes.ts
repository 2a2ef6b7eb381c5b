import { sixDigits } from '../region-counts.js';

export interface FamilySize {
  /** Fragments in a family. */
  size: number;
  count: number;
}

export interface FamilySummary {
  families: number;
  fragments: number;
  /** The share of fragments that only repeat a molecule; NaN where there is none. */
  saturation: number;
}

export function summariseFamilies(sizes: readonly FamilySize[]): FamilySummary {
  const families = sizes.reduce((sum, { count }) => sum + count, 0);
  const fragments = sizes.reduce((sum, { size, count }) => sum + size * count, 0);
  return { families, fragments, saturation: sixDigits(1 - families / fragments) };
}

/** The families of all regions, and how many there are of each size. */
export function sampleFamilies(sizes: readonly FamilySize[]): FamilySummary & { sizes: Record<number, number> } {
  const bySize: Record<number, number> = {};
  for (const { size, count } of sizes) bySize[size] = (bySize[size] ?? 0) + count;
  return { ...summariseFamilies(sizes), sizes: bySize };
}
