import { countFragments, type PatternCount } from '../base/pattern-counts.js';
import type { EstimateSettings } from '../estimate/options.js';
import type { EstimateOptions } from '../estimate/types.js';
import type { RegionCounts, SiteCounts } from '../extract/region-counts.js';
import { isKnown } from '../output/rate-sources.js';
import type { RegionRow, SiteRow } from '../output/tables.js';

/** What the estimator needs of a region besides its counts. */
export interface RatedRegion extends Pick<
  RegionCounts,
  'start' | 'end' | 'insertStart' | 'insertEnd' | 'epsilonSpread' | 'chimeras'
> {
  sites: Pick<SiteCounts, 'position' | 'inPattern' | 'eta'>[];
  epsilon: { value: number };
  molecules: { value: number; source: string };
  loss?: { value: number };
}

const known = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);

/** The estimator's options for one region. The independent model takes only the rates that were given or controlled. */
export function regionOptions(region: RatedRegion, settings: EstimateSettings): EstimateOptions {
  const { molecules, insertStart, insertEnd } = region;
  const sites = region.sites.filter(({ inPattern }) => inPattern);
  const isLibrary = settings.model === 'library';
  // Format 1 has no insert, and a count table no positions at all.
  const bounds = [
    known(insertStart) ?? region.start,
    ...sites.map(({ position }) => position + 1),
    known(insertEnd) ?? region.end,
  ];
  const gaps = bounds.slice(1).map((bound, index) => bound - bounds[index]);
  return {
    ...settings,
    epsilon: region.epsilon.value,
    eta: sites.map(({ eta }) => eta),
    gaps: gaps.every((gap) => gap >= 0) ? gaps : undefined,
    molecules: isLibrary || molecules.source === 'given' ? known(molecules.value) : undefined,
    epsilonSpread: isLibrary ? known(region.epsilonSpread) : undefined,
    loss: region.loss?.value,
    chimeras: region.chimeras,
  };
}

/** From the tables of a region. */
export const ratesOf = (row: RegionRow, sites: readonly SiteRow[]): RatedRegion => ({
  start: row.start,
  end: row.end,
  insertStart: row.insert_start,
  insertEnd: row.insert_end,
  sites: sites.map(({ start, in_pattern, eta }) => ({ position: start, inPattern: in_pattern === true, eta })),
  epsilon: { value: row.epsilon },
  epsilonSpread: row.epsilon_spread,
  molecules: { value: row.molecules, source: row.molecules_source ?? 'unknown' },
  loss: isKnown(row.loss_source) ? { value: row.loss } : undefined,
  chimeras: row.chimeras_source === 'given' ? row.chimeras : undefined,
});

/** An allele has its share of the region's molecules. */
export const alleleOptions = (
  options: EstimateOptions,
  counts: readonly PatternCount[],
  designEffect: number,
): EstimateOptions => ({
  ...options,
  molecules: options.molecules && Math.max(1, countFragments(counts) / designEffect),
});
