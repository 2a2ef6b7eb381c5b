import { MOST_UNACCOUNTED } from '../estimate/options.js';
import type { Resolution } from '../estimate/types.js';
import type { RegionRow } from './tables.js';

/** Undefined for a region with no estimate. Format 1 lacks the column, and gets what `--model independent` would say. */
export function resolutionOf({ resolution, supported_patterns, supported_mass }: RegionRow): Resolution | undefined {
  if (resolution !== undefined || Number.isNaN(supported_patterns)) return resolution as Resolution | undefined;
  return supported_patterns === 0 ? 'sites' : supported_mass < 1 - MOST_UNACCOUNTED ? 'diffuse' : 'patterns';
}
