import type { SummedTally } from './fragments/tally.js';
import type { Target } from './panel.js';
import { called, kept, sumCalls } from './rates/calls.js';
import { callsAt } from './rates/evidence.js';
import type { RateEvidence } from './rates/evidence.js';
import { isImplausible } from './rates/outliers.js';

/** A heterozygous variant reaches this share despite sampling and uneven amplification. Even bad cycles do not. */
const COMMON_SHARE = 0.3;
/** A base has three ways to be wrong, of which one is measured, and a position may be three times worse than most. */
const CHANGES_AN_ERROR = 9;
/** Changes at this many other CpGs show bad reads rather than variants, and a variant must stand far above them. */
const NOISY_SITES = 2;
const BACKGROUND_RATIO = 20;

/**
 * By index, the CpGs at which sequencing errors cannot explain the changes of the partner base on one strand, with the
 * number of fragments that show one. A change that is only an error leaves the call beside it valid.
 */
export function variantSites(
  target: Target,
  tally: SummedTally,
  { thymines, cytosines }: RateEvidence,
): Map<number, number> {
  const strand = tally.slot & 1;
  const partners = target.sites.map((site) => callsAt(tally, target, site + 1 - strand));
  const all = sumCalls(partners);
  const isNoisy = partners.filter((calls) => kept(calls) > 0).length > NOISY_SITES;
  const errorRate = (CHANGES_AN_ERROR * kept(thymines)) / Math.max(1, called(thymines));
  const variants = new Map<number, number>();
  partners.forEach((calls, index) => {
    const changed = kept(calls);
    // One fragment can show a variant only among reads that have no fault at all.
    if (changed < (kept(thymines) + kept(cytosines) > 0 ? 2 : 1)) return;
    const depth = Math.max(called(calls), called(callsAt(tally, target, target.sites[index] + strand)));
    const elsewhere = isNoisy ? (kept(all) - changed) / (called(all) - called(calls)) : 0;
    const standsOut = isImplausible(changed, errorRate * depth) && changed >= BACKGROUND_RATIO * elsewhere * depth;
    if (standsOut || changed >= Math.max(2, COMMON_SHARE * depth)) variants.set(index, changed);
  });
  return variants;
}
