import type { SummedTally } from './fragments/tally.js';
import type { Target } from './panel.js';
import { called, kept, sumCalls } from './rates/calls.js';
import { callsAt } from './rates/evidence.js';

/**
 * The indexes of the CpGs whose partner base is changed in so many of one strand's fragments that it is a variant. A
 * change that is only a sequencing error leaves the call beside it valid, so single fragments are not judged.
 */
export function variantSites(target: Target, tally: SummedTally): Set<number> {
  const partners = target.sites.map((site) => callsAt(tally, target, site + 1 - (tally.kind & 1)));
  const all = sumCalls(partners);
  const variants = new Set<number>();
  partners.forEach((calls, index) => {
    const share = kept(calls) / called(calls);
    const elsewhere = (kept(all) - kept(calls)) / Math.max(1, called(all) - called(calls));
    const isCommon = kept(calls) >= 2 && share >= 0.25;
    const standsOut = kept(calls) >= 3 && share >= Math.max(0.02, 20 * elsewhere);
    if (isCommon || standsOut) variants.add(index);
  });
  return variants;
}
