import { lowestBit, rangeMask } from '../../base/word-bits.js';
import { Plane } from '../../kernel/layout/planes.js';
import { Tallied, TallySlot, type SummedTally, type TargetTallies } from '../fragments/tally.js';
import { describeBarcodes } from '../molecules/barcodes.js';
import { CONTRADICTION, contradiction, familySizeOf, matchesOf } from '../molecules/matches.js';
import type { MoleculeEvidence } from '../molecules/sharing.js';
import { variationOf } from '../molecules/spread.js';
import { isControl, isMethylatedControl, type Target } from '../panel.js';
import type { ExtractSettings } from '../settings.js';
import { called, kept, sumCalls, type Calls, type PositionCalls } from './calls.js';
import { addContextCounts, noContextCounts, type ContextCounts } from './context-retention.js';
import { withoutOutliers } from './outliers.js';
import { errorRates, expectedErrors, localFactors } from './sequencing-error.js';

/** Sequencing errors are rarer than this at any position; a variant is not. */
const LEAST_VARIANT_SHARE = 0.05;
export const LEAST_JUDGED_CALLS = 10;

/** CpGs convert as unevenly as other cytosines, so only a position this far above the rest is left out of the spread. */
const SPREAD_OUTLIER_RATIO = 10;

/**
 * `failed`: nearly all fragments are unconverted. `retained`: those that pass the filter keep too many cytosines for ε
 * to be measured on them. `unknown`: too few cytosines were called to tell.
 */
export type Conversion = 'converted' | 'failed' | 'retained' | 'unknown';

/** What one target's reads say of the error rates. */
export interface RateEvidence {
  control: boolean;
  conversion: Conversion;
  /** At reference T (top strand) and A (bottom strand). */
  thymines: Calls;
  /** At non-CpG cytosines, without outlying positions. */
  cytosines: Calls;
  /** The part of those two that no other target counts again. */
  ownThymines: Calls;
  ownCytosines: Calls;
  molecules: MoleculeEvidence;
  /** In a methylated control: at its CpGs. */
  methylated?: Calls;
}

/** For each CpG, how its calls were made and how errors around it differ from the region's. */
export interface SiteEvidence extends Calls {
  errorFactor: number;
}

export function callsAt({ counts }: SummedTally, target: Target, position: number): PositionCalls {
  const at = (position - target.insertStart) * Tallied.Count;
  const double = counts[at + Tallied.Double];
  const doubleKept = counts[at + Tallied.DoubleKept];
  const single = counts[at + Tallied.Called] - double;
  return { single, singleKept: counts[at + Tallied.Kept] - doubleKept, double, doubleKept, position };
}

/** The calls at each position of the insert that is in `plane` for the tally's strand, and was called. */
function callsInPlane(planes: Int32Array, target: Target, tally: SummedTally, plane: number): PositionCalls[] {
  const { insertStart, insertEnd, planeBase } = target;
  const list: PositionCalls[] = [];
  for (let word = insertStart >> 5; word <= (insertEnd - 1) >> 5; word++) {
    const row = (planeBase + word) * Plane.Count + plane + (tally.slot & 1);
    for (let bits = planes[row] & rangeMask(word, insertStart, insertEnd); bits !== 0; bits &= bits - 1) {
      const calls = callsAt(tally, target, (word << 5) + lowestBit(bits));
      if (called(calls) > 0) list.push(calls);
    }
  }
  return list;
}

function judgeConversion(passed: number, failed: number, cytosines: Calls): Conversion {
  if (failed > 9 * passed) return 'failed';
  if (called(cytosines) < LEAST_JUDGED_CALLS) return 'unknown';
  // Where most fragments fail and the rest retain many, the filter has only cut a tail off poorly converted DNA.
  return kept(cytosines) / called(cytosines) > (failed > passed ? 0.05 : 0.5) ? 'retained' : 'converted';
}

/** `ownStart` is where the part of the insert begins that no earlier target shares the same fragments in. */
export function gatherEvidence(
  planes: Int32Array,
  target: Target,
  { tallies, log }: TargetTallies,
  ownStart: number,
  { assign }: ExtractSettings,
): { evidence: RateEvidence; contexts: ContextCounts; sites: SiteEvidence[] } {
  const contexts = noContextCounts();
  const passed = tallies.filter(({ slot }) => slot < TallySlot.Unconverted);
  let allThymines: PositionCalls[] = [];
  const byStrand: PositionCalls[][] = [];
  const fragments = { passed: 0, failed: 0 };
  for (const tally of tallies) {
    const list = callsInPlane(planes, target, tally, Plane.NonCpg);
    addContextCounts(contexts, planes, target, tally.slot & 1, list);
    fragments[tally.slot < TallySlot.Unconverted ? 'passed' : 'failed'] += tally.fragments;
    if (tally.slot >= TallySlot.Unconverted) continue;
    byStrand.push(list);
    allThymines = allThymines.concat(callsInPlane(planes, target, tally, Plane.Converted));
  }
  if (passed.length > 1) allThymines.sort((a, b) => a.position - b.position);

  const thymineList = withoutOutliers(allThymines, (calls) => LEAST_VARIANT_SHARE * called(calls));
  const thymines = sumCalls(thymineList);
  const rates = errorRates(thymines);
  const allCytosines = ([] as PositionCalls[]).concat(...byStrand);
  const errorsAt = (calls: Calls): number => expectedErrors(calls, rates);
  const barcodes = passed.flatMap((tally, at) =>
    describeBarcodes(tally.barcodes, byStrand[at], rates, assign === 'overlap'),
  );
  const matches = matchesOf(barcodes);
  const designEffect = contradiction(matches, 1) > CONTRADICTION ? familySizeOf(matches) : 1;
  const usualCytosines = (ratio?: number): readonly PositionCalls[] =>
    withoutOutliers(allCytosines, (calls) => 3 * errorsAt(calls), ratio, designEffect);
  const cytosineList = usualCytosines();
  const cytosines = sumCalls(cytosineList);
  const own = (list: readonly PositionCalls[], sum: Calls): Calls =>
    ownStart <= target.insertStart ? sum : sumCalls(list.filter(({ position }) => position >= ownStart));

  const factors = localFactors(target.sites, thymineList, rates);
  const sites = target.sites.map((site, index) => {
    const { single, singleKept, double, doubleKept } = sumCalls(
      passed.map((tally) => callsAt(tally, target, site + tally.slot)),
    );
    return { single, singleKept, double, doubleKept, errorFactor: factors[index] };
  });
  const evidence = {
    control: isControl(target),
    conversion: judgeConversion(fragments.passed, fragments.failed, cytosines),
    thymines,
    cytosines,
    ownThymines: own(thymineList, thymines),
    ownCytosines: own(cytosineList, cytosines),
    molecules: {
      matches,
      mostByEnds: log.mostByEnds(),
      ...variationOf(usualCytosines(SPREAD_OUTLIER_RATIO), errorsAt),
    },
    methylated: isMethylatedControl(target)
      ? sumCalls(passed.flatMap((tally) => callsInPlane(planes, target, tally, Plane.Site)))
      : undefined,
  };
  return { evidence, contexts, sites };
}
