import type { Target } from '../panel.js';
import type { Fragment } from './fragment.js';

/** An end this near a region's is that end. This near the insert's, it has had its primer clipped or trimmed. */
export const END_TOLERANCE = 2;

/** The distance from one end of a fragment to that of a region or, a shade further, to that of its insert. */
function distance(end: number, outer: number, inner: number): number {
  const trimmed = Math.abs(end - inner);
  return Math.min(Math.abs(end - outer), trimmed <= END_TOLERANCE ? trimmed + 0.25 : Infinity);
}

/** How many of a fragment's ends are the target's. */
export const matchingEnds = ({ start, end }: Fragment, target: Target): number =>
  Number(distance(start, target.start, target.insertStart) < END_TOLERANCE + 1) +
  Number(distance(end, target.end, target.insertEnd) < END_TOLERANCE + 1);

/** A lone read shows only one end of its molecule, so the nearer end decides first. A tie goes to the BED's strand. */
export function isNearer({ start, end, reads, strand }: Fragment, target: Target, rival: Target): boolean {
  const left = distance(start, target.start, target.insertStart);
  const right = distance(end, target.end, target.insertEnd);
  const rivalLeft = distance(start, rival.start, rival.insertStart);
  const rivalRight = distance(end, rival.end, rival.insertEnd);
  const byOneEnd = reads === 1 ? Math.min(left, right) - Math.min(rivalLeft, rivalRight) : 0;
  const byStrand = Number(rival.strand === strand) - Number(target.strand === strand);
  return (byOneEnd || left + right - rivalLeft - rivalRight || byStrand) < 0;
}
