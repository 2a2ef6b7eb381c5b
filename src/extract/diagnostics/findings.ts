import type { Target } from '../panel.js';
import type { RegionCounts } from '../region-counts.js';
import type { TargetSummary } from '../summarise.js';

/** What the reads showed in one row of the BED. */
export interface Finding extends Pick<TargetSummary, 'reads' | 'rareVariants'> {
  target: Target;
  /** The region, or its windows. */
  regions: RegionCounts[];
}
