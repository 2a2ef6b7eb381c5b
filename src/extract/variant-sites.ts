import type { SummedTally } from './fragments/tally.js';
import type { Target } from './panel.js';
import { called, kept, sumCalls } from './rates/calls.js';
import { callsAt } from './rates/evidence.js';

/** A heterozygous variant reaches this share despite sampling and uneven amplification. Even bad cycles do not. */
const COMMON_SHARE = 0.3;
/** A rarer one is recognised only far above the changes at the region's other CpGs. */
const RARE_SHARE = 0.03;
const BACKGROUND_RATIO = 20;

/**
 * The indexes of the CpGs whose partner base is changed in so many of one strand's fragments that it is a variant. A
 * change that is only a sequencing error leaves the call beside it valid, so single fragments are not judged.
 */
export function variantSites(target: Target, tally: SummedTally): Set<number> {
  const strand = tally.kind & 1;
  const partners = target.sites.map((site) => callsAt(tally, target, site + 1 - strand));
  const all = sumCalls(partners);
  const variants = new Set<number>();
  partners.forEach((calls, index) => {
    const changed = kept(calls);
    if (changed < 2) return;
    const depth = Math.max(called(calls), called(callsAt(tally, target, target.sites[index] + strand)));
    const elsewhere = (kept(all) - changed) / Math.max(1, called(all) - called(calls));
    const standsOut = changed >= 2 + RARE_SHARE * depth && changed >= BACKGROUND_RATIO * elsewhere * depth;
    if (changed >= COMMON_SHARE * depth || standsOut) variants.add(index);
  });
  return variants;
}
