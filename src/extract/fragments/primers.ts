// Primer bases are made, not copied from the sample: they read as converted, whatever the molecule was.
import type { Target } from '../panel.js';
import { LONGEST_PRIMER } from '../settings.js';
import type { Fragment } from './fragment.js';
import { END_TOLERANCE, matchingEnds } from './nearest.js';

/** The bases at either end of a molecule of this length that may be primer, where the primers are not known. */
export const possiblePrimer = (length: number): number => Math.min(LONGEST_PRIMER, Math.floor(length / 3));

/** Masks the primers of `rival` in a fragment that goes to `chosen`, if it could as well be a piece of the rival. */
export function maskRivalPrimers(fragment: Fragment, chosen: Target, rival: Target): boolean {
  const { start, end, insertStart, insertEnd, primersUnknown } = rival;
  if (fragment.start < start - END_TOLERANCE || fragment.end > end + END_TOLERANCE) return false;
  if (matchingEnds(fragment, rival) < matchingEnds(fragment, chosen)) return false;
  if (chosen.strand === fragment.strand && rival.strand === 1 - fragment.strand) return false;
  // Without primers to go by, only an end that the rival alone explains speaks for one.
  if (primersUnknown && matchingEnds(fragment, rival) === matchingEnds(fragment, chosen)) return false;
  const assumed = primersUnknown ? possiblePrimer(end - start) : 0;
  fragment.uncall(start, insertStart + assumed);
  fragment.uncall(insertEnd - assumed, end);
  return true;
}
