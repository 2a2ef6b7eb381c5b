import { HeldRegion } from '../held-region.js';
import type { Target } from '../panel.js';
import type { TargetSummary } from '../summarise.js';

/** What the reads showed in one row of the BED. */
export interface Finding extends Pick<TargetSummary, 'reads' | 'rareVariants'> {
  target: Target;
  /** The region, or its windows. */
  regions: HeldRegion[];
}
